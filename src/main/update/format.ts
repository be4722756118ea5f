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
  resolveConfig(path: string, options: object): Promise<{ plugins?: unknown[] } | null>;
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

/** The project's Prettier, set up for one file. */
interface Formatter {
  format(code: string): Promise<string>;
  readonly hasPlugins: boolean;
}

/** `undefined` if the project has no Prettier, or it would not format this file. */
async function formatterFor(
  file: string,
  roots: readonly string[],
): Promise<Formatter | undefined> {
  const prettier = await loadPrettier(file);
  if (!prettier) return undefined;
  for (const root of new Set(roots)) {
    const info = await prettier.getFileInfo(file, { ignorePath: join(root, ".prettierignore") });
    if (info.ignored || !info.inferredParser) return undefined;
  }
  const config = await prettier.resolveConfig(file, { editorconfig: true, useCache: false });
  return {
    format: async (code) => prettier.format(code, { ...config, filepath: file }),
    hasPlugins: Boolean(config?.plugins?.length),
  };
}

/** The first statements of a file: up to a line that starts another, within some 1,000 characters. */
const OPENING = /^[^]{0,1000}\n(?=(?!else\b)\w)/;

/**
 * Whether the first statements of a file prove that it is not clean, which spares formatting the rest.
 * That is a proof because Prettier, with no plugin, lays out each statement by itself.
 */
async function opensUnclean(text: string, formatter: Formatter): Promise<boolean> {
  const opening = OPENING.exec(text)?.[0].trimEnd() ?? "";
  // The cut may fall inside a comment or a template. Then the opening does not parse, and proves nothing.
  const formatted = await formatter.format(opening).catch(() => opening);
  return formatted.trimEnd() !== opening;
}

/** Loads Prettier while tests still run, by trying it on the start of a test file. */
export async function warmUpPrettier(
  file: string,
  text: string,
  roots: readonly string[],
): Promise<void> {
  const formatter = await formatterFor(file, roots);
  if (formatter) await opensUnclean(text, formatter);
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
  const formatter = await formatterFor(file, roots);
  if (!formatter) return after;
  // A plugin may need the whole file, such as one that drops unused imports.
  if (!formatter.hasPlugins && (await opensUnclean(before, formatter))) return after;
  // Our text is mostly what Prettier would write. Then it does not matter whether the file was clean.
  const formatted = await formatter.format(after);
  return formatted === after || (await formatter.format(before)) === before ? formatted : after;
}
