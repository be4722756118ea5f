// Shows a difference as a diff of printed source, with what is equal folded away.
import {
  callBrackets,
  columnsOf,
  DEFAULT_STYLE,
  enterCyclic,
  flat,
  keyText,
  layout,
  type Style,
} from "../../format/layout.js";
import { shorten } from "../../base/text.js";
import { parsePattern } from "../../value/placeholders/some.js";
import {
  changesOf,
  childrenOf,
  is,
  isNode,
  sideOf,
  type Call,
  type Change,
  type Fields,
  type List,
  type Tree,
} from "../../value/tree.js";
import { describeDifference } from "../changes/describe-difference.js";
import { cutToFit } from "../changes/pick.js";
import { clip, diffLines } from "./line-diff.js";
import { cutNote, fold, MAX_LINES, remark, type Line } from "./line.js";
import { diffBytes } from "./raw-diff.js";

/** How many levels around a change are shown. Its path tells the rest. */
const MAX_HEIGHT = 5;
const WIDTH = 96;

/** The text around a value on its lines. */
interface Surroundings {
  readonly style: Style;
  readonly margin: string;
  readonly before: string;
  readonly after: string;
}

/** An equal part on one line, cut short if need be. */
function brief(tree: Tree, style: Style, room: number): string {
  const whole = flat(tree, style, room);
  if (whole !== undefined) return whole;
  if (typeof tree === "string") {
    // Only the text before a placeholder is shown, since half a marker would be noise.
    const start = parsePattern(tree).literals[0].slice(0, Math.max(8, room - 12));
    return flat(`${start.split("\n")[0]}…`, style, Infinity) ?? "…";
  }
  if (is(tree, "call"))
    return `${tree.callee}(${leading(tree.args, undefined, style, room - tree.callee.length)})`;
  if (is(tree, "list")) return `[${leading(tree.items, undefined, style, room)}]`;
  if (is(tree, "fields")) return `{ ${leading(tree.values, tree.keys, style, room)} }`;
  return is(tree, "cyclic") ? "expect.cyclic(…)" : (flat(tree, style, Infinity) ?? "…");
}

function leading(
  parts: readonly Tree[],
  keys: Fields["keys"] | undefined,
  style: Style,
  room: number,
): string {
  let text = "";
  for (const [i, part] of parts.slice(0, 12).entries()) {
    const label = keys ? `${keyText(keys[i], style)}: ` : "";
    const shown = flat(part, style, room - text.length - label.length - 8);
    if (shown === undefined) break;
    text += `${label}${shown}, `;
  }
  return `${text}…`;
}

/** The bytes that a tree is the list of, or a call on. */
function bytesOf(tree: Tree | undefined): readonly number[] | undefined {
  if (is(tree, "call") && tree.args.length === 1) {
    const [content] = tree.args;
    const isText = tree.callee === "Buffer.from" && typeof content === "string";
    return isText ? Array.from(new TextEncoder().encode(content)) : bytesOf(content);
  }
  return is(tree, "list") && tree.role === "bytes" ? (tree.items as number[]) : undefined;
}

interface TreeOptions {
  readonly isExpanded?: boolean;
  /** The changes to show, if not all. */
  readonly only?: ReadonlySet<Change>;
}

class TreeDiff {
  readonly lines: Line[] = [];
  shownChanges = 0;
  /** For each node that holds a change to show: how many lists and objects down its deepest one is. */
  private readonly heights = new Map<Tree, number>();
  /** The nodes that hold a change which is not shown. */
  private readonly withHidden = new Set<Tree>();
  private readonly options: TreeOptions;

  constructor(options: TreeOptions) {
    this.options = options;
  }

  measure(tree: Tree): number {
    if (!isNode(tree)) return -1;
    const isHidden = tree.type === "change" && this.options.only?.has(tree) === false;
    if (isHidden) this.withHidden.add(tree);
    let height = tree.type === "change" && !isHidden ? 0 : -1;
    for (const child of childrenOf(tree)) {
      height = Math.max(height, this.measure(child));
      if (this.withHidden.has(child)) this.withHidden.add(tree);
    }
    if (height < 0) return height;
    if (tree.type === "fields" || (tree.type === "list" && tree.role !== "entry")) height++;
    this.heights.set(tree, height);
    return height;
  }

