// Reads the errors of a finished run, to find the snapshots that failed it.
import { resolve } from "node:path";
import type { TestModule } from "vitest/node";
import { ascending } from "../../core/base/collect.js";
import { snapshotOf, type FailedSnapshot } from "../../protocol/changed-parts.js";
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

/** The errors that failed a module, its suites or its tests. A test that passed on a retry has none. */
export function failuresOf(module: TestModule): ReportedFailure[] {
  if (module.ok()) return [];
  return [
    ...[module, ...module.children.allSuites()].flatMap((suite) => suite.errors()),
    ...[...module.children.allTests("failed")].flatMap((test) => test.result().errors ?? []),
  ];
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
