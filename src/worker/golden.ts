// Holds a value against the bytes of a golden file.
import { hasTrait } from "../core/compare/rules/effects.js";
import { decode, lacksMark, UNMARKED } from "../core/format/encoding.js";
import { goldenText, sortFields } from "../core/format/golden-text.js";
import { readJson } from "../core/format/json-text.js";
import { readValue } from "../core/format/read.js";
import { ReadError } from "../core/format/scanner.js";
import { PrintError } from "../core/value/path.js";
import { sideOf, type Tree } from "../core/value/tree.js";
import { treeFinding, type Finding } from "./failure.js";
import type { asJson } from "./json-golden.js";
import { captureGot, captureOnce, differenceFrom, insertion, type Subject } from "./subject.js";
import { mismatchPart } from "./parts.js";

/** How a golden falls short, and what it should hold instead. */
export interface Stale {
  readonly finding: Finding;
  /** What is new in it, unless that is bytes. */
  readonly difference?: Tree;
  /** Why the file could not be read, to follow its name. */
  readonly problem?: string;
  content(): string | Uint8Array;
  /** What to tell the user if that content is stored. */
  warnings?(): string[];
}

const MISSING = "no golden file yet";
const UNREADABLE = "the golden file cannot be read";

const wrongEncoding = (encoding: string): string =>
  ` is in ${encoding}. Save it as UTF-8, or let an update replace it.`;

/** @param stored The golden's old text, whose line endings are kept. */
function contentFor(
  tree: () => Tree,
  subject: Subject,
  isJson: boolean,
  stored = "",
): Pick<Stale, "content" | "warnings"> {
  let json: ReturnType<typeof asJson> | undefined;
  const tryJson = (): typeof json =>
    isJson ? (json ??= mismatchPart().asJson(tree(), subject)) : undefined;
  return {
    content: () => keepLineEndings(tryJson()?.text ?? goldenText(tree(), subject.root), stored),
    warnings: () => [tryJson()?.warning ?? []].flat(),
  };
}

function replacement(subject: Subject, isJson: boolean, heading: string, problem?: string): Stale {
  const tree = captureGot(subject);
  const difference = insertion(tree);
  return {
    finding: treeFinding(difference, subject, heading, sortFields),
    difference,
    problem,
    ...contentFor(() => tree, subject, isJson),
  };
}

