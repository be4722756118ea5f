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
  const prettier = await loadPrettier(file);
  if (!prettier) return after;
  for (const root of new Set(roots)) {
    const info = await prettier.getFileInfo(file, { ignorePath: join(root, ".prettierignore") });
    if (info.ignored || !info.inferredParser) return after;
  }
  const options = {
    ...(await prettier.resolveConfig(file, { editorconfig: true, useCache: false })),
    filepath: file,
  };
  const wasClean = (await prettier.format(before, options)) === before;
  return wasClean ? prettier.format(after, options) : after;
}
