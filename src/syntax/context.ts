// The state that the functions of rewrite*.ts share while they edit one expected value, and the
// printing of new text in the style of the file around it.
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
import type { LocalTimes } from "../protocol/local-times.js";
import { withLocalDates } from "./local-dates.js";
import type { SiteNames } from "./own-code.js";
import type { SourceIndex } from "./source-index.js";
import { namedValuesOf } from "./types/named-values.js";
import { isTypeScript, type ts } from "./typescript.js";

/** Thrown when an edit would overwrite `node`, which is the user's own code. `part` is its difference. */
export class OwnCode extends Error {
  readonly node: ts.Node;
  readonly part: Tree;

  constructor(node: ts.Node, part: Tree) {
    super("The user's own code is stale.");
    this.node = node;
    this.part = part;
  }
}

/** Thrown under `isOneLine` when new text does not fit. The caller then tries again with line breaks. */
export class NeedsLines extends Error {}

export interface EditContext extends SiteNames {
  readonly style: Style;
  readonly lineEnding: string;
  /** The indentation of the line that the node starts on, if the edit has moved it to a new one. */
  readonly margin?: string;
  /** Throw `NeedsLines` rather than write more than one line. */
  readonly isOneLine?: boolean;
  /** The compiler checks the expected value against a type. */
  readonly hasDeclaredType?: boolean;
  /** The dates in the difference, as the test's time zone has them. */
  readonly localTimes?: LocalTimes;
  /** Write new dates in local time, because the expected value writes all its dates so. */
  readonly writesLocalDates?: boolean;
  /**
   * Offered each stale name, such as `expected` or `row.want`. It gives the text to put there, which
   * is the same name if it has edited the literal that the name stands for; `undefined` if it has no edit.
   */
  readonly editName?: (name: ts.Expression, part: Tree, context: EditContext) => string | undefined;
}

/**
 * The context for an edit that starts at an offset in the file.
 *
 * @param callee How the site spells `expect`.
 * @param root The path that `expect.root` stands for.
 */
export function contextAt(
  index: SourceIndex,
  start: number,
  callee: readonly string[],
  root: string | undefined,
): EditContext {
  return {
    index,
    callee,
    selves: [],
    named: namedValuesOf(index),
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
  value: Tree,
  place: Place,
  { style, lineEnding, isOneLine, localTimes, writesLocalDates }: EditContext,
): string {
  const tree = localTimes && writesLocalDates ? withLocalDates(value, localTimes) : value;
  const roomOnOwnLine = style.width - columnsOf(place.margin + style.indent);
  const text =
    flat(tree, style, SHORT) ??
    layout(tree, style, isOneLine ? { ...place, column: style.width - roomOnOwnLine } : place);
  if (isOneLine && text.includes("\n")) throw new NeedsLines();
  return lineEnding === "\n" ? text : text.replaceAll("\n", lineEnding);
}

/** How much of what follows a value on its line, such as `.equal(…)`, must fit beside it. */
const MAX_TRAILING = 20;

/** The margin and the room for new text that replaces the range between two offsets. */
export function placeAt(start: number, end: number, { index, margin }: EditContext): Place {
  if (margin !== undefined) return { margin, column: columnsOf(margin), trailing: 1 };
  const rest = index.text.slice(end, end + MAX_TRAILING);
  return {
    margin: index.marginAt(start),
    column: columnsOf(index.lineBefore(start)),
    trailing: rest.search(/\s*(?:\/\/|[\r\n]|$)/),
  };
}

export const placeOfNode = (node: ts.Node, context: EditContext): Place =>
  placeAt(context.index.startOf(node), node.end, context);
