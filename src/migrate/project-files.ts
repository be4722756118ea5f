// Looks through a project's folder for files that the selected tests may not lead to.
import { entriesIn } from "../main/update/folders.js";

export const SOURCE_FILE: RegExp = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

/** The files under a folder whose paths match. Hidden folders and node_modules are skipped. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  return entriesIn(folder).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (!entry.isDirectory()) return pattern.test(path) ? path : [];
    return /^(?:\.|node_modules$)/.test(entry.name) ? [] : filesUnder(path, pattern);
  });
}
