// Reads what one round of a test file has shown: which of its matchers' failures count, and what
// else made its tests fail.
import type { TestModule } from "vitest/node";
import { visibleLine } from "../core/base/text.js";
import { errorsByTask, firstLineOf, type ReportedFailure } from "../main/plugin/failures.js";
import { ofFirstTries } from "../main/rounds/sighting.js";
import { isDependency } from "../platform/stack.js";
import { causesOf, errorIdOf } from "../protocol/error-marks.js";
import type { Problem } from "../protocol/record.js";
import { positionMark } from "../syntax/which-run.js";
import { isOfCustomMatcher } from "../vitest-adapter/test-result.js";
import { FIX_CHANNEL, hasFailed, type MatcherRecord } from "./protocol.js";

export const recordsOf = (module: TestModule): MatcherRecord[] =>
  (module.meta() as { [FIX_CHANNEL]?: MatcherRecord[] })[FIX_CHANNEL] ?? [];

/** A file's records in their order, without later tries, and without the failures that a test has caught, as `vi.waitFor` does. */
export function uncaughtRecordsOf(module: TestModule): MatcherRecord[] {
  const ids = new Set([...errorsByTask(module).values()].flat().map(errorIdOf));
  const uncaught = recordsOf(module).filter(
    ({ errorId }) => errorId === undefined || ids.has(errorId),
  );
  return [...ofFirstTries(uncaught, positionMark, (record) => !hasFailed(record))];
}

/** The tests that would have failed, also those that ran on past a stale value. */
export function failedTasksOf(module: TestModule): Set<string> {
  const withErrors = [...errorsByTask(module)].filter(([, errors]) => errors.length > 0);
  const stale = uncaughtRecordsOf(module).filter(hasFailed);
  return new Set([...withErrors.map(([id]) => id), ...stale.map(({ taskId }) => taskId)]);
}

/** The error's first line, and why no edit ends it. */
function describeError(error: ReportedFailure): string {
  const { name = "Error", message = "" } = error;
  const line = firstLineOf(error);
  if (/^Snapshot .* mismatched/.test(message))
    return `${line}\nThis is one of Vitest's own snapshots. To update it, run: vitest run --update`;
  if (name === "AssertionError" || isOfCustomMatcher(error))
    return `${line}\nautogold fix does not edit this matcher, or this use of it. Change it by hand.`;
  return `${visibleLine(name)}: ${line}\nThis error is no mismatch of an expected value, so no edit can end it.`;
}

/** The place and the reason for an error that no matcher of the table has made. */
export function problemOfError(
  module: TestModule,
  taskId: string,
  error: ReportedFailure,
): Problem {
  const frame = error.stacks?.find(({ file }) => !isDependency(file));
  const test = [...module.children.allTests()].find(({ id }) => id === taskId);
  return {
    file: frame?.file ?? module.moduleId,
    line: frame?.line ?? test?.location?.line,
    message: describeError(error),
    taskIds: [taskId],
  };
}

/** An error that belongs to no test file, as when a worker could not start or has died. Vitest gathers several in one. */
export function problemsOfRunError(root: string, error: unknown): Problem[] {
  const { errors } = Object(error) as { errors?: unknown };
  if (Array.isArray(errors)) return errors.flatMap((one) => problemsOfRunError(root, one));
  const lines = causesOf(error).map(firstLineOf);
  return [{ file: root, message: `${lines.join("\n")}\nSome tests may not have run.` }];
}
