// Chooses the formatter for a file, so that what we write passes the project's format check.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ascending } from "../../../core/base/collect.js";
import { messageOf } from "../../../core/base/text.js";
import { foldersFrom, namesIn } from "../folders.js";
import { resolveFrom, TOOLS, type Installation, type Job, type Tool } from "./tools.js";

/** Formats a source file or a JSON golden that an update has changed. */
export type Format = (code: string, path: string) => string | Promise<string>;

/** A tool or the `format` option, set up for one folder. Each method rejects if it takes too long. */
export interface Formatter {
  readonly name: string;
  /** `undefined` if formatting is turned off in its config. */
  format(code: string, file: string): Promise<string | undefined>;
  /** False if a quick look proves that the text is not clean. */
  mayBeClean(text: string, file: string): Promise<boolean>;
  isClean(text: string, file: string): Promise<boolean>;
  readonly formatInPlace?: (files: readonly string[]) => Promise<unknown>;
  /** How many folders up its config is; `Infinity` if it has none. */
  readonly distance: number;
}

const TIME_LIMIT_MS = 30_000;

/** When each formatter last hung. The other files of that run do not wait for it again. */
const hungAt = new Map<Tool | Format, number>();
let queue: Promise<unknown> = Promise.resolve();

/** Calls are made one at a time, so that the limit counts no time that is spent waiting for another. */
function withTimeLimit<T>(
  who: Tool | Format,
  work: (signal: AbortSignal) => T | Promise<T>,
): Promise<T> {
  const result = queue.then(async () => {
    const tooLong = new Error(`it gave no answer in ${TIME_LIMIT_MS / 1000} seconds`);
    if (Date.now() - (hungAt.get(who) ?? 0) < TIME_LIMIT_MS) throw tooLong;
    const stop = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const limit = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        hungAt.set(who, Date.now());
        reject(tooLong);
        stop.abort();
      }, TIME_LIMIT_MS);
    });
    try {
      return await Promise.race([work(stop.signal), limit]);
    } finally {
      clearTimeout(timer);
    }
  });
  queue = result.catch(() => {});
  return result;
}

interface Folder {
  readonly path: string;
  readonly names: readonly string[];
}

function hasConfig({ configFile, configKey }: Tool, { path, names }: Folder): boolean {
  if (names.some((name) => configFile.test(name))) return true;
  if (!configKey || !names.includes("package.json")) return false;
  try {
    return configKey in JSON.parse(readFileSync(join(path, "package.json"), "utf8").trim());
  } catch {
    return false;
  }
}

function formatterOf(tool: Tool, entry: string, folders: Folder[]): Formatter {
  const nearest = (name: string): string | undefined => {
    const folder = folders.find(({ names }) => names.includes(name));
    return folder && join(folder.path, name);
  };
  const at = folders.findIndex((folder) => hasConfig(tool, folder));
  const home = folders.find(({ names }, i) => i === at || names.includes("package.json"));
  const installation: Installation = {
    entry,
    folder: (home ?? folders[0]).path,
    ignoreFiles: { prettier: nearest(".prettierignore"), git: nearest(".gitignore") },
  };
  const call = <T>(work: (job: Job) => T | Promise<T>): Promise<T> =>
    withTimeLimit(tool, (signal) => work({ ...installation, signal }));
  const { name, formatInPlace, opensUnclean } = tool;
  const format: Formatter["format"] = (code, file) => call((job) => tool.format(job, file, code));
  return {
    name,
    format,
    mayBeClean: async (text, file) => !(await call((job) => opensUnclean?.(job, file, text))),
    isClean: async (text, file) => (await format(text, file)) === text,
    formatInPlace: formatInPlace && ((files) => call((job) => formatInPlace(job, files))),
    distance: at < 0 ? Infinity : at,
  };
}

/** The option gets every file: only its author knows whether it should leave one alone. */
function formatterOfOption(option: Format): Formatter {
  const always = (): Promise<boolean> => Promise.resolve(true);
  async function format(code: string, file: string): Promise<string> {
    const text: unknown = await withTimeLimit(option, () => option(code, file));
    return typeof text === "string" ? text : "";
  }
  return { name: "the format option", format, mayBeClean: always, isClean: always, distance: 0 };
}

/** The formatters that may be those of a folder's files. The one with the nearest config is first, and those with none last. */
export function formattersIn(folder: string, option: Format | undefined): Formatter[] {
  if (option) return [formatterOfOption(option)];
  let folders: Folder[] | undefined;
  return TOOLS.flatMap((tool) => {
    const entry = resolveFrom(join(folder, "package.json"), tool.module);
    if (!entry) return [];
    folders ??= foldersFrom(folder).map((path) => ({ path, names: namesIn(path) }));
    return formatterOf(tool, entry, folders);
  }).sort((a, b) => ascending(a.distance, b.distance));
}

export const notFormatted = ({ name }: Formatter, error: unknown): string =>
  `Updated, but not formatted, because ${name} failed: ${messageOf(error)}`;

/** Loads Prettier while tests still run, by trying it on the start of a test file. */
export function warmUpFormatter(file: string, text: string, option: Format | undefined): void {
  // If it also fails on the edited file, the summary says so.
  formattersIn(dirname(file), option)[0]
    ?.mayBeClean(text, file)
    .catch(() => {});
}
