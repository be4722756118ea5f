// Spells strings: in quotes, as a template, or as a block of lines.
import { sharedIndent } from "../base/text-block.js";
import { escapeCharacter } from "../base/escapes.js";
import { CONTROL_SEQUENCE } from "../base/terminal-codes.js";
import { quoted, templateBody } from "../base/text.js";
import { KIND_FAMILIES } from "../value/kinds/index.js";
import {
  holdsPlaceholder,
  parsePattern,
  placeholderSource,
  type Placeholder,
} from "../value/placeholders/some.js";
import { pathAfterRoot } from "../value/project-path.js";
import type { Style } from "./style.js";

/** The template tags that take a block of lines, each with the way to split its text into lines. */
export const BLOCK_TAGS: ReadonlyMap<string, (text: string, room: number) => string[]> = new Map([
  ["expect.text", (text) => text.split("\n")],
  ...KIND_FAMILIES.flatMap(({ blockTags = {} }) => Object.entries(blockTags)),
]);

/** Vitest replaces this wherever a test file's text has it, in a string or a pattern too. */
export const IN_SOURCE_MARK: RegExp = /(?<=import\.meta)\.(?=vitest)/g;

const guarded = (literal: string, { isInline }: Style): string =>
  isInline ? literal.replace(IN_SOURCE_MARK, escapeCharacter) : literal;

/** Splits a text where it holds a folder's path. For `/app`, that is in `/app/a.ts` but not in `/apple`. */
export function splitAtFolder(text: string, folder: string | undefined): string[] {
  if (folder === undefined || !text.includes(folder)) return [text];
  const literal = folder.replace(
    /[^\w]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return text.split(
    new RegExp(String.raw`(?:(?<![\w.-])|(?<=/@fs|${CONTROL_SEQUENCE}))${literal}(?![\w-]|\.\w)`),
  );
}

function placeholderCall(placeholder: Placeholder, { qualify, quote }: Style): string {
  const source = placeholderSource(placeholder, quote);
  return qualify?.(source) ?? source;
}

/** A piece of a string: text as it is, or the code that gives it. */
type Piece = string | { readonly code: string };

/** A text with `expect.path(…)` in place of each path under the root, and `expect.root` in place of the root alone. */
function piecesAroundRoot(text: string, style: Style): Piece[] {
  const { root, quote, qualify } = style;
  const parts = splitAtFolder(text, root);
  return parts.flatMap((part, i): Piece[] => {
    if (i === 0 || root === undefined) return [part];
    const found = pathAfterRoot(root, parts[i - 1], part);
    const code = found
      ? `expect.path(${guarded(quoted(found.path, quote), style)})`
      : "expect.root";
    return [{ code: qualify?.(code) ?? code }, found?.rest ?? part];
  });
}

function piecesOf(text: string, style: Style): Piece[] {
  const { literals, placeholders } = parsePattern(text);
  return literals.flatMap((literal, i) => [
    ...(i > 0 ? [{ code: placeholderCall(placeholders[i - 1], style) }] : []),
    ...piecesAroundRoot(literal, style),
  ]);
}

/** A template's inside, with a `${…}` for each path under the root and for each placeholder. */
function bodyOf(text: string, style: Style, escape = templateBody): string {
  if (!needsTemplate(text, style)) return guarded(escape(text), style);
  return piecesOf(text, style)
    .map((piece) =>
      typeof piece === "string" ? guarded(escape(piece), style) : `\${${piece.code}}`,
    )
    .join("");
}

export const holdsRoot = (text: string, { root }: Style): boolean =>
  root !== undefined && splitAtFolder(text, root).length > 1;

/** Whether a string is written with `${…}` in it, so that quotes will not do. */
export const needsTemplate = (text: string, style: Style): boolean =>
  holdsPlaceholder(text) || holdsRoot(text, style);

/** A string on one line. */
export function lineLiteral(text: string, style: Style): string {
  if (!needsTemplate(text, style)) return guarded(quoted(text, style.quote), style);
  const [first, ...others] = piecesOf(text, style).filter((piece) => piece !== "");
  if (typeof first !== "string" && others.length === 0) return first.code;
  return `\`${bodyOf(text, style).replaceAll("\n", "\\n")}\``;
}

export const templateLiteral = (text: string, style: Style): string => `\`${bodyOf(text, style)}\``;

/** One line of a block. Tabs stay tabs, but a final space or tab is escaped, because editors trim it. */
function blockLine(line: string, style: Style): string {
  const escape = (part: string): string =>
    style.blocks === "shown" ? templateBody(part) : part.split("\t").map(templateBody).join("\t");
  return bodyOf(line, style, escape).replace(/[ \t]$/, escapeCharacter);
}

/** If every line is indented, one escape keeps that indentation from being taken for the block's. */
function anchored(lines: readonly string[]): readonly string[] {
  if (sharedIndent(lines) === "") return lines;
  const first = lines.findIndex((line) => line !== "");
  return lines.with(first, lines[first].replace(/^[ \t]/, escapeCharacter));
}

/** The backticks and all between them. */
export function blockLiteral(
  lines: readonly string[],
  margin: string,
  closingMargin: string,
): string {
  const body = anchored(lines).map((line) => (line === "" ? "\n" : `\n${margin}${line}`));
  return `\`${body.join("")}\n${closingMargin}\``;
}

/** The escaped lines of a block. Markup is laid out to fit `room` columns. */
export function linesOfBlock(tag: string, text: string, style: Style, room: number): string[] {
  const lines = BLOCK_TAGS.get(tag)?.(text, room) ?? [text];
  return lines.map((line) => blockLine(line, style));
}