  get isFull(): boolean {
    return !this.options.isExpanded && this.lines.length >= MAX_LINES - MAX_HEIGHT;
  }

  /** There may be more lines than a call takes arguments. */
  private add(lines: readonly Line[]): void {
    for (const line of lines) this.lines.push(line);
  }

  private context(text: string): void {
    this.lines.push({ mark: " ", text: clip(text) });
  }

  show(tree: Tree, around: Surroundings): void {
    if (is(tree, "change")) return this.change(tree, around);
    if (is(tree, "cyclic")) {
      const [style, before, after] = enterCyclic(tree, around.style);
      return this.show(tree.body, {
        ...around,
        style,
        before: around.before + before,
        after: after + around.after,
      });
    }
    const changed = childrenOf(tree).filter(
      (child) => this.heights.has(child) || this.withHidden.has(child),
    );
    if ((this.heights.get(tree) ?? 0) > MAX_HEIGHT) this.sections(tree, around.style);
    else if (is(tree, "fields")) this.block(tree, "{", "}", around);
    else if (is(tree, "list") && tree.role === "bytes") this.bytes(tree, around);
    else if (is(tree, "list") || is(tree, "call")) {
      const [open, close] = tree.type === "list" ? ["[", "]"] : callBrackets(tree, around.style);
      const isInline = changed.length === 1 && (tree.type === "call" || tree.role === "entry");
      if (isInline) this.inline(tree, changed[0], open, close, around);
      else this.block(tree, open, close, around);
    }
  }

  /**
   * Leaves out the levels that are far above their changes, and shows each changed part on its own. It
   * keeps its own stack instead of recursing, since a value may be 500 levels deep.
   */
  private sections(top: Tree, topStyle: Style): void {
    const pending: [part: Tree, style: Style, before: string][] = [[top, topStyle, ""]];
    for (let next; !this.isFull && (next = pending.pop());) {
      const [tree, style, before] = next;
      if (this.lines.at(-1)?.text !== "…") this.lines.push(remark("…"));
      if ((this.heights.get(tree) ?? 0) <= MAX_HEIGHT) {
        this.show(tree, { style, margin: "", before, after: "," });
        continue;
      }
      const inner = is(tree, "cyclic") ? enterCyclic(tree, style)[0] : style;
      const children = childrenOf(tree);
      for (let i = children.length - 1; i >= 0; i--) {
        if (!this.heights.has(children[i])) continue;
        const label = is(tree, "fields") ? `${keyText(tree.keys[i], style)}: ` : "";
        pending.push([children[i], inner, label]);
      }
    }
  }

  /** A call or an entry with one changed part stays on that part's lines. */
  private inline(
    tree: List | Call,
    changed: Tree,
    open: string,
    close: string,
    around: Surroundings,
  ): void {
    const parts = childrenOf(tree);
    const at = parts.indexOf(changed);
    const others = parts.map((part, i) => (i === at ? "" : brief(part, around.style, 44)));
    this.show(changed, {
      ...around,
      before: around.before + open + others.slice(0, at + 1).join(", "),
      after: others.slice(at).join(", ") + close + around.after,
    });
  }

  private bytes(tree: List, { margin, before, after, style }: Surroundings): void {
    const [want, got] = [sideOf(tree, "want"), sideOf(tree, "got")].map(
      (side) => bytesOf(side) ?? [],
    );
    const changes = changesOf(tree);
    this.lines.push({ mark: " ", text: clip(`${margin}${before}[`), path: changes[0].path });
    this.add(diffBytes(want, got, { ...this.options, margin: margin + style.indent }));
    this.context(`${margin}]${after}`);
    this.shownChanges += changes.length;
  }

