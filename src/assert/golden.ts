// Holds a value against the bytes of a golden file.
import { findDifference } from "../compare/equal.js";
import { diffBytes, diffText } from "../compare/report/raw-diff.js";
import { RuleSet } from "../compare/rules/rule-set.js";
import type { Rule } from "../compare/rules/rule.js";
import { decode, lacksMark, UNMARKED } from "../print/encoding.js";
import { goldenText } from "../print/golden-text.js";
import { readValue } from "../print/read.js";
import { ReadError } from "../print/scanner.js";
import { Trail } from "../value/trail.js";
import { sideOf } from "../value/tree.js";
import type { Finding } from "./failure.js";
import { captureGot, insertion, lookUntilStill, treeFinding } from "./got.js";

/** How a golden falls short, and what it should hold instead. */
export interface Stale {
  readonly finding: Finding;
  /** Why the file could not be read, to follow its name. */
  readonly problem?: string;
  content(): string | Uint8Array;
}

const MISSING = "no golden file yet";
const UNREADABLE = "the golden file cannot be read";

const wrongEncoding = (encoding: string): string =>
  ` is in ${encoding}. Save it as UTF-8, or let an update replace it.`;

function replacement(
  got: unknown,
  rules: readonly Rule[],
  heading: string,
  problem?: string,
): Stale {
  const tree = lookUntilStill(rules, (some) => captureGot(got, some));
  return {
    finding: treeFinding(insertion(tree), goldenText, heading),
    problem,
    content: () => goldenText(tree),
  };
}

/** `undefined` if the golden passes. It is parsed only when its text is not what would be written. */
export function checkPrinted(
  bytes: Uint8Array | undefined,
  got: unknown,
  rules: readonly Rule[],
): Stale | undefined {
  if (!bytes) return replacement(got, rules, MISSING);
  const { text: stored, encoding } = lacksMark(bytes)
    ? { text: undefined, encoding: UNMARKED }
    : decode(bytes);
  if (stored === undefined) return replacement(got, rules, UNREADABLE, wrongEncoding(encoding));
  const isWatched = rules.some(({ effect }) => effect.type === "reporter");
  // A carriage return in a value is always escaped, so any in the file ends a line.
  const text = stored.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  if (text === goldenText(captureGot(got, rules)) && !isWatched) return undefined;
  let want: unknown;
  try {
    want = readValue(text);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    return replacement(got, rules, UNREADABLE, `:${error.line}: ${error.message}.`);
  }
  const difference = lookUntilStill(rules, (some) =>
    findDifference(want, got, { rules: some, wantIs: "golden" }),
  );
  if (difference === undefined) return undefined;
  return {
    finding: treeFinding(difference, goldenText),
    content: () => keepLineEndings(goldenText(sideOf(difference, "got")), stored),
  };
}

const isAllCrlf = (text: string): boolean => text.includes("\r\n") && !/(?<!\r)\n/.test(text);

function keepLineEndings(text: string, stored: string): string {
  return isAllCrlf(stored) ? text.replaceAll("\n", "\r\n") : text;
}

export function checkText(
  bytes: Uint8Array | undefined,
  raw: string,
  rules: readonly Rule[],
): Stale | undefined {
  const scrubs = rules.filter(({ effect }) => effect.type === "scrub");
  const got =
    scrubs.length > 0 ? (new RuleSet(scrubs).prepare(raw, new Trail(), true) as string) : raw;
  if (/\p{Cs}/u.test(got)) {
    throw new TypeError(
      "The raw text has a lone surrogate, which UTF-8 cannot store. Pass the string without raw(), and it is escaped.",
    );
  }
  const stale = (want: string, heading?: string, problem?: string): Stale => ({
    finding: { heading, lines: () => diffText(want, got), sides: () => [want, got] },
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
  if (lacksMark(bytes) && !got.includes("\0"))
    return stale("", UNREADABLE, wrongEncoding(UNMARKED));
  const problem =
    want === `\ufeff${got}` ? " starts with a byte-order mark. Save it without one." : undefined;
  return {
    ...stale(want, undefined, problem),
    content: () => (isExact ? got : keepLineEndings(got, text)),
  };
}

export function checkBytes(want: Uint8Array | undefined, got: Uint8Array): Stale | undefined {
  if (want?.length === got.length && want.every((byte, i) => byte === got[i])) return undefined;
  return {
    finding: { heading: want ? undefined : MISSING, lines: () => diffBytes(want ?? [], got) },
    content: () => got,
  };
}
