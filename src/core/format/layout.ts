// Lays a tree out as source text, much as Prettier would.
import { freshName, isIdentifier, isIndex, isMultiLine, quoted } from "../base/text.js";
import { constructedRegExp } from "../value/kinds/scalars.js";
import { NARROW_IT } from "../value/limits.js";
import { PrintError } from "../value/path.js";
import {
  is,
  isHole,
  isNode,
  type Call,
  type Cyclic,
  type Fields,
  type Node,
  type Tree,
} from "../value/tree.js";
import { mapBrackets } from "./mixed-map.js";
import {
  BLOCK_TAGS,
  blockLiteral,
  needsTemplate,
  IN_SOURCE_MARK,
  lineLiteral,
  linesOfBlock,
  templateLiteral,
} from "./strings.js";
import { DEFAULT_STYLE, type Style } from "./style.js";

export { DEFAULT_STYLE, storedStyle, type Style } from "./style.js";

/** Where on a line text starts. */
export interface Place {
  /** The indentation of the line. */
  readonly margin: string;
  readonly column: number;
  /** How many characters must follow on the last line. */
  readonly trailing: number;
}

/** A `qualify` for a scope that shadows some globals, and that may have its own name for `expect`. */
export function qualifier(
  isShadowed: (name: string) => boolean,
  expectName = "expect",
): (code: string) => string {
  return (code) =>
    code.replace(/^(new |-)?([\w$]+)/, (_, start: string = "", root: string) => {
      if (root === "expect") return start + expectName;
      return isShadowed(root) ? `${start}globalThis.${root}` : start + root;
    });
}

export function columnsOf(text: string): number {
  return text.includes("\t") ? text.replaceAll("\t", "    ").length : text.length;
}

/** The text before and after a call's arguments. */
export function callBrackets(tree: Call, style: Style): [open: string, close: string] {
  const callee = style.qualify?.(tree.callee) ?? tree.callee;
  if (tree.callee !== "new Map") return [`${callee}(`, tree.member ? `).${tree.member}` : ")"];
  const [open, close] = mapBrackets(tree, style.dialect, style.qualify?.("Object"));
  return [callee + open, close];
}

export function keyText(key: string | Node, style: Style): string {
  if (typeof key !== "string") return `[${flat(key, style, Infinity) ?? layout(key, style)}]`;
  // Any other spelling of this key would set the prototype.
  if (key === "__proto__") return `[${quoted(key, style.quote)}]`;
  if (needsTemplate(key, style)) return `[${lineLiteral(key, style)}]`;
  return isIdentifier(key) || isIndex(key) ? key : lineLiteral(key, style);
}

/** The style inside an `expect.cyclic`, and the text before and after its body. */
export function enterCyclic(
  { depth, body }: Cyclic,
  style: Style,
): [Style, open: string, close: string] {
  const callee = style.qualify?.("expect.cyclic") ?? "expect.cyclic";
  const taken = new Set(style.selves?.values()).add(callee.split(".")[0]);
  const self = freshName("self", (name) => taken.has(name));
  const selves = new Map(style.selves).set(depth, self);
  const [open, close] = is(body, "fields") ? ["(", "))"] : ["", ")"];
  return [{ ...style, selves }, `${callee}((${self}) => ${open}`, close];
}

function flatParts(
  parts: readonly Tree[],
  keys: Fields["keys"] | undefined,
  style: Style,
  room: number,
): string | undefined {
  if (parts.length * 2 > room) return undefined;
  let text = "";
  for (let i = 0; i < parts.length; i++) {
    if (i > 0) text += ", ";
    if (keys) text += `${keyText(keys[i], style)}: `;
    const part = flat(parts[i], style, room - text.length);
    if (part === undefined) return undefined;
    text += part;
  }
  return text;
}

