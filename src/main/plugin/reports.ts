// Makes an update that was not carried out a failure in the reports that programs read.
import type { RunnerTask } from "vitest";
import type { Reporter, Vitest } from "vitest/node";
import { delayEnd } from "../../vitest-adapter/versions.js";
import type { Problem } from "../../protocol/record.js";
import type { Terminal } from "../terminal/terminal.js";

/** Vitest ends all reporters at once. Those that do not write to the terminal are made to wait for us. */
export function endAfter(
  vitest: Vitest,
  own: Reporter,
  finish: (errors: readonly unknown[]) => Promise<boolean>,
): void {
  for (const reporter of (vitest as { reporters?: Reporter[] }).reporters ?? []) {
    if (reporter !== own && !("isTTY" in reporter)) delayEnd(reporter, finish);
  }
}

/** Fails the tests that each problem concerns. */
export function failTests(vitest: Vitest, problems: readonly Problem[], terminal: Terminal): void {
  for (const problem of problems) {
    const message = `Could not update ${terminal.place(problem)}: ${problem.message}`;
    for (const id of new Set(problem.taskIds)) {
      let task: RunnerTask | undefined = vitest.state.idMap.get(id);
      if (!task?.result) continue;
      (task.result.errors ??= []).push({
        name: "UpdateError",
        message,
        stack: `UpdateError: ${message}`,
      });
      for (; task?.result; task = task.suite ?? (task === task.file ? undefined : task.file))
        task.result.state = "fail";
    }
  }
}
