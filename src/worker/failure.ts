import type { RunnerTestCase } from "vitest";
import { visible } from "../core/base/text.js";
import { paint, type Line } from "../core/compare/report/line.js";
import { PrintError } from "../core/value/path.js";
import { beginAssertion, type Scope } from "./scope.js";

/** What an assertion found, as far as a person needs it. */
export interface Finding {
  readonly heading?: string;
  /** The user's own message, which leads the report. */
  readonly message?: string;
  lines(): Line[];
  /** The text of each side, for editors that show a diff of their own. */
  sides?(): [want: string, got: string];
}

/** Editors gain nothing from more, and every reporter would carry it. */
const MAX_SIDE_LENGTH = 200_000;

export class AssertionError extends Error {
  override readonly name = "AssertionError";
  /** The message holds the diff, so Vitest must not print one as well. */
  readonly showDiff = false;
  expected?: string;
  actual?: string;
}

export const withMessage = (message: string | undefined, text: string): string =>
  message ? `${visible(message)}: ${text}` : text;

export function reportOf(finding: Finding, { context }: Scope): string {
  const { heading = "mismatch", message } = finding;
  return paint(finding.lines(), context.color, withMessage(message, heading));
}

/** The error for a failed assertion. `notes` follow the diff. */
export function failure(finding: Finding, scope: Scope, notes: readonly string[]): Error {
  const { context, attempt } = scope;
  const hint = attempt?.test.fails ? [] : [context.hint];
  let message = [reportOf(finding, scope), "", ...notes, ...hint].join("\n");
  // Vitest prints a message in red, which would make every line look removed.
  if (context.color)
    message = message.replaceAll("\n", "\n\x1b[0m").replaceAll("\x1b[39m", "\x1b[0m");
  const error = new AssertionError(message);
  const sides = finding.sides?.();
  if (sides?.every((side) => side.length <= MAX_SIDE_LENGTH))
    [error.expected, error.actual] = sides;
  return error;
}

/** The function that the user called, and whether a mismatch lets the test go on. */
export interface UserCall {
  readonly entry: (...args: never[]) => unknown;
  readonly isSoft: boolean;
}

/** Fails the running test at its end, as Vitest's soft assertions do. */
function failLater(
  { result }: RunnerTestCase,
  { name, message, stack, showDiff, expected, actual }: AssertionError,
): void {
  if (!result) return;
  result.state = "fail";
  (result.errors ??= []).push({ name, message, stack, showDiff, expected, actual });
}

/** Runs an assertion so that its errors point at the user's call, not into this package. */
export function runAssertion({ entry, isSoft }: UserCall, assertion: (scope: Scope) => void): void {
  const scope = beginAssertion();
  const test = scope.attempt?.test;
  if (isSoft && !test) throw new Error("A soft assertion can only be used inside a test.");
  try {
    assertion(scope);
  } catch (error) {
    if (error instanceof AssertionError || error instanceof PrintError)
      Error.captureStackTrace(error, entry);
    if (!isSoft || !test || !(error instanceof AssertionError)) throw error;
    failLater(test, error);
  }
}
