// What all parts of one site's rewriting share, and the printing of new text for it.
import {
  columnsOf,
  flat,
  layout,
  qualifier,
  storedStyle,
  type Place,
  type Style,
} from "../core/format/layout.js";
import { contains, type Tree } from "../core/value/tree.js";
import type { Names } from "./own-code.js";
import { SourceIndex } from "./source-index.js";
import { isTypeScript, type ts } from "./typescript.js";

/** A part of `want` that is stale, and that is the user's own code. */
export class OwnCode extends Error {
  readonly node: ts.Node;
  readonly part: Tree;

  constructor(node: ts.Node, part: Tree) {
    super("The user's own code is stale.");
    this.node = node;
    this.part = part;
  }
}

/** New text has to go on one line, and does not fit. */
export class NeedsLines extends Error {}

export interface Context extends Names {
  readonly style: Style;
  readonly lineEnding: string;
  /** The indentation of the line that the node starts on, if the edit has moved it to a new one. */
  readonly margin?: string;
  /** Throw `NeedsLines` rather than write more than one line. */
  readonly isOneLine?: boolean;
}

/** @param callee How the site spells `expect`. */
export function contextAt(
  index: SourceIndex,
  start: number,
  callee: readonly string[],
  root: string | undefined,
): Context {
  return {
    index,
    callee,
    selves: [],
    root,
    lineEnding: index.lineEndingAt(start),
    style: {
      ...storedStyle(root),
      isInline: true,
      indent: index.indent,
      quote: index.quote,
      dialect: isTypeScript(index.file.fileName) ? "ts" : "js",
      qualify: qualifier((name) => index.bindingAt(name, start) !== undefined, callee.join(".")),
    },
  };
}

export const isChanged = (tree: Tree): boolean => contains(tree, (node) => node.type === "change");

/** A value this short stays on one line, however long that line is. */
const SHORT = 48;

/** Prints a new value for a place in the file. */
export function freshText(
  tree: Tree,
  place: Place,
  { style, lineEnding, isOneLine }: Context,
): string {
  const roomOnOwnLine = style.width - columnsOf(place.margin + style.indent);
  const text =
    flat(tree, style, SHORT) ??
    layout(tree, style, isOneLine ? { ...place, column: style.width - roomOnOwnLine } : place);
  if (isOneLine && text.includes("\n")) throw new NeedsLines();
  return lineEnding === "\n" ? text : text.replaceAll("\n", lineEnding);
}

/** How much of what follows a value on its line, such as `.equal(…)`, must fit beside it. */
const MAX_TRAILING = 20;

/** The place of the text between two offsets. */
export function placeAt(start: number, end: number, { index, margin }: Context): Place {
  if (margin !== undefined) return { margin, column: columnsOf(margin), trailing: 1 };
  const rest = index.text.slice(end, end + MAX_TRAILING);
  return {
    margin: index.marginAt(start),
    column: columnsOf(index.lineBefore(start)),
    trailing: rest.search(/\s*(?:\/\/|[\r\n]|$)/),
  };
}

export const placeOf = (node: ts.Node, context: Context): Place =>
  placeAt(context.index.startOf(node), node.end, context);
