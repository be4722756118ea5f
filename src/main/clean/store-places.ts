// Lists the folders that cleaning searches: one at each project's root, and with `beside`, those next to tests.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { TestProject } from "vitest/node";
import { optionsOf } from "../plugin/options.js";
import { entriesIn } from "../update/folders.js";

/** A folder in which one project keeps goldens. */
export interface StorePlace {
  readonly project: TestProject;
  readonly folder: string;
  /** The folder that `dir` starts at: the project's root, or a folder of tests. */
  readonly root: string;
  readonly isBeside: boolean;
}

/**
 * This folder and those below it, in any of which a deleted test file may have left goldens. It
 * leaves out links, hidden folders, dependencies, other repositories, and what is inside a store.
 */
function foldersUnder(folder: string, storeName: string): string[] {
  const below = entriesIn(folder)
    .filter((entry) => entry.isDirectory())
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules" && name !== storeName)
    .map(({ name }) => join(folder, name))
    .filter((path) => !existsSync(join(path, ".git")));
  return [folder, ...below.flatMap((path) => foldersUnder(path, storeName))];
}

/**
 * With `beside`, the store at the root is still searched: it holds the goldens of the tests in the
 * root itself, and those from before `beside` was turned on.
 *
 * @param testFiles Those that ran. They may lie where the search does not go.
 */
export function storePlacesOf(
  projects: readonly TestProject[],
  testFiles: readonly string[],
): StorePlace[] {
  return projects.flatMap((project) => {
    const { dir, beside } = optionsOf(project);
    const top = resolve(project.config.root);
    const roots = beside
      ? new Set([...foldersUnder(top, dir.split("/")[0]), ...testFiles.map(dirname)])
      : [top];
    return Array.from(roots, (root) => ({
      project,
      root,
      folder: resolve(root, dir),
      isBeside: root !== top,
    })).filter(({ folder, isBeside }) => !isBeside || existsSync(folder));
  });
}
