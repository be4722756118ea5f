import type { Reporter, Vitest } from "vitest/node";

const HEADING = /^.*\(.*-want.*\+got.*\)(?=\n)/;

/**
 * The verbose reporter prints each error's message as its test ends, and again in the summary.
 * Reporters are called in order, so for the first of these a report is cut down to its heading.
 */
export function showReportsOnce({ config: { reporters } }: Vitest): void {
  const at = reporters.findIndex((entry) => Array.isArray(entry) && entry[0] === "verbose");
  if (at < 0) return;
  const whole = new Map<{ message: string }, string>();
  const shorten: Reporter = {
    onTestCaseResult(test) {
      for (const error of test.result().errors ?? []) {
        const [heading] = HEADING.exec(error.message) ?? [];
        if (heading === undefined || error.name !== "AssertionError") continue;
        whole.set(error, error.message);
        error.message = heading;
      }
    },
  };
  const restore: Reporter = {
    onTestCaseResult() {
      for (const [error, message] of whole) error.message = message;
      whole.clear();
    },
  };
  reporters.splice(at, 1, shorten, reporters[at], restore);
}