function flatNode(tree: Node, style: Style, room: number): string | undefined {
  switch (tree.type) {
    case "code":
      if (style.isInline && tree.code[0] === "/" && tree.code.search(IN_SOURCE_MARK) >= 0)
        return flat(constructedRegExp(tree.code), style, room);
      return tree.code.includes("\n") ? undefined : tree.code;
    case "name":
      return style.qualify?.(tree.name) ?? tree.name;
    case "ref":
      return style.selves?.get(tree.depth) ?? "self";
    case "list": {
      const items = flatParts(tree.items, undefined, style, room - 2);
      if (items === undefined) return undefined;
      return isHole(tree.items.at(-1)) ? `[${items},]` : `[${items}]`;
    }
    case "fields": {
      const start = tree.nullPrototype ? "__proto__: null" : "";
      if (tree.keys.length === 0) return start ? `{ ${start} }` : "{}";
      const fields = flatParts(tree.values, tree.keys, style, room - 4);
      return fields && `{ ${start && `${start}, `}${fields} }`;
    }
    case "call": {
      const args = flatParts(tree.args, undefined, style, room - tree.callee.length - 2);
      if (args === undefined) return undefined;
      const [open, close] = callBrackets(tree, style);
      return open + args + close;
    }
    case "cyclic": {
      const [inner, open, close] = enterCyclic(tree, style);
      const body = flat(tree.body, inner, room - open.length);
      return body && open + body + close;
    }
    case "change":
      throw new Error("A difference cannot be printed; take one of its sides.");
  }
}

/** The tree on one line, or `undefined` if that takes more than `room` characters. */
export function flat(tree: Tree, style: Style, room: number): string | undefined {
  let text: string | undefined;
  if (typeof tree === "string") {
    if ((tree.length > room && !needsTemplate(tree, style)) || isMultiLine(tree)) return undefined;
    text = lineLiteral(tree, style);
  } else {
    if (room < 0) return undefined;
    text = isNode(tree) ? flatNode(tree, style, room) : String(tree);
  }
  return text !== undefined && text.length <= room ? text : undefined;
}

export function isNumeric(tree: Tree): boolean {
  if (is(tree, "code")) return /^-?\d/.test(tree.code);
  return typeof tree === "number" || (is(tree, "name") && /^-?(?:NaN|Infinity)$/.test(tree.name));
}

/** The tag and the text of a tree that can be written as a block. */
export function blockOf(tree: Tree | undefined): [tag: string, text: string] | undefined {
  if (typeof tree === "string") return isMultiLine(tree) ? ["expect.text", tree] : undefined;
  if (!is(tree, "call") || !BLOCK_TAGS.has(tree.callee)) return undefined;
  const [text] = tree.args;
  return typeof text === "string" ? [tree.callee, text] : undefined;
}

