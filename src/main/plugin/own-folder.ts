// The folder in which a test file's goldens are, as the main process sees it.
import type { TestProject } from "vitest/node";
import { forwardSlashes, relativePath, resolvePath } from "../../platform/paths.js";
import { GOLDEN_FILE, goldenFolderOf } from "../../protocol/golden-name.js";
import { entriesIn } from "../update/folders.js";
import { optionsOf } from "./options.js";

/** An absolute path, with forward slashes and a final one. */
export function ownFolderOf(project: TestProject, testFile: string): string {
  const { root } = project.config;
  const folder = goldenFolderOf(relativePath(root, testFile), optionsOf(project));
  return `${forwardSlashes(resolvePath(root, folder))}/`;
}

/** The goldens at any depth of a folder, whose path ends in a slash. Links are not followed. */
export function goldensUnder(folder: string, settings = { includesLinks: false }): string[] {
  return entriesIn(folder).flatMap((entry) => {
    const path = folder + entry.name;
    if (entry.isDirectory()) return goldensUnder(`${path}/`, settings);
    const isListed = entry.isFile() || (settings.includesLinks && entry.isSymbolicLink());
    return isListed && GOLDEN_FILE.test(path) ? [path] : [];
  });
}
