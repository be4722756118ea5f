// Keeps a reporter that prints each error twice, such as `verbose`, from printing our diff twice.
import type { TestCase, Vitest } from "vitest/node";
import { surroundRepeatingReporter } from "../../vitest-adapter/reporters.js";

const HEADING = /^.*\(.*-want.*\+got.*\)(?=\n)/;

/** While such a reporter hears of a test's end, each of our messages is cut down to its first line. */
export function showReportsOnce(vitest: Vitest): void {
  const wholeMessages = new Map<{ message: string }, string>();
  function shorten(test: TestCase): void {
    for (const error of test.result().errors ?? []) {
      const [heading] = HEADING.exec(error.message) ?? [];
      if (heading === undefined || error.name !== "AssertionError") continue;
      wholeMessages.set(error, error.message);
      error.message = heading;
    }
  }
  function restore(): void {
    for (const [error, message] of wholeMessages) error.message = message;
    wholeMessages.clear();
  }
  surroundRepeatingReporter(
    vitest,
    {
      onTestCaseResult: shorten,
      onTestModuleEnd: (module) => [...module.children.allTests("failed")].forEach(shorten),
    },
    { onTestCaseResult: restore, onTestModuleEnd: restore },
  );
}