/** Whether a golden is just what would be written. If it is not, it may still pass. */
function isAsWritten(text: string, subject: Subject): boolean {
  if (subject.rules.some((rule) => hasTrait(rule, "onlyWatches"))) return false;
  // Finding out which values are views would cost more than reading the golden.
  // And a placeholder is never what a capture gives.
  if (/expect\.(?:view|some|any|anyOrder)\(/.test(text)) return false;
  try {
    const captureMode = { ...subject.captureMode, skipsDependencyCheck: true };
    return text === goldenText(captureOnce({ ...subject, captureMode }), subject.root);
  } catch (error) {
    if (error instanceof PrintError) return false;
    throw error;
  }
}

const CONFLICT = " holds a merge conflict. The changes are from our side of it.";

/** A golden that fails and has merge markers is updated from our side, with the placeholders of both. */
function resolveConflict(stored: string, subject: Subject, isJson: boolean): Stale | undefined {
  const sides = mismatchPart().sidesOfConflict(stored.replace(/^\ufeff|\r/g, ""));
  if (!sides) return undefined;
  const stales = sides.map((side) => checkPrinted(new TextEncoder().encode(side), subject, isJson));
  const [ours, theirs] = stales;
  const [kept, alsoKept] = stales.map((stale, i) => () => (stale?.content() as string) ?? sides[i]);
  const note = "Our side of the conflict matches.";
  return {
    finding: ours?.finding ?? { lines: () => [{ mark: "remark", text: note }] },
    difference: ours && theirs && ours.difference,
    problem: CONFLICT,
    content: () =>
      keepLineEndings(mismatchPart().withPlaceholdersOfBoth(kept(), alsoKept(), subject), stored),
    warnings: ours?.warnings,
  };
}

/**
 * `undefined` if the golden passes. Source text is parsed only when it is not what would be written.
 *
 * @param isJson The golden's name ends in .json. It may still hold source text, which is read as ever.
 */
export function checkPrinted(
  bytes: Uint8Array | undefined,
  subject: Subject,
  isJson = false,
): Stale | undefined {
  if (!bytes) return replacement(subject, isJson, MISSING);
  const { text: stored, encoding } = lacksMark(bytes)
    ? { text: undefined, encoding: UNMARKED }
    : decode(bytes);
  if (stored === undefined)
    return replacement(subject, isJson, UNREADABLE, wrongEncoding(encoding));
  // A carriage return in a value is always escaped, so any in the file ends a line.
  const text = stored.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  let want = isJson ? readJson(text) : undefined;
  if (want === undefined && isAsWritten(text, subject)) return undefined;
  try {
    if (want === undefined) want = readValue(text, subject.root);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const problem = `:${error.line}: ${error.message.replace(/\.$/, "")}.`;
    return (
      resolveConflict(stored, subject, isJson) ?? replacement(subject, isJson, UNREADABLE, problem)
    );
  }
  const difference = differenceFrom(want, subject, { wantIs: "golden" });
  if (difference === undefined) return undefined;
  // Inside a block of text, conflict markers are no error of syntax.
  return (
    resolveConflict(stored, subject, isJson) ?? {
      finding: treeFinding(difference, subject, undefined, sortFields),
      difference,
      ...contentFor(() => sideOf(difference, "got"), subject, isJson, stored),
    }
  );
}

const isAllCrlf = (text: string): boolean => text.includes("\r\n") && !/(?<!\r)\n/.test(text);

function keepLineEndings(text: string, stored: string): string {
  return isAllCrlf(stored) ? text.replaceAll("\n", "\r\n") : text;
}

export function checkText(bytes: Uint8Array | undefined, subject: Subject): Stale | undefined {
  const scrubs = subject.rules.filter((rule) => hasTrait(rule, "rewritesText"));
  const got = captureOnce({ ...subject, rules: scrubs }) as string;
  if (/[\ud800-\udfff]/u.test(got)) {
    throw new TypeError(
      "The raw text has a lone surrogate, which UTF-8 cannot store. Pass the string without raw(), and it is escaped.",
    );
  }
  const stale = (want: string, heading?: string, problem?: string): Stale => ({
    finding: {
      heading,
      difference: heading ? undefined : mismatchPart().wholeChange(want, got),
      lines: (isExpanded) => mismatchPart().diffText(want, got, isExpanded),
      sides: () => [want, got],
    },
    difference: insertion(got),
    problem,
    content: () => got,
  });
  if (!bytes) return stale("", MISSING);
  const { text, encoding } = decode(bytes);
  if (text === undefined || encoding !== "UTF-8")
    return stale("", UNREADABLE, wrongEncoding(encoding));
  const isExact = got.includes("\r");
  const want = isExact ? text : text.replaceAll("\r\n", "\n");
  if (want === got) return undefined;
  // The file may still pass: it may have colours, or have been scrubbed by an earlier release.
  const scrubbed = { ...subject, rules: scrubs };
  if (scrubs.length > 0 && differenceFrom(want, scrubbed, { wantIs: "golden" }) === undefined)
    return undefined;
  if (lacksMark(bytes) && !got.includes("\0"))
    return stale("", UNREADABLE, wrongEncoding(UNMARKED));
  const [ours] = (!got.includes("<<<<<<<") && mismatchPart().sidesOfConflict(want)) || [];
  const problem =
    want === `\ufeff${got}` ? " starts with a byte-order mark. Save it without one." : undefined;
  return {
    ...(ours === undefined || ours === got
      ? stale(want, undefined, problem)
      : stale(ours, undefined, CONFLICT)),
    content: () => (isExact ? got : keepLineEndings(got, text)),
  };
}

export function checkBytes(want: Uint8Array | undefined, got: Uint8Array): Stale | undefined {
  if (want?.length === got.length && want.every((byte, i) => byte === got[i])) return undefined;
  return {
    finding: {
      heading: want ? undefined : MISSING,
      difference: want && mismatchPart().bytesChange(want, got),
      lines: (isExpanded) => mismatchPart().diffBytes(want ?? [], got, { isExpanded }),
    },
    content: () => got,
  };
}
