// Reads what one round of a test file has shown: which of its matchers' failures count, and what
// else made its tests fail.
import { stripVTControlCharacters } from "node:util";
import type { TestModule } from "vitest/node";
import { shorten, visibleLine } from "../core/base/text.js";
import { errorsByTask, type ReportedError } from "../main/rounds/thrown-mismatches.js";
import { isDependency } from "../platform/stack.js";
import type { Problem } from "../protocol/record.js";
import { unhandledErrorsOf } from "../vitest-adapter/run-again.js";
import { ERROR_ID, FIX_CHANNEL, hasFailed, type MatcherRecord } from "./protocol.js";

const MAX_CAUSES = 10;

/** The `errorId` of a matcher's error, which a library may have wrapped in one of its own. */
export function errorIdOf(error: unknown, depth = 0): string | undefined {
  const { [ERROR_ID]: id, cause } = Object(error) as { [ERROR_ID]?: string; cause?: unknown };
  return id ?? (cause && depth < MAX_CAUSES ? errorIdOf(cause, depth + 1) : undefined);
}

/** For each task's id, the errors that failed it. */
export function errorsOf(module: TestModule): Map<string, readonly ReportedError[]> {
  const byTask = errorsByTask(module);
  // When it may write no snapshot, Vitest fails a file for obsolete ones, which a local run only lists.
  const own = [...(byTask.get(module.id) ?? []), ...(unhandledErrorsOf(module) as ReportedError[])];
  return byTask.set(
    module.id,
    own.filter(({ message }) => !message?.startsWith("Obsolete snapshots found")),
  );
}

export const recordsOf = (module: TestModule): MatcherRecord[] =>
  (module.meta() as { [FIX_CHANNEL]?: MatcherRecord[] })[FIX_CHANNEL] ?? [];

/** A file's records in their order, without the failures that a test has caught, as `vi.waitFor` does. */
export function uncaughtRecordsOf(module: TestModule): MatcherRecord[] {
  const errors = [...errorsOf(module).values()].flat();
  const ids = new Set(errors.map((error) => errorIdOf(error)));
  return recordsOf(module).filter(({ errorId }) => errorId === undefined || ids.has(errorId));
}

/** The tests that would have failed, also those that ran on past a stale value. */
export function failedTasksOf(module: TestModule): Set<string> {
  const withErrors = [...errorsOf(module)].filter(([, errors]) => errors.length > 0);
  const stale = uncaughtRecordsOf(module).filter(hasFailed);
  return new Set([...withErrors.map(([id]) => id), ...stale.map(({ taskId }) => taskId)]);
}

/** The first line of an error's message, safe for a terminal. */
export function firstLineOf({ message }: ReportedError): string {
  const [line] = stripVTControlCharacters(String(message)).trim().split("\n");
  return shorten(visibleLine(line), 200);
}

function reasonFor({ name, message = "" }: ReportedError): string {
  if (/^Snapshot .* mismatched/.test(message))
    return "This is one of Vitest's own snapshots. To update it, run: vitest run --update";
  return name === "AssertionError"
    ? "This failure has no single right value to write. Only the literals of toBe, toEqual and the like are edited."
    : "This error is not that of an assertion, so no expected value can end it.";
}

/** The place and the reason for an error that no matcher of the table has made. */
export function problemOfError(module: TestModule, taskId: string, error: ReportedError): Problem {
  const frame = error.stacks?.find(({ file }) => !isDependency(file));
  const test = [...module.children.allTests()].find(({ id }) => id === taskId);
  return {
    file: frame?.file ?? module.moduleId,
    line: frame?.line ?? test?.location?.line,
    message: `${firstLineOf(error)}\n${reasonFor(error)}`,
    taskIds: [taskId],
  };
}
