import type { Reporter, TestCase, Vitest } from "vitest/node";
import { repeatingReporters } from "../../vitest-adapter/versions.js";

const HEADING = /^.*\(.*-want.*\+got.*\)(?=\n)/;

/**
 * Some reporters print each error's message as its test ends, and again in the summary. Reporters are
 * called in order, so for the first of these a report is cut down to its heading.
 */
export function showReportsOnce({ config: { reporters }, version }: Vitest): void {
  const at = reporters.findIndex(
    (entry) => Array.isArray(entry) && repeatingReporters(version).test(entry[0]),
  );
  if (at < 0) return;
  const whole = new Map<{ message: string }, string>();
  function shorten(test: TestCase): void {
    for (const error of test.result().errors ?? []) {
      const [heading] = HEADING.exec(error.message) ?? [];
      if (heading === undefined || error.name !== "AssertionError") continue;
      whole.set(error, error.message);
      error.message = heading;
    }
  }
  function restore(): void {
    for (const [error, message] of whole) error.message = message;
    whole.clear();
  }
  const before: Reporter = {
    onTestCaseResult: shorten,
    onTestModuleEnd: (module) => [...module.children.allTests("failed")].forEach(shorten),
  };
  reporters.splice(at, 1, before, reporters[at], {
    onTestCaseResult: restore,
    onTestModuleEnd: restore,
  });
}
