// Makes the error of a failed assertion, and runs an assertion so that its errors point at the user's call.
import { visible } from "../core/base/text.js";
import type { Line } from "../core/compare/report/line.js";
import { startStackAt } from "../platform/stack.js";
import { PrintError } from "../core/value/path.js";
import { rememberingGetters } from "../core/value/read-once.js";
import { layout, storedStyle } from "../core/format/layout.js";
import { sideOf, type Side, type Tree } from "../core/value/tree.js";
import { ERROR_ID, errorIdOf, type FailedSnapshot } from "../protocol/error-marks.js";
import { failAtEnd } from "../vitest-adapter/test-result.js";
import { mismatchPart } from "./parts.js";
import { beginAssertion, rootOf, type Scope } from "./scope.js";
import type { Subject } from "./subject.js";

/** A mismatch, in the forms that are shown to a person. */
export interface Finding {
  /** What to call it, if not "mismatch": that there is no golden yet, for one. */
  readonly heading?: string;
  /** The user's own message, which leads the report. */
  readonly message?: string;
  /** Where the snapshot is. The path starts at the project's root. */
  readonly place?: Pick<FailedSnapshot, "path" | "line">;
  /** How the value differs from the stored one, if one is stored. */
  readonly difference?: Tree;
  lines(isExpanded?: boolean): Line[];
  /** The text of each side, for editors that show a diff of their own. */
  sides?(): [want: string, got: string];
}

/** @param arrange Puts a side in the order in which it is stored. */
export function treeFinding(
  difference: Tree,
  { root }: Subject,
  heading?: string,
  arrange = (tree: Tree) => tree,
): Finding {
  const style = storedStyle(root);
  const side = (name: Side): string => layout(arrange(sideOf(difference, name)), style);
  return {
    heading,
    difference: heading ? undefined : difference,
    lines: (isExpanded) => mismatchPart().diffTree(difference, style, isExpanded),
    sides: () => [heading ? "" : side("want"), side("got")],
  };
}

/** Longer sides are of no use in an editor, and every reporter would have to carry them. */
const MAX_SIDE_LENGTH = 200_000;

export class AssertionError extends Error {
  override readonly name = "AssertionError";
  /** The message holds the diff, so Vitest must not print one as well. */
  readonly showDiff = false;
  expected?: string;
  actual?: string;
  declare readonly snapshot?: FailedSnapshot;
}

export const withMessage = (message: string | undefined, text: string): string =>
  message ? `${visible(message)}: ${text}` : text;

export function reportOf(finding: Finding, { context }: Scope): string {
  const { heading = "mismatch", message } = finding;
  return mismatchPart().paint(
    finding.lines(context.expandsDiffs),
    context.color,
    withMessage(message, heading),
  );
}

/** What the main process needs to sort this mismatch into groups of changes. */
export const changesIn = ({ difference }: Finding, scope: Scope): string | undefined =>
  difference === undefined ? undefined : mismatchPart().changedParts(difference, rootOf(scope));

/** Vitest's UI offers its button to update snapshots only for a message that matches /Snapshot .* mismatched/. */
const MISMATCHED = "Snapshot and value mismatched.";

/** The error for a failed assertion. `notes` follow the diff. */
export function failure(finding: Finding, scope: Scope, notes: readonly string[]): Error {
  const { context, attempt } = scope;
  const hint = attempt?.test.fails ? [] : [`${MISMATCHED} ${context.hint}`];
  let message = [reportOf(finding, scope), "", ...notes, ...hint].join("\n");
  // Vitest prints a message in red, which would make every line look removed.
  if (context.color)
    message = message.replaceAll("\n", "\n\x1b[0m").replaceAll("\x1b[39m", "\x1b[0m");
  const error = new AssertionError(message);
  const sides = finding.sides?.();
  if (sides?.every((side) => side.length <= MAX_SIDE_LENGTH))
    [error.expected, error.actual] = sides;
  // Vitest sends every property of an error to its reporters. This one is hidden from a test that logs it.
  const snapshot = finding.place && { ...finding.place, changes: changesIn(finding, scope) };
  Object.defineProperty(error, "snapshot", { value: snapshot });
  return error;
}

/** The function that the user called, and whether a mismatch lets the test go on. */
export interface UserCall {
  readonly entry: (...args: never[]) => unknown;
  readonly isSoft: boolean;
}

/** Runs an assertion so that its errors point at the user's call, not into this package. */
export function runAssertion({ entry, isSoft }: UserCall, assertion: (scope: Scope) => void): void {
  const scope = beginAssertion();
  const test = scope.attempt?.test;
  if (isSoft && !test) throw new Error("A soft assertion can only be used inside a test.");
  try {
    rememberingGetters(() => assertion(scope));
  } catch (error) {
    if (error instanceof AssertionError || error instanceof PrintError) startStackAt(error, entry);
    if (!isSoft || !test || !(error instanceof AssertionError)) throw error;
    // Vitest expects plain data among a result's errors.
    const { name, message, stack, showDiff, expected, actual, snapshot } = error;
    const reported = { name, message, stack, showDiff, expected, actual, snapshot };
    const id = errorIdOf(error);
    failAtEnd(test, Object.assign(reported, id !== undefined && { [ERROR_ID]: id }));
  }
}
