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

let checkedEarly: { file: string; text: string; isClean: boolean } | undefined;

/** Loads Prettier, and finds out whether a file is clean, while the file's tests still run. */
export async function checkPrettierEarly(
  file: string,
  text: string,
  roots: readonly string[],
): Promise<void> {
  checkedEarly = undefined;
  const format = await formatterFor(file, roots);
  if (format) checkedEarly = { file, text, isClean: (await format(text)) === text };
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
  const known = checkedEarly?.file === file && checkedEarly.text === before && checkedEarly;
  const format = known && !known.isClean ? undefined : await formatterFor(file, roots);
  if (!format) return after;
  // Our text is mostly what Prettier would write. Then it does not matter whether the file was clean.
  const formatted = await format(after);
  return formatted === after || known || (await format(before)) === before ? formatted : after;
}
