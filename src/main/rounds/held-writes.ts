// Writes Vitest's own snapshots for the files that might have run again, now that they have had their last round.
import { existsSync, readFileSync, rmSync } from "node:fs";
import type { TestProject } from "vitest/node";
import type { HeldWrite, Problem } from "../../protocol/record.js";
import { realPath, writeAtomically } from "../update/disk.js";
import { problemOf } from "../update/plan.js";

interface SnapshotStore {
  readSnapshotFile(file: string): Promise<string | null> | string | null;
  saveSnapshotFile(file: string, content: string): unknown;
  removeSnapshotFile(file: string): unknown;
}

const DISK: SnapshotStore = {
  readSnapshotFile: (file) => (existsSync(file) ? readFileSync(file, "utf8") : null),
  saveSnapshotFile: (file, content) => writeAtomically(realPath(file), content, false),
  removeSnapshotFile: (file) => rmSync(file),
};

/** With the option `snapshotEnvironment`, a project may keep its snapshots anywhere. */
async function storeOf(project: TestProject): Promise<SnapshotStore> {
  const { snapshotEnvironment: path, browser } = project.config;
  if (!path || browser.enabled) return DISK;
  // A module that only a worker can load is that of a pool, which writes to the disk in the end.
  const module = await project.import<{ default: SnapshotStore }>(path).catch(() => undefined);
  return module?.default ?? DISK;
}

const CHANGED =
  "This file changed while the tests ran, so Vitest's own snapshots were not written into it. Run the update again.";

export async function makeHeldWrites(
  writes: ReadonlyMap<HeldWrite, TestProject>,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [{ file, content, found }, project] of writes) {
    try {
      const store = await storeOf(project);
      const present = await store.readSnapshotFile(file);
      if (present === content) continue;
      if (present !== found) throw new Error(CHANGED);
      await (content === null
        ? store.removeSnapshotFile(file)
        : store.saveSnapshotFile(file, content));
    } catch (error) {
      problems.push(problemOf(file, error));
    }
  }
  return problems;
}
