import { paint, type Line } from "../compare/report/line.js";
import type { Scope } from "./scope.js";

/** What an assertion found, as far as a person needs it. */
export interface Finding {
  readonly heading?: string;
  lines(): Line[];
  /** The text of each side, for editors that show a diff of their own. */
  sides?(): [want: string, got: string];
}

/** Editors gain nothing from more, and every reporter would carry it. */
const MAX_SIDE_LENGTH = 200_000;

class AssertionError extends Error {
  override readonly name = "AssertionError";
  /** The message holds the diff, so Vitest must not print one as well. */
  readonly showDiff = false;
  expected?: string;
  actual?: string;
}

export function reportOf(finding: Finding, { context }: Scope): string {
  return paint(finding.lines(), context.color, finding.heading);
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

/** Runs an assertion so that its errors point at the user's call of `entry`, not into this package. */
export function fromCaller(entry: (...args: never[]) => unknown, assertion: () => void): void {
  try {
    assertion();
  } catch (error) {
    if (
      error instanceof AssertionError ||
      (error instanceof Error && error.name === "PrintError")
    ) {
      Error.captureStackTrace(error, entry);
    }
    throw error;
  }
}
