// Which files a page may have read or written for it. Its server may be open to the network, so a page
// gets no more through us than Vite and Vitest would give it themselves.
import { resolve } from "node:path";
import type { TestModule, TestProject } from "vitest/node";
import { quoted } from "../../core/base/text.js";
import { realPath } from "../../platform/files.js";
import { forwardSlashes } from "../../platform/paths.js";
import { boundsProblem } from "../../protocol/golden-bounds.js";
import {
  isStale,
  type AssertionRecord,
  type FileRecord,
  type Problem,
} from "../../protocol/record.js";
import { allowsWrites, viteAllows } from "../../vitest-adapter/page-guards.js";
import { ownFolderOf } from "../plugin/own-folder.js";
import { isInside } from "../update/disk.js";

export const DENIED =
  "Vite keeps from pages. Choose another path, or change server.fs.deny or server.fs.allow in your config";
const READ_ONLY =
  "Vitest's api.allowWrite is off, as it is when its server is open to the network, so nothing from a page is written. Update with it on.";

/** Why a test file may have no golden at this path, as the end of a sentence. */
export function outOfBounds(
  { config, vitest }: TestProject,
  testFile: string,
  file: string,
): string | undefined {
  return boundsProblem(file, testFile, { project: config.root, run: vitest.config.root });
}

/** Whether Vite would serve the file, both by this name and by the one that its links lead to. */
export const isServable = (project: TestProject, file: string): boolean =>
  [resolve(file), realPath(resolve(file))].every((path) =>
    viteAllows(project, forwardSlashes(path)),
  );

/** Why a page may not have a file written, as the end of a sentence. */
export function pageAccessProblem(
  project: TestProject,
  testFile: string,
  path: string,
): string | undefined {
  const file = resolve(path);
  // The plugin's `dir` may put a test file's own folder anywhere.
  const isOwn = isInside(realPath(ownFolderOf(project, testFile)), realPath(file));
  const problem = isOwn ? undefined : outOfBounds(project, testFile, file);
  return problem ?? (isServable(project, file) ? undefined : DENIED);
}

type Requests = Required<Pick<FileRecord, "usedGoldens" | "assertions">>;

/** What a page asks for, without the changes that it may not have, and a problem for each of those. */
export function vetRequests(module: TestModule, requests: Requests): [Requests, Problem[]] {
  const { moduleId, project } = module;
  const { usedGoldens, assertions } = requests;
  function refusalOf({ type, file }: AssertionRecord): string | undefined {
    if (!allowsWrites(project)) return READ_ONLY;
    // An inline value may be in the test file itself, which no golden may be.
    const isTestFile = type === "site" && file === moduleId;
    const problem = isTestFile ? undefined : pageAccessProblem(project, moduleId, file);
    return problem && `Its page asked to write ${quoted(file)}, which ${problem}.`;
  }
  const allowed: AssertionRecord[] = [];
  const refused = new Map<string, string[]>();
  for (const assertion of assertions) {
    const refusal = isStale(assertion) ? refusalOf(assertion) : undefined;
    if (refusal) refused.set(refusal, [...(refused.get(refusal) ?? []), assertion.taskId]);
    else if (assertion.type === "site") allowed.push(assertion);
    else allowed.push({ ...assertion, file: resolve(assertion.file) });
  }
  const isUsable = (golden: string): boolean =>
    isServable(project, resolve(project.config.root, golden));
  return [
    { usedGoldens: usedGoldens.filter(isUsable), assertions: allowed },
    Array.from(refused, ([message, taskIds]) => ({ file: moduleId, taskIds, message })),
  ];
}

/** @throws If Vitest would not write this file of snapshots for a page. */
export function vetSnapshotFile(project: TestProject, file: string): void {
  if (!allowsWrites(project)) throw new Error(READ_ONLY);
  if (!isServable(project, file))
    throw new Error(`Its page asked to write this file, which ${DENIED}.`);
}
