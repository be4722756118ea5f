// `files()`, which reads a whole folder as one value.
import type Picomatch from "picomatch";
import { ascending } from "../core/base/collect.js";
import { addSettings, type SettingChecks } from "../core/base/settings.js";
import { messageOf, quoted, visibleLine } from "../core/base/text.js";
import { readBytes, readFolder } from "../platform/files.js";
import { lazyPackage } from "../platform/node.js";
import { hasDisk, HOST_NAME } from "../platform/host.js";
import { decode } from "../core/format/encoding.js";
import { MAX_CHARACTERS, MAX_NODES } from "../core/value/limits.js";
import { pathOfFileUrl, resolvePath } from "../platform/paths.js";

const picomatch = lazyPackage<typeof Picomatch>("picomatch");

/**
 * Which files `files` reads. Globs go by the path from the folder, with forward slashes. In either
 * list, a glob that starts with `!` makes an exception to the others.
 */
export interface FilesSettings {
  /** Only the files that match. All unless set. */
  include?: string | readonly string[];
  /** Not the files that match, nor anything in a folder that does. */
  exclude?: string | readonly string[];
}

const GLOBS = [
  'a glob such as "**/*.js", or an array of them',
  (value: unknown) => [value].flat().every((glob) => typeof glob === "string" && glob !== ""),
] as const;

const FILES_SETTINGS: SettingChecks<FilesSettings> = { include: GLOBS, exclude: GLOBS };

type PathTest = (path: string) => boolean;

/** A list of globs, split by whether they start with `!`. A part that has no globs is `undefined`. */
interface GlobList {
  readonly matches: PathTest | undefined;
  readonly isException: PathTest | undefined;
}

/** Given a list, picomatch accepts what any glob accepts, so `!a` would add all other files to it. */
function parseGlobs(globs: string | readonly string[] = []): GlobList {
  const all = [globs].flat().map((glob) => glob.replace(/(?<=[^!])\/$/, ""));
  // `!(a|b)` is a pattern of its own, not an exception.
  const isNegated = (glob: string): boolean => /^!(?!\(|$)/.test(glob);
  const testOf = (some: string[]): PathTest | undefined =>
    some.length > 0 ? picomatch()(some, { dot: true, windows: false }) : undefined;
  return {
    matches: testOf(all.filter((glob) => !isNegated(glob))),
    isException: testOf(all.filter(isNegated).map((glob) => glob.slice(1))),
  };
}

/** Whether the test holds for a path or for a folder on the way to it. */
function holdsOnWay(test: PathTest | undefined, path: string): boolean {
  const end = path.lastIndexOf("/");
  return test !== undefined && (test(path) || (end > 0 && holdsOnWay(test, path.slice(0, end))));
}

/** Decides which files are read, and which folders are worth entering. */
function selectionOf(settings: FilesSettings): Record<"file" | "folder", PathTest> {
  const [include, exclude] = [parseGlobs(settings.include), parseGlobs(settings.exclude)];
  // In a list that has only exceptions, they are exceptions to "every file".
  const isIncluded: PathTest = (path) =>
    (include.matches?.(path) ?? (settings.include === undefined || !!include.isException)) &&
    !holdsOnWay(include.isException, path);
  const isExcluded: PathTest = (path) =>
    (exclude.matches ? holdsOnWay(exclude.matches, path) : !!exclude.isException) &&
    !holdsOnWay(exclude.isException, path);
  return {
    file: (path) => isIncluded(path) && !isExcluded(path),
    // An exception may name a file inside an excluded folder.
    folder: (path) => exclude.isException !== undefined || !isExcluded(path),
  };
}

const BESIDE_THE_TEST = "For a folder beside the test, write files(`${import.meta.dirname}/out`).";

function absolutePathOf(dir: string | URL): string {
  const path = typeof dir === "string" ? dir : (dir as URL | undefined)?.href;
  if (!path) throw new TypeError('files() takes the path of a folder, or its URL: files("dist").');
  if (/^https?:\/\//.test(path)) {
    throw new TypeError(
      `files() reads the disk, but got the web address ${quoted(path)}. Under jsdom and happy-dom, Vite turns a URL that is made from import.meta.url into such an address. ${BESIDE_THE_TEST}`,
    );
  }
  return resolvePath(".", path.startsWith("file://") ? pathOfFileUrl(path) : path);
}

function contentOf(bytes: Uint8Array): string | Uint8Array {
  const { text, encoding } = decode(bytes);
  return encoding === "UTF-8" && text !== undefined && !text.includes("\0")
    ? text
    : new Uint8Array(bytes);
}

/**
 * Reads a folder into an object of sorted relative paths and their text or bytes, to use as `got`.
 * Links and empty folders are left out.
 *
 * @param dir From the current folder, as for `node:fs`.
 * @example
 * expectFile(files(outDir, { exclude: "**\/*.map" }));
 */
export function files(
  dir: string | URL,
  settings: FilesSettings = {},
): Record<string, string | Uint8Array> {
  if (!hasDisk)
    throw new Error(
      `files() cannot read a folder from ${HOST_NAME}, which has no disk. Run this test in a Node project.`,
    );
  const top = absolutePathOf(dir);
  const checked: FilesSettings = {};
  addSettings(checked, settings, FILES_SETTINGS, "files");
  const wants = selectionOf(checked);
  const refuse = (problem: string, cause?: unknown): Error =>
    new Error(`files() cannot read ${visibleLine(top)}: ${problem}`, { cause });
  const tooLarge = (name: string): Error =>
    refuse(
      `with ${quoted(name)}, it is past the limits of 200 million characters of text and 5 million other bytes. Leave some files out with \`include\` or \`exclude\`.`,
    );
  const found: [string, string | Uint8Array][] = [];
  let [characters, nodes] = [0, 0];

  function readUnder(prefix: string): void {
    for (const { name, type, size } of readFolder(resolvePath(top, prefix))) {
      const key = prefix + name;
      if (type === "folder" && wants.folder(key)) readUnder(`${key}/`);
      if (type !== "file" || !wants.file(key)) continue;
      if ((characters += size) > MAX_CHARACTERS) throw tooLarge(key);
      const content = contentOf(readBytes(resolvePath(top, key)) ?? new Uint8Array());
      if ((nodes += typeof content === "string" ? 1 : size) > MAX_NODES) throw tooLarge(key);
      found.push([key, content]);
    }
  }

  try {
    readUnder("");
  } catch (error) {
    const { code } = error as { code?: string };
    if (code === undefined) throw error;
    const isMissing = code === "ENOENT" || code === "ENOTDIR";
    throw refuse(
      isMissing
        ? `there is no such folder. A relative path starts at the current folder. ${BESIDE_THE_TEST}`
        : `${messageOf(error)}. Make that readable, or leave it out with \`exclude\`.`,
      error,
    );
  }
  return Object.fromEntries(found.sort(([a], [b]) => ascending(a, b)));
}
