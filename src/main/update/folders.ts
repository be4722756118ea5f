// Looks into folders that may be missing or unreadable, such as a database's volume.
import { readdirSync, type Dirent } from "node:fs";
import { dirname } from "node:path";

/** Nothing, if the folder cannot be read. */
export function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export const namesIn = (folder: string): string[] => entriesIn(folder).map(({ name }) => name);

/** A folder, and each folder above it. */
export const foldersFrom = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(dirname(folder))];
