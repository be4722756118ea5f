// The one reader of a test file's errors.
import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { TestModule } from "vitest/node";
import { ascending } from "../../core/base/collect.js";
import { shorten, visibleLine } from "../../core/base/text.js";
import { snapshotOf, type FailedSnapshot } from "../../protocol/error-marks.js";
import { isObsoleteError } from "../../vitest-adapter/old-snapshots.js";
import { unhandledErrorsOf } from "../../vitest-adapter/run-again.js";
import type { ListedSnapshot } from "../terminal/change-list.js";

/** An error as it reaches the main process. */
export interface ReportedFailure {
  name?: string;
  message?: string;
  stack?: string;
  readonly stacks?: readonly { file: string; line: number; column: number }[];
  readonly cause?: unknown;
  readonly snapshot?: FailedSnapshot;
}

/**
 * For each task's id, the errors that failed it. A test that passed on a retry has none. The file's own
 * are those of its suites and hooks, and those that nothing caught, in its worker or in an unknown place.
 */
export function errorsByTask(
  module: TestModule,
  unhandled = unhandledErrorsOf(module),
): Map<string, readonly ReportedFailure[]> {
  const suites = [module, ...module.children.allSuites()];
  const ofSuites = suites.flatMap((suite) => suite.errors());
  const own = [...ofSuites.filter((error) => !isObsoleteError(error)), ...unhandled];
  const byTask = new Map([[module.id, own as readonly ReportedFailure[]]]);
  for (const test of module.children.allTests()) {
    const result = test.result();
    byTask.set(test.id, result.state === "failed" ? result.errors : []);
  }
  return byTask;
}

/** The errors of a file that has failed. */
export const failuresOf = (module: TestModule): ReportedFailure[] =>
  module.ok() ? [] : [...errorsByTask(module).values()].flat();

/** The first line of an error's message, safe for a terminal. */
export function firstLineOf({ message }: { message?: unknown }): string {
  const text = stripVTControlCharacters(String(message)).trim();
  const [line] = text.split("\n");
  // The first line of JSON is only a bracket, and one that ends in a colon only leads up to the next.
  const isLeadIn = /[[{:]$/.test(line);
  return shorten(visibleLine(isLeadIn ? text.replace(/\s*\n\s*/g, " ") : line), 200);
}

/**
 * The snapshots whose mismatch failed a test. One that failed in the same way again, in a retry or in a
 * second project, counts once. The errors are also in blob reports, so this works when shards are merged.
 */
export function failedSnapshots(modules: readonly TestModule[]): ListedSnapshot[] {
  const found = new Map<string, ListedSnapshot>();
  for (const module of modules.toSorted((a, b) => ascending(a.moduleId, b.moduleId))) {
    for (const error of failuresOf(module)) {
      const snapshot = snapshotOf(error);
      if (!snapshot) continue;
      const { path, line, changes } = snapshot;
      const file = resolve(module.project.config.root, path);
      found.set(`${file}:${line} ${changes}`, { file, line, changes });
    }
  }
  return [...found.values()];
}
