// Adds an item to a list in source text, or takes one out, in the list's own layout.
//
// ts-morph has methods for this, but they change more than the item. Its `remove()` drops the trailing
// comma and comments such as `/** @vitest-environment jsdom */`, and its `addElement()` and
// `addNamedImport()` indent the neighbours anew. So we read with ts-morph, and edit with splices.
import type { SourceIndex } from "../../syntax/source-index.js";
import type { Splice } from "../../syntax/splice.js";
import type { ts } from "../../syntax/typescript.js";

export const insertAt = (offset: number, text: string): Splice => ({
  start: offset,
  end: offset,
  text,
});

/** The text between two items: a new line if `item` has its line to itself, and otherwise a space. */
export function gapBefore(item: ts.Node, syntax: SourceIndex): string {
  const start = syntax.startOf(item);
  const startsLine = syntax.lineBefore(start).trim() === "";
  return startsLine ? syntax.lineEndingAt(start) + syntax.marginAt(start) : " ";
}

/** The new item goes above the comments of the first, which are about that one. */
export function addFirst(text: string, items: ts.NodeArray<ts.Node>, syntax: SourceIndex): Splice {
  const isInBrackets = syntax.text[items.pos - 1] === "[";
  if (items.length === 0) return insertAt(items.pos, isInBrackets ? text : ` ${text} `);
  const gap = gapBefore(items[0], syntax);
  return insertAt(items.pos, isInBrackets && gap === " " ? `${text}, ` : `${gap}${text},`);
}

export const addBefore = (text: string, item: ts.Node, syntax: SourceIndex): Splice =>
  insertAt(syntax.startOf(item), `${text},${gapBefore(item, syntax)}`);

/** A comment at the end of the last item's line stays with that item. */
export function addLast(text: string, items: ts.NodeArray<ts.Node>, syntax: SourceIndex): Splice {
  const last = items.at(-1);
  if (!last) return addFirst(text, items, syntax);
  const gap = gapBefore(last, syntax);
  const [commaAndComment] = /^,[ \t]*\/\/.*/.exec(syntax.text.slice(last.end)) ?? [];
  return commaAndComment && gap !== " "
    ? insertAt(last.end + commaAndComment.length, `${gap}${text},`)
    : insertAt(last.end, `,${gap}${text}`);
}

/** Takes one of several items out, with its comma. Comments stay. */
export function removeItem(item: ts.Node, items: readonly ts.Node[], syntax: SourceIndex): Splice {
  const { text } = syntax;
  const [start, at] = [syntax.startOf(item), items.indexOf(item)];
  const previous = items[at - 1] as ts.Node | undefined;
  if (previous && at === items.length - 1 && /^\s*,\s*$/.test(text.slice(previous.end, start)))
    return { start: previous.end, end: item.end, text: "" };
  const comma = /^(\s*(?:\/\*[^]*?\*\/\s*)*),\s*/.exec(text.slice(item.end));
  return { start, end: item.end + (comma?.[0].length ?? 0), text: comma?.[1].trimStart() ?? "" };
}
