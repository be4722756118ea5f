// What became of the mismatches that an update had to throw, judged by how their tests ended.
import type { TestCase, TestModule } from "vitest/node";
import { fileRecordIn, isErrorOf, type AssertionRecord } from "../../protocol/record.js";
import { unhandledErrorsOf } from "../../vitest-adapter/run-again.js";

export type Fate =
  /** That very error failed its test or its hook, or nothing at all caught it. */
  | "ended the test"
  /** The test passed, so it relies on the expected value as it is. */
  | "caught"
  | "test failed otherwise";

/** An error as it reaches the main process. */
export interface ReportedError {
  name?: string;
  message?: string;
  stack?: string;
  stacks?: readonly { file: string; line: number }[];
}

/** For each task's id, the errors that failed it. A module's are its own and those of its suites. */
export function errorsByTask(module: TestModule): Map<string, readonly ReportedError[]> {
  const errorsOf = (test: TestCase): readonly ReportedError[] => {
    const result = test.result();
    return result.state === "failed" ? result.errors : [];
  };
  const suites = [module, ...module.children.allSuites()];
  return new Map([
    [module.id, suites.flatMap((suite) => suite.errors())],
    ...Array.from(module.children.allTests(), (test) => [test.id, errorsOf(test)] as const),
  ]);
}

/** The fate of each of a file's thrown mismatches. Other records have none. */
export function fatesOf(
  module: TestModule,
  assertions: readonly AssertionRecord[],
): Map<AssertionRecord, Fate> {
  const fates = new Map<AssertionRecord, Fate>();
  if (!assertions.some(({ thrown }) => thrown)) return fates;
  const byTask = errorsByTask(module);
  const unhandled = unhandledErrorsOf(module);
  for (const assertion of assertions) {
    const { thrown, taskId } = assertion;
    if (!thrown) continue;
    const errors = byTask.get(taskId) ?? [];
    // A page cannot tell which of several concurrent tests made an assertion, so it names only the file.
    const own = taskId === module.id ? [...byTask.values()].flat() : errors;
    const evidence = thrown.doubtfulOrigin ? own : [...own, ...unhandled];
    const hasEnded = evidence.some((error) => isErrorOf(thrown, error));
    fates.set(
      assertion,
      hasEnded ? "ended the test" : errors.length > 0 ? "test failed otherwise" : "caught",
    );
  }
  return fates;
}

/**
 * Whether only a round with `tracesOrigins` can tell whose assertions some were: those after a timeout,
 * and goldens whose mismatch was thrown outside any test.
 */
export function needsTracing(module: TestModule): boolean {
  const { assertions = [], hasUntracedAssertion = false } = fileRecordIn(module.meta()) ?? {};
  return (
    hasUntracedAssertion ||
    assertions.some(
      ({ thrown }) =>
        thrown?.doubtfulOrigin === "not traced" &&
        unhandledErrorsOf(module).some((error) => isErrorOf(thrown, error)),
    )
  );
}

const LEFT_BY_UPDATE = "The update left this value alone. Its summary, below, says why.";

/** A thrown mismatch reads as it does in a plain run. In an update's report, it must not advise an update. */
export function replaceUpdateHint(
  module: TestModule,
  assertions: readonly AssertionRecord[],
  hint: string,
): void {
  if (!assertions.some(({ thrown }) => thrown)) return;
  const byTask = errorsByTask(module);
  for (const { thrown, taskId } of assertions) {
    for (const error of byTask.get(taskId) ?? []) {
      if (!thrown || !error.message?.includes(thrown.report)) continue;
      error.message = error.message.replace(hint, LEFT_BY_UPDATE);
      error.stack &&= error.stack.replace(hint, LEFT_BY_UPDATE);
    }
  }
}
