// Decides about the mismatches that an update let throw, once it is known how their tests ended.
import type { TestCase, TestModule } from "vitest/node";
import type { Problem, AssertionRecord } from "../../protocol/record.js";

interface ReportedError {
  name?: string;
  message?: string;
  stack?: string;
  cause?: unknown;
}

const LET_THROW = "Something might have caught this mismatch, so the update let it throw.";

const STOPPED =
  "The test stopped at this mismatch, so the rest of it could not run. Run the update again, to reach the rest.";
const CAUGHT =
  "A mismatch here was caught, and its test then failed for another reason, so this value was left alone.";

function tasksById(modules: Iterable<TestModule>): Map<string, TestCase | TestModule> {
  const tasks = [...modules].flatMap((module) => [module, ...module.children.allTests()]);
  return new Map(tasks.map((task) => [task.id, task]));
}

/** The errors that failed a test; or, for a module, its own and those of its suites. */
function errorsOf(task: TestCase | TestModule | undefined): readonly ReportedError[] {
  if (task?.type === "module")
    return [task, ...task.children.allSuites()].flatMap((suite) => suite.errors());
  const result = task?.result();
  return result?.state === "failed" ? result.errors : [];
}

function tells(error: unknown, report: string, depth = 0): boolean {
  const { message, cause } = Object(error) as ReportedError;
  return (
    String(message).includes(report) ||
    (depth < 10 && cause !== undefined && tells(cause, report, depth + 1))
  );
}

/** In an update, such an error must not ask for an update. */
export function rewordThrown(
  module: TestModule,
  assertions: readonly AssertionRecord[],
  hint: string,
): void {
  if (!assertions.some(({ thrown }) => thrown)) return;
  const tasks = tasksById([module]);
  for (const { thrown, taskId } of assertions) {
    for (const error of errorsOf(tasks.get(taskId))) {
      if (!thrown || !error.message?.includes(thrown.report)) continue;
      error.message = error.message.replace(hint, LET_THROW);
      error.stack &&= error.stack.replace(hint, LET_THROW);
    }
  }
}

/**
 * A mismatch that ended its test is stored. One that a passing test caught counts as a pass, since
 * that test relies on the value as it is.
 */
export function settleThrown(
  assertions: readonly AssertionRecord[],
  modules: Iterable<TestModule>,
  unhandled: readonly unknown[],
): { assertions: AssertionRecord[]; warnings: Problem[] } {
  const warnings: Problem[] = [];
  const tasks = assertions.some(({ thrown }) => thrown) ? tasksById(modules) : undefined;
  const settled = assertions.flatMap((assertion): AssertionRecord[] => {
    const { thrown, taskId, file } = assertion;
    if (!thrown) return [assertion];
    const errors = errorsOf(tasks?.get(taskId));
    const at = { file, line: assertion.type === "site" ? assertion.line : undefined };
    // A loop that has run out of tries may throw an error of its own.
    const gaveUp =
      thrown.isLastTry && errors.length > 0 && errors.at(-1)?.name !== "AssertionError";
    if (gaveUp || [...errors, ...unhandled].some((error) => tells(error, thrown.report))) {
      warnings.push({ ...at, message: STOPPED });
      return [assertion];
    }
    if (errors.length === 0)
      return [
        assertion.type === "site"
          ? { ...assertion, difference: undefined }
          : { ...assertion, content: undefined },
      ];
    warnings.push({ ...at, message: CAUGHT });
    return [];
  });
  return { assertions: settled, warnings };
}
