// The comparisons at an `expect(want)`.
import { plural, quoted, visibleLine } from "../core/base/text.js";
import { relativePath } from "../platform/paths.js";
import type { Position } from "../platform/position.js";
import { positionOf, type CallSite } from "../platform/stack.js";
import { layout, storedStyle } from "../core/format/layout.js";
import type { AssertionRecord } from "../protocol/record.js";
import { formatPath, type Path } from "../core/value/path.js";
import { packTree } from "../core/value/placeholders/some.js";
import { resolveOptions } from "./configure.js";
import {
  AssertionError,
  changesIn,
  failure,
  reportOf,
  treeFinding,
  withMessage,
  type Finding,
  type UserCall,
} from "./failure.js";
import {
  captureGot,
  captureOnce,
  differenceFrom,
  ensureSettles,
  insertion,
  refusePromise,
  subjectOf,
  type Subject,
} from "./subject.js";
import type { Option } from "./options.js";
import { placeText, rootOf, testRefOf, warn, type Scope } from "./scope.js";
import { recordMismatch, recordAssertion } from "./recording.js";
import { mismatchPart } from "./parts.js";

/** One call of `expect(…)`. */
export interface Expected {
  readonly site: CallSite;
  /** Its arguments. A blank has none. */
  readonly args: readonly [want?: unknown, message?: unknown];
}

const UNPLACED =
  "It cannot be updated, because the stack trace does not show where expect(…) was called. Call it directly, from a source file.";

function readCall(
  { args }: Expected,
  [got, ...options]: EqualArguments,
  scope: Scope,
): [Subject, message?: string] {
  const [, message] = args;
  if (args.length > 2 || (message !== undefined && typeof message !== "string")) {
    throw new TypeError(
      "expect() takes the expected value, and may take a message. Options go after the value to check: expect(want).equal(got, ...options).",
    );
  }
  const { rules } = resolveOptions(options, "equal");
  refusePromise(got, "expect(want).equal(await got)");
  return [subjectOf(got, rules, rootOf(scope)), message];
}

export type EqualArguments = [got: unknown, ...options: Option[]];

function unseenWarning(type: string, path: Path): string {
  const place = formatPath(path);
  return `The content of the ${visibleLine(type)}${place && ` at ${place}`} was not compared, because it cannot be read. Read it first, as await contents(…) does, or write expect.opaque(${quoted(type)}, …) to say that it does not matter.`;
}

function viewHint(className: string | undefined, path: Path): string {
  const place = formatPath(path);
  return `The two${place && ` at ${place}`} differ in their fields, but show the same. To compare what they show, add byView(${className ?? ""}).`;
}

const placeIn = (root: string, { file, line, isUnmapped }: Position): Finding["place"] => ({
  path: relativePath(root, file),
  line: isUnmapped ? undefined : line,
});

export function checkEqual(
  expected: Expected,
  given: EqualArguments,
  call: UserCall,
  scope: Scope,
): void {
  const { site, args } = expected;
  const [subject, message] = readCall(expected, given, scope);
  const isBlank = args.length === 0;
  const [unseen, hints] = [new Set<string>(), new Set<string>()];
  const difference = isBlank
    ? insertion(captureGot(subject))
    : differenceFrom(args[0], subject, {
        wantIs: "inline",
        onUnseen: (type, path) => unseen.add(unseenWarning(type, path)),
        onSameView: (className, path) => hints.add(viewHint(className, path)),
      });
  if (difference === undefined) {
    for (const warning of unseen) warn(scope, positionOf(site), warning);
    // While updating, a pass is noted too: another value at this site must not overwrite it.
    const position = scope.update === "all" && positionOf(site);
    if (position) recordAssertion(scope, { type: "site", ...position, ...testRefOf(scope) });
    return;
  }

  const mismatch = mismatchPart();
  const position = positionOf(site);
  const finding = {
    ...treeFinding(difference, subject, isBlank ? "no value is recorded yet" : undefined),
    message,
  };
  const error = (): Error =>
    failure({ ...finding, place: position && placeIn(subject.root, position) }, scope, [
      ...hints,
      ...mismatch.hintsAbout(difference, scope),
      ...(position ? [`want: ${placeText(position, scope)}`] : []),
    ]);
  if (scope.update !== "all" && !(isBlank && scope.update === "new")) throw error();
  if (!position)
    throw failure(finding, { ...scope, context: { ...scope.context, hint: UNPLACED } }, []);
  mismatch.ensureFitsInline(difference);
  ensureSettles(subject);
  const json = packTree(difference);
  const assertion: AssertionRecord = {
    type: "site",
    ...position,
    ...testRefOf(scope),
    difference: json,
    isBlank,
    root: subject.root,
    localTimes: isBlank ? undefined : mismatch.localTimesOf(difference),
    warnings: mismatch.warningsAbout(difference, subject, scope),
    changes: changesIn(finding, scope),
    report: scope.context.review ? reportOf(finding, scope) : undefined,
  };
  const passesAgainst = (planned: string): boolean =>
    mismatch.differenceFromEarlier(planned, subject) === undefined;
  recordMismatch(scope, {
    assertion: mismatch.withSample(assertion, difference, "source", subject, scope),
    isNew: isBlank,
    call,
    error,
    passesAgainst,
  });
}

const SHOWN_LINES = 12;

export function checkUnequal(expected: Expected, given: EqualArguments, scope: Scope): void {
  const [subject, message] = readCall(expected, given, scope);
  if (expected.args.length === 0) {
    throw new TypeError(
      "An update fills no blank under .not. Write the value that got must differ from: expect(value).not.equal(got).",
    );
  }
  if (differenceFrom(expected.args[0], subject, { wantIs: "inline" }) !== undefined) return;
  const lines = layout(captureOnce(subject), {
    ...storedStyle(subject.root),
    blocks: "shown",
  }).split("\n");
  const shown = lines.slice(0, SHOWN_LINES).map((line) => `  ${mismatchPart().clip(line)}`);
  const more =
    lines.length > SHOWN_LINES ? [`  … ${plural(lines.length - SHOWN_LINES, "more line")}`] : [];
  throw new AssertionError(
    [withMessage(message, "want and got are equal, but should differ"), ...shown, ...more].join(
      "\n",
    ),
  );
}