  private block(
    tree: List | Call | Fields,
    open: string,
    close: string,
    around: Surroundings,
  ): void {
    const { style } = around;
    const parts = childrenOf(tree);
    const margin = around.margin + style.indent;
    const labelOf = (i: number): string =>
      tree.type === "fields" ? `${shorten(keyText(tree.keys[i], style), 60)}: ` : "";
    const showEqual = (from: number, to: number): void => {
      for (let i = from; i < to; i++) {
        const start = margin + labelOf(i);
        this.context(`${start}${brief(parts[i], style, WIDTH - 8 - start.length)},`);
      }
    };
    const showRun = (from: number, to: number): void => {
      // An object's first property is often the one that says which object it is.
      const head = from > 0 || tree.type === "fields" ? 1 : 0;
      const tail = to < parts.length ? 1 : 0;
      const nouns = tree.type === "fields" ? ["property", "properties"] : ["item", "items"];
      if (parts.slice(from, to).some((part) => this.withHidden.has(part))) {
        const start = from + (this.withHidden.has(parts[from]) ? 0 : head);
        showEqual(from, start);
        const [one, many] = [`${nouns[0]}, not equal`, `${nouns[1]}, not all equal`];
        return void this.lines.push(fold(margin, to - start, one, many));
      }
      const hidden = to - from - head - tail;
      if (hidden < 2) return showEqual(from, to);
      showEqual(from, from + head);
      this.lines.push(fold(margin, hidden, `equal ${nouns[0]}`, `equal ${nouns[1]}`));
      showEqual(to - tail, to);
    };
    this.context(around.margin + around.before + open);
    let next = 0;
    for (let i = 0; i < parts.length && !this.isFull; i++) {
      if (!this.heights.has(parts[i])) continue;
      showRun(next, i);
      this.show(parts[i], { style, margin, before: labelOf(i), after: "," });
      next = i + 1;
    }
    if (this.isFull && next < parts.length) this.lines.push(remark(`${margin}…`));
    else showRun(next, parts.length);
    this.context(around.margin + close + around.after);
  }

  private change(
    { want, got, path, notes = [] }: Change,
    { style, margin, before, after }: Surroundings,
  ): void {
    this.shownChanges++;
    const place = { margin, column: columnsOf(margin + before), trailing: after.length };
    const linesOf = (tree: Tree | undefined): string[] =>
      tree === undefined ? [] : (margin + before + layout(tree, style, place) + after).split("\n");
    const [wantBytes, gotBytes] = [bytesOf(want), bytesOf(got)];
    const holdsText = [want, got].every((side) => typeof childrenOf(side ?? null)[0] === "string");
    const isHex =
      wantBytes && gotBytes && !holdsText && (want as Call).callee === (got as Call).callee;
    const lines = isHex
      ? diffBytes(wantBytes, gotBytes, { ...this.options, margin })
      : diffLines(linesOf(want), linesOf(got), { ...this.options, margin });
    // At the top, the key is the path.
    const isPlain =
      path === "" || (!isHex && before.startsWith(`${path}: `) && margin === style.indent);
    if (isPlain) this.add(lines);
    else if (lines.length > 2 || isHex || path.length > 40)
      this.add([remark(`${margin}// ${path}`), ...lines]);
    else this.lines.push(...lines.with(-1, { ...lines[lines.length - 1], path }));
    for (const note of notes) this.lines.push(remark(`${margin}// ${note}`));
  }
}

/**
 * The lines of the report on a difference. There is always at least one change among them. A long report
 * shows a few places of each change, unless it is expanded.
 */
export function diffTree(difference: Tree, style = DEFAULT_STYLE, isExpanded = false): Line[] {
  const show = (only?: TreeOptions["only"]): TreeDiff => {
    const diff = new TreeDiff({ isExpanded, only });
    diff.measure(difference);
    diff.show(difference, {
      style: { ...style, width: WIDTH, blocks: style.blocks && "shown" },
      margin: "",
      before: "",
      after: "",
    });
    return diff;
  };
  const total = changesOf(difference).length;
  const whole = show();
  const changes = whole.shownChanges < total ? describeDifference(difference) : [];
  const { lines, shownChanges } =
    changes.length === 0
      ? whole
      : cutToFit(
          changes,
          (picked) => show(new Set(picked.flatMap(({ spot }) => spot.nodes ?? []))),
          ({ isFull }) => !isFull,
        );
  return shownChanges < total ? [...lines, cutNote("", total - shownChanges)] : lines;
}
