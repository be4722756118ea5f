// Every command rewrites a source file through this one, which decodes it, checks the new text, formats
// that text, and writes it in one step.
import { readFileSync } from "node:fs";
import { messageOf } from "../../core/base/text.js";
import { decode } from "../../core/format/encoding.js";
import { realPath, refuseDependency, writeAtomically } from "./disk.js";
import type { Editor, Operations } from "./editor/editor.js";
import { keepPrettierClean, type Format } from "./format.js";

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
  /** The root of the run, then those of the projects that ran the file. */
  readonly roots: readonly string[];
  readonly format?: Format;
  /** The earlier text by which to judge whether the file was clean under Prettier, if not `source.text`. */
  readonly formatted?: string;
  /** The names of the calls that hold new values, which formatting must not change. */
  readonly callees?: readonly string[];
  /** The editor's thread, or its functions themselves if the caller has loaded the compiler. */
  readonly editor: Editor | Pick<Operations, "findDamage" | "alignBlocks">;
  /** Called with the final content when all checks have passed, just before it is written. */
  beforeWrite?(content: string): void;
}

/** The text after the formatter; or as it was, with a warning, if the formatter fails. */
async function formatted(
  source: SourceFile,
  edited: string,
  how: Rewriting,
): Promise<[string, string?]> {
  const { file } = source;
  const { format, roots, callees = [], editor } = how;
  const prettier = "keepPrettierClean" in editor ? editor.keepPrettierClean : keepPrettierClean;
  async function formatOnce(code: string): Promise<string> {
    const text: unknown = await (format
      ? format(code, file)
      : prettier(file, how.formatted ?? source.text, code, roots));
    if (text === code) return code;
    if (typeof text !== "string" || text.trim() === "") throw new Error("it returned no code");
    const damage = await editor.findDamage(file, code, text, callees);
    if (damage) throw new Error(`its result ${damage}`);
    return text;
  }
  try {
    const text = await formatOnce(edited);
    const mayHaveMovedBlocks = text !== edited && /\.(?:text|markup)`/.test(text);
    const aligned = mayHaveMovedBlocks
      ? await editor.alignBlocks(file, how.formatted ?? source.text, text, callees)
      : text;
    return [aligned === text ? text : await formatOnce(aligned)];
  } catch (error) {
    const formatter = format ? "the format option" : "Prettier";
    return [edited, `Updated, but not formatted, because ${formatter} failed: ${messageOf(error)}`];
  }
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
  refuseDependency(file, realPath(how.roots[0]));
  if (await how.editor.findDamage(file, text, edited, [])) {
    throw new Error(
      "The edited file would not parse, so it was left alone. This is a bug in vitest-autogold: please report it, and make the change by hand.",
    );
  }
  const [final, warning] = await formatted(source, edited, how);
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