/** A custom printer's code, moved to the margin unless a literal in it may span lines. */
function indented(code: string, margin: string): string {
  return /`|\\\n/.test(code) ? code : code.replace(/\n(?=.)/g, `\n${margin}`);
}

/** Parts that take a line each, of which `next` is the first not yet written. */
interface OpenBrackets {
  readonly parts: readonly Tree[];
  readonly keys?: Fields["keys"];
  readonly style: Style;
  readonly margin: string;
  readonly close: string;
  next: number;
}

/**
 * Writes a tree that may take several lines. It keeps its own stack instead of recursing: a value may be
 * 500 levels deep, and one level can take five of text.
 */
class Writer {
  private pieces: string[] = [];
  private readonly joined: string[] = [];
  private readonly open: OpenBrackets[] = [];

  write(tree: Tree, style: Style, { margin, column, trailing }: Place): void {
    this.begin(tree, style, margin, style.width - column - trailing, "");
    for (let block; (block = this.open.at(-1));) {
      if (this.pieces.length > 1000) this.flush();
      const { parts, keys, style: inside } = block;
      if (block.next === parts.length) {
        this.pieces.push(`\n${block.margin}${block.close}`);
        this.open.pop();
        continue;
      }
      const index = block.next++;
      const inner = block.margin + inside.indent;
      const label = keys ? `${keyText(keys[index], inside)}: ` : "";
      this.pieces.push(`\n${inner}${label}`);
      this.begin(parts[index], inside, inner, roomAt(inner, inside) - label.length, ",");
    }
  }

  /**
   * Joins short strings in batches, so that the garbage collector frees them early. Long ones wait
   * until the end, since joining copies them.
   */
  private flush(): void {
    const { pieces } = this;
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    if (length < 64 * pieces.length) this.joined.push(pieces.join(""));
    else for (const piece of pieces) this.joined.push(piece);
    this.pieces = [];
  }

  text(): string {
    this.flush();
    return this.joined.join("");
  }

  /** Writes a tree in `room` columns and then `end`, or opens the block that will. */
  private begin(tree: Tree, style: Style, margin: string, room: number, end: string): void {
    const text = flat(tree, style, room);
    const block = text === undefined && style.blocks && blockOf(tree);
    if (text !== undefined) {
      this.pieces.push(text + end);
    } else if (block) {
      const inner = margin + style.indent;
      const lines = linesOfBlock(
        ...block,
        style,
        Math.min(style.width, DEFAULT_STYLE.width) - columnsOf(inner),
      );
      this.pieces.push(
        (style.qualify?.(block[0]) ?? block[0]) + blockLiteral(lines, inner, margin) + end,
      );
    } else if (is(tree, "list") && tree.items.length > 0) {
      this.pieces.push("[");
      const close = `]${end}`;
      if (tree.items.every(isNumeric)) this.fill(tree.items, style, margin, close);
      else this.open.push({ parts: tree.items, style, margin, close, next: 0 });
    } else if (is(tree, "fields") && tree.keys.length > 0) {
      this.pieces.push(tree.nullPrototype ? `{\n${margin}${style.indent}__proto__: null,` : "{");
      const { keys, values } = tree;
      this.open.push({ parts: values, keys, style, margin, close: `}${end}`, next: 0 });
    } else if (is(tree, "call") && tree.args.length > 0) {
      this.call(tree, style, margin, room, end);
    } else if (is(tree, "cyclic")) {
      const [inner, open, close] = enterCyclic(tree, style);
      this.pieces.push(open);
      this.begin(tree.body, inner, margin, room - open.length - close.length, close + end);
    } else if (is(tree, "code")) {
      this.pieces.push((flat(tree, style, Infinity) ?? indented(tree.code, margin)) + end);
    } else {
      this.pieces.push(
        (flat(tree, style, Infinity) ?? templateLiteral(tree as string, style)) + end,
      );
    }
  }

  /** Writes a list of numbers with as many on each line as fit. */
  private fill(numbers: readonly Tree[], style: Style, margin: string, close: string): void {
    const inner = margin + style.indent;
    const room = style.width - columnsOf(inner);
    let line: string[] = [];
    let length = -1;
    for (const number of numbers) {
      const text = flat(number, style, Infinity) ?? "";
      if (line.length > 0 && length + text.length + 2 > room) {
        this.pieces.push(`\n${inner}${line.join(", ")},`);
        line = [];
        length = -1;
      }
      line.push(text);
      length += text.length + 2;
    }
    this.pieces.push(`\n${inner}${line.join(", ")},\n${margin}${close}`);
  }

  /**
   * Writes a call that does not fit on one line. The last argument opens on the call's own line if it
   * can. Otherwise each argument gets a line.
   *
   *     expect.instance("User", {        new URL(
   *       name: "Jane",                    "https://example.com/a/long/path",
   *     })                               )
   */
  private call(tree: Call, style: Style, margin: string, room: number, end: string): void {
    const [open, close] = callBrackets(tree, style);
    const last = tree.args[tree.args.length - 1];
    const headRoom = Math.max(room - open.length - 2, 24);
    const head = flatParts(tree.args.slice(0, -1), undefined, style, headRoom);
    // A lone string moves to a line of its own only if it then fits.
    const fitsAlone =
      typeof last === "string" &&
      flat(last, style, roomAt(margin + style.indent, style)) !== undefined;
    const opensHere = is(last, "list") || is(last, "fields") || (style.blocks && blockOf(last));
    const hugs = head === "" ? !fitsAlone : opensHere;
    if (head !== undefined && hugs) {
      const lead = open + (head && `${head}, `);
      this.pieces.push(lead);
      this.begin(last, style, margin, room - lead.length - close.length, close + end);
    } else {
      this.pieces.push(open);
      this.open.push({ parts: tree.args, style, margin, close: close + end, next: 0 });
    }
  }
}

/** The columns between a margin and the comma that ends its line. */
const roomAt = (margin: string, style: Style): number => style.width - columnsOf(margin) - 1;

/** Source text for a tree. What fits stays on one line, and lists of numbers fill their lines. */
export function layout(tree: Tree, style: Style = DEFAULT_STYLE, place?: Place): string {
  const writer = new Writer();
  writer.write(tree, style, place ?? { margin: "", column: 0, trailing: 0 });
  try {
    return writer.text();
  } catch (cause) {
    // Indentation, keys and escapes can take a value that is within the limits past V8's.
    throw new PrintError([], `prints as more text than a string can hold. ${NARROW_IT}`, { cause });
  }
}
