// The migration's own writes. Values and goldens are written by an ordinary update.
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { groupBy } from "../base/collect.js";
import { realPath, removeAndPrune, writeAtomically } from "../update/disk.js";
import { decodeSource, rewriteSource } from "../update/source-file.js";
import { findDamage } from "../update/source/revisions.js";
import type { Journal } from "./journal.js";
import type { Observed, Use } from "./run/observed.js";
import { planMigration, type Migration } from "./source/plan-migration.js";
import { keysOf, withoutEntries } from "./source/snap-file.js";

/** A test file as it was before its first run. */
export interface Original {
  readonly file: string;
  readonly bytes: Buffer;
}

const readIfThere = (file: string): string => (existsSync(file) ? readFileSync(file, "utf8") : "");

export function planFile(original: Original, runs: readonly Observed[]): Migration {
  const snapFiles = new Set(runs[0].uses.map(({ snapFile }) => snapFile));
  const storedKeys = [...snapFiles].flatMap((snapFile) => keysOf(readIfThere(snapFile)));
  return planMigration({
    file: original.file,
    text: decodeSource(original.file, original.bytes).text,
    runs,
    storedKeys,
  });
}

function removeOld(file: string): void {
  removeAndPrune(file, dirname(file));
}

function editSnapFiles({ moved }: Migration, journal: Journal): void {
  const uses = moved.flatMap(({ kind, uses }) => uses.map((use) => ({ kind, ...use })));
  for (const [snapFile, own] of groupBy(uses, (use) => use.snapFile)) {
    const keys = (some: readonly Use[]): Set<string> => new Set(some.map(({ key }) => key));
    const text = readIfThere(snapFile);
    const rest = withoutEntries(text, keys(own.filter(({ kind }) => kind === "snap")), keys(own));
    if (rest === text) continue;
    journal.note(snapFile);
    // A link is emptied, not removed: the journal restores contents.
    if (rest === undefined && !lstatSync(snapFile).isSymbolicLink()) removeOld(snapFile);
    else writeAtomically(realPath(snapFile), rest ?? "", true);
  }
}

/**
 * Writes the converted source, and takes the replaced entries out of its `.snap`.
 *
 * @returns A warning, if there is one.
 */
export async function writeMigration(
  original: Original,
  migration: Migration,
  roots: readonly string[],
  journal: Journal,
): Promise<string | undefined> {
  const source = decodeSource(realPath(original.file), original.bytes);
  const warning = await rewriteSource(source, migration.text, {
    roots,
    findDamage,
    beforeWrite(content) {
      journal.note(source.file);
      journal.noteSource(source.file, content);
    },
  });
  editSnapFiles(migration, journal);
  return warning;
}

/**
 * Removes the files of converted `toMatchFileSnapshot` calls, unless something else may use them.
 *
 * @param journals For each such file, the journals of the test files that it was replaced in.
 * @param needed The files of snapshots that stay.
 * @param sources The project's test files, and the modules that they load.
 * @returns The files that were kept.
 */
export function removeReplacedFiles(
  journals: ReadonlyMap<string, readonly Journal[]>,
  needed: ReadonlySet<string>,
  sources: readonly string[],
): string[] {
  if (journals.size === 0) return [];
  const code = sources.map(readIfThere).join("\n");
  return [...journals].flatMap(([file, owners]) => {
    if (needed.has(file) || sources.includes(file) || code.includes(basename(file))) return [file];
    try {
      if (lstatSync(file).isSymbolicLink()) return [file];
      for (const journal of owners) journal.note(file);
      removeOld(file);
      return [];
    } catch {
      return existsSync(file) ? [file] : [];
    }
  });
}
