// Every command rewrites a source file through this one, which decodes it, checks the new text, formats
// that text, and writes it in one step.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { decode } from "../../core/format/encoding.js";
import { realPath, refuseDependency, writeAtomically } from "./disk.js";
import type { Editor, Operations } from "./editor/editor.js";
import { formattersIn, notFormatted, type Format, type Formatter } from "./format/formatter.js";

/** A source file as it was read. */
export interface SourceFile {
  /** The file's path, with links resolved. */
  readonly file: string;
  readonly bytes: Buffer;
  /** The byte-order mark, which is put back when the file is written. */
  readonly mark: "\ufeff" | "";
  /** With no byte-order mark. */
  readonly text: string;
}

export const CHANGED =
  "This file changed while the tests ran, so it was left as it is now. Run the command again.";

/** @throws If the file is not UTF-8: writing it back would change bytes outside the edit. */
export function decodeSource(file: string, bytes: Buffer): SourceFile {
  const { text, encoding } = decode(bytes);
  if (text === undefined || encoding !== "UTF-8") {
    throw new Error(
      `This file is in ${encoding}, not UTF-8, so it was left alone. Save it as UTF-8, then run again.`,
    );
  }
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  return { file, bytes, mark, text: text.slice(mark.length) };
}

/** The settings and services that `rewriteSource` needs from its caller. */
export interface Rewriting {
  /** The root of the run. */
  readonly root: string;
  readonly format?: Format;
  /** The earlier text by which to judge whether the file was clean, if not `source.text`. */
  readonly formatted?: string;
  /** How the file spells `expect`, whose new blocks are indented again after formatting. */
  readonly callees?: readonly string[];
  /** The editor's thread, or its functions themselves if the caller has loaded the compiler. */
  readonly editor: Editor | Pick<Operations, "findDamage" | "alignBlocks">;
  /** Called with the final content when all checks have passed, just before it is written. */
  beforeWrite?(content: string): void;
}

/** A formatter's result, with its blocks aligned. @throws If it is no code, or has changed a value. */
async function finishFormatting(
  formatter: Formatter,
  [edited, formatted]: [string, string],
  { file, text: before }: SourceFile,
  { editor, callees = [], ...how }: Rewriting,
): Promise<string> {
  const aligned = /\.(?:text|markup)`/.test(formatted)
    ? await editor.alignBlocks(file, how.formatted ?? before, formatted, callees)
    : formatted;
  const text = aligned === formatted ? aligned : await formatter.format(aligned, file);
  if (!text?.trim()) throw new Error("it returned no code");
  const damage = await editor.findDamage(file, edited, text, { keepsValues: true });
  if (damage) throw new Error(`its result ${damage}`);
  return text;
}

/**
 * The text after the formatter under which the file was clean; or as it was, with a warning, if that
 * fails. Formatters whose configs are equally near are all tried, and none beyond them.
 */
async function keepClean(
  source: SourceFile,
  edited: string,
  how: Rewriting,
): Promise<[text: string, warning?: string]> {
  const { file } = source;
  const before = how.formatted ?? source.text;
  let nearest = Infinity;
  for (const formatter of formattersIn(dirname(file), how.format)) {
    if (formatter.distance > nearest) break;
    try {
      const mayBeClean = await formatter.mayBeClean(before, file);
      const formatted = mayBeClean ? await formatter.format(edited, file) : edited;
      if (formatted === undefined) continue;
      nearest = formatter.distance;
      // Our text is mostly what a formatter would write. Then it does not matter whether the file was clean.
      if (formatted !== edited && (await formatter.isClean(before, file)))
        return [await finishFormatting(formatter, [edited, formatted], source, how)];
    } catch (error) {
      return [edited, notFormatted(formatter, error)];
    }
  }
  return [edited];
}

export interface PreparedRewrite {
  /** The whole new content of the file. */
  readonly content: string;
  /** Writes it in one step, and gives a warning if there is one. If this throws, the file is as it was. */
  write(): string | undefined;
}

/** Checks and formats a file's new text, which may be done before it is known whether to write it. */
export async function prepareRewrite(
  source: SourceFile,
  edited: string,
  how: Rewriting,
): Promise<PreparedRewrite> {
  const { file, bytes, mark, text } = source;
  refuseDependency(file, realPath(how.root));
  if (await how.editor.findDamage(file, text, edited)) {
    throw new Error(
      "The edited file would not parse, so it was left alone. This is a bug in vitest-autogold: please report it, with this file, the diff of a plain run, and your versions of Vitest and vitest-autogold. Make the change by hand.",
    );
  }
  const [final, warning] = await keepClean(source, edited, how);
  const content = mark + final;
  function write(): string | undefined {
    if (!bytes.equals(readFileSync(file))) throw new Error(CHANGED);
    how.beforeWrite?.(content);
    writeAtomically(file, content, true);
    return warning;
  }
  return { content, write };
}

/** Prepares a file's new text and writes it. Resolves to a warning, if there is one. */
export async function rewriteSource(
  source: SourceFile,
  edited: string,
  how: Rewriting,
): Promise<string | undefined> {
  return (await prepareRewrite(source, edited, how)).write();
}
