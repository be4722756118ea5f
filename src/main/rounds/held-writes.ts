// Writes Vitest's own snapshots for the files that might have run again, now that they have had their last round.
import { existsSync, readFileSync, rmSync } from "node:fs";
import type { TestProject, TestSpecification } from "vitest/node";
import type { Problem } from "../../protocol/record.js";
import type { HeldWrite, HeldWrites } from "../../vitest-adapter/own-snapshots.js";
import { vetSnapshotFile } from "../bridge/page-access.js";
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

async function write(project: TestProject, { file, content, found }: HeldWrite): Promise<void> {
  if (project.config.browser.enabled) vetSnapshotFile(project, file);
  const store = await storeOf(project);
  const present = await store.readSnapshotFile(file);
  if (present === content) return;
  if (present !== found) throw new Error(CHANGED);
  await (content === null ? store.removeSnapshotFile(file) : store.saveSnapshotFile(file, content));
}

export async function makeHeldWrites(
  held: readonly HeldWrites[],
  specifications: readonly TestSpecification[],
): Promise<Problem[]> {
  const byFile = new Map(held.map(({ autogold }) => [autogold?.fileId, autogold?.writes]));
  const problems: Problem[] = [];
  for (const { project, testModule } of specifications) {
    for (const one of (testModule && byFile.get(testModule.id)) ?? [])
      await write(project, one).catch((error) => problems.push(problemOf(one.file, error)));
  }
  return problems;
}
