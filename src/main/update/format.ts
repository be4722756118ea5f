// Keeps an edited file clean under the project's own Prettier, so that an update does not fail the
// project's format check. Prettier is not our dependency: it is loaded from beside the edited file.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** Formats a source file after an update has edited it. */
export type Format = (code: string, path: string) => string | Promise<string>;

/** The part of Prettier's API that is used. Versions 2 and 3 both have it. */
interface Prettier {
  getFileInfo(
    path: string,
    options: object,
  ): Promise<{ ignored: boolean; inferredParser: string | null }>;
  resolveConfig(path: string, options: object): Promise<object | null>;
  format(code: string, options: object): string | Promise<string>;
}

async function loadPrettier(file: string): Promise<Prettier | undefined> {
  let entry: string;
  try {
    entry = createRequire(file).resolve("prettier");
  } catch {
    return undefined;
  }
  const module = (await import(pathToFileURL(entry).href)) as Prettier & { default?: Prettier };
  return module.default ?? module;
}

/** Formats text as the project's Prettier would format this file; `undefined` if it would not. */
async function formatterFor(
  file: string,
  roots: readonly string[],
): Promise<((code: string) => Promise<string>) | undefined> {
  const prettier = await loadPrettier(file);
  if (!prettier) return undefined;
  for (const root of new Set(roots)) {
    const info = await prettier.getFileInfo(file, { ignorePath: join(root, ".prettierignore") });
    if (info.ignored || !info.inferredParser) return undefined;
  }
  const config = await prettier.resolveConfig(file, { editorconfig: true, useCache: false });
  return async (code) => prettier.format(code, { ...config, filepath: file });
}

/** The first statements of a file: up to a line that starts with a word, within some 4,000 characters. */
const OPENING = /^[^]{0,4000}\n(?=\w)/;

/** A guess, which only decides in what order `keepPrettierClean` does its work. */
let doTestsSeemUnclean = false;

/** Loads Prettier while tests still run, by trying it on the start of a test file. */
export async function warmUpPrettier(
  file: string,
  text: string,
  roots: readonly string[],
): Promise<void> {
  const format = await formatterFor(file, roots);
  const opening = OPENING.exec(text)?.[0].trimEnd() ?? "";
  doTestsSeemUnclean = format !== undefined && (await format(opening)).trimEnd() !== opening;
}

/**
 * Runs the project's own Prettier, if it has one and the file was clean under it before the edit.
 *
 * @param roots The folders whose `.prettierignore` counts.
 */
export async function keepPrettierClean(
  file: string,
  before: string,
  after: string,
  roots: readonly string[],
): Promise<string> {
  const format = await formatterFor(file, roots);
  if (!format) return after;
  const wasClean = async (): Promise<boolean> => (await format(before)) === before;
  if (doTestsSeemUnclean) return (await wasClean()) ? format(after) : after;
  // Our text is mostly what Prettier would write. Then it does not matter whether the file was clean.
  const formatted = await format(after);
  return formatted === after || (await wasClean()) ? formatted : after;
}
