// The migration's own writes. Values and goldens are written by an ordinary update.
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { decode } from "../../print/encoding.js";
import { groupBy } from "../../value/collect.js";
import { messageOf } from "../../value/text.js";
import { realPath, refuseDependency, removeAndPrune, writeAtomically } from "../disk.js";
import { keepPrettierClean } from "../format.js";
import { breaksSyntax } from "../source/edit-source.js";
import type { Journal } from "./journal.js";
import type { Observed, Use } from "./observed.js";
import { planMigration, type Migration } from "./plan-migration.js";
import { keysOf, withoutEntries } from "./snap-file.js";

/** A test file as it was before its first run. */
export interface Original {
  readonly file: string;
  readonly bytes: Buffer;
}

function textOf({ bytes }: Original): { mark: string; text: string } {
  const { text, encoding } = decode(bytes);
  if (text === undefined || encoding !== "UTF-8")
    throw new Error(`This file is in ${encoding}, not UTF-8. Save it as UTF-8, then run again.`);
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  return { mark, text: text.slice(mark.length) };
}

const readIfThere = (file: string): string => (existsSync(file) ? readFileSync(file, "utf8") : "");

export function planFile(original: Original, runs: readonly Observed[]): Migration {
  const snapFiles = new Set(runs[0].uses.map(({ snapFile }) => snapFile));
  const storedKeys = [...snapFiles].flatMap((snapFile) => keysOf(readIfThere(snapFile)));
  return planMigration({ file: original.file, text: textOf(original).text, runs, storedKeys });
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
  const file = realPath(original.file);
  refuseDependency(file, realPath(roots[0]));
  const { mark, text } = textOf(original);
  let converted = migration.text;
  if (breaksSyntax(file, text, converted)) {
    throw new Error(
      "The converted file would not parse. This is a bug in vitest-autogold: please report it, and convert the file by hand.",
    );
  }
  let warning: string | undefined;
  try {
    converted = await keepPrettierClean(file, text, converted, roots);
  } catch (error) {
    warning = `It was not formatted, because Prettier failed: ${messageOf(error)}`;
  }
  if (!original.bytes.equals(readFileSync(file)))
    throw new Error("This file changed while the tests ran. Run the migration again.");
  journal.note(file);
  writeAtomically(file, mark + converted, true);
  journal.noteSource(file, mark + converted);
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
