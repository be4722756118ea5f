import type Picomatch from "picomatch";
import { ascending } from "../core/base/collect.js";
import { addSettings, type SettingChecks } from "../core/base/settings.js";
import { messageOf, quoted, visibleLine } from "../core/base/text.js";
import { pathOfFileUrl, readBytes, readFolder, resolvePath } from "../platform/files.js";
import { lazyPackage } from "../platform/node.js";
import { browserHost } from "../platform/browser-host.js";
import { decode } from "../core/format/encoding.js";
import { MAX_CHARACTERS, MAX_NODES } from "../core/value/limits.js";

const picomatch = lazyPackage<typeof Picomatch>("picomatch");

/** Which files `files` reads. Globs go by the path from the folder, with forward slashes. */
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

function globTest(globs: FilesSettings["include"], otherwise: boolean): (path: string) => boolean {
  return globs === undefined
    ? () => otherwise
    : picomatch()([globs].flat(), { dot: true, windows: false });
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
  if (browserHost)
    throw new Error(
      "files() cannot read a folder from a browser. Run this test in a Node project, or read the folder in a command of your own.",
    );
  const path = typeof dir === "string" ? dir : (dir as URL | undefined)?.href;
  if (!path) throw new TypeError('files() takes the path of a folder, or its URL: files("dist").');
  const top = resolvePath(".", path.startsWith("file://") ? pathOfFileUrl(path) : path);
  const checked: FilesSettings = {};
  addSettings(checked, settings, FILES_SETTINGS, "files");
  const [isIncluded, isExcluded] = [
    globTest(checked.include, true),
    globTest(checked.exclude, false),
  ];
  const refuse = (problem: string, cause?: unknown): Error =>
    new Error(`files() cannot read ${visibleLine(top)}: ${problem}`, { cause });
  const tooLarge = (name: string): Error =>
    refuse(
      `with ${quoted(name)}, it is past the limits of 200 million characters of text and 5 million other bytes. Leave some files out with \`include\` or \`exclude\`.`,
    );
  const found: [string, string | Uint8Array][] = [];
  let [characters, nodes] = [0, 0];

  function visit(prefix: string): void {
    for (const { name, type, size } of readFolder(resolvePath(top, prefix))) {
      const key = prefix + name;
      if (isExcluded(key)) continue;
      if (type === "folder") visit(`${key}/`);
      if (type !== "file" || !isIncluded(key)) continue;
      if ((characters += size) > MAX_CHARACTERS) throw tooLarge(key);
      const content = contentOf(readBytes(resolvePath(top, key)) ?? new Uint8Array());
      if ((nodes += typeof content === "string" ? 1 : size) > MAX_NODES) throw tooLarge(key);
      found.push([key, content]);
    }
  }

  try {
    visit("");
  } catch (error) {
    const { code } = error as { code?: string };
    if (code === undefined) throw error;
    const isMissing = code === "ENOENT" || code === "ENOTDIR";
    throw refuse(
      isMissing
        ? 'there is no such folder. A relative path starts at the current folder; for one beside the test, use new URL("./out", import.meta.url).'
        : `${messageOf(error)}. Make that readable, or leave it out with \`exclude\`.`,
      error,
    );
  }
  return Object.fromEntries(found.sort(([a], [b]) => ascending(a, b)));
}
