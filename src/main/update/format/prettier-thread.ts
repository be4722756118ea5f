// The entry point of Prettier's thread. There it loads while tests run, and can be stopped if it hangs.
import { pathToFileURL } from "node:url";
import { answerWith } from "../thread.js";
import type { Installation } from "./tools.js";

/** The part of Prettier's API that is used. Versions 2 and 3 both have it. */
interface Prettier {
  readonly version: string;
  getFileInfo(
    path: string,
    options: object,
  ): Promise<{ ignored: boolean; inferredParser: string | null }>;
  resolveConfig(path: string, options: object): Promise<{ plugins?: unknown[] } | null>;
  format(code: string, options: object): string | Promise<string>;
}

/** The first statements of a file: up to a line that starts another, within some 1,000 characters. */
const OPENING = /^[^]{0,1000}\n(?=(?!else\b)\w)/;

/** Prettier, set up for one file; `undefined` if it would not format that file. */
async function setUp(
  { entry, folder, ignoreFiles }: Installation,
  file: string,
): Promise<{ format(code: string): Promise<string>; mayHavePlugins: boolean } | undefined> {
  // Prettier looks for plugins from the current folder, and a thread cannot change that.
  process.cwd = () => folder;
  const module = (await import(pathToFileURL(entry).href)) as Prettier & { default?: Prettier };
  const prettier = module.default ?? module;
  // Version 2 loads the plugins that are installed without being asked, and does not read .gitignore.
  const isOld = parseInt(prettier.version) < 3;
  const ignorePath = isOld ? ignoreFiles.prettier : Object.values(ignoreFiles);
  const info = await prettier.getFileInfo(file, { ignorePath });
  if (info.ignored || !info.inferredParser) return undefined;
  const config = await prettier.resolveConfig(file, { editorconfig: true, useCache: false });
  return {
    format: async (code) => prettier.format(code, { ...config, filepath: file }),
    mayHavePlugins: isOld || Boolean(config?.plugins?.length),
  };
}

async function format(installation: Installation, file: string, code: string): Promise<string> {
  return (await setUp(installation, file))?.format(code) ?? code;
}

/**
 * Whether the first statements of a file prove that it is not clean, which spares formatting the rest.
 * That is a proof because Prettier lays out each statement by itself. A plugin may need the whole
 * file, such as one that drops unused imports.
 */
async function opensUnclean(
  installation: Installation,
  file: string,
  text: string,
): Promise<boolean> {
  const prettier = await setUp(installation, file);
  if (!prettier) return false;
  const opening = OPENING.exec(text)?.[0].trimEnd() ?? "";
  // The cut may fall inside a comment or a template. Then the opening does not parse, and proves nothing.
  const formatted = await prettier.format(opening).catch(() => opening);
  return !prettier.mayHavePlugins && formatted.trimEnd() !== opening;
}

answerWith({ format, opensUnclean });
