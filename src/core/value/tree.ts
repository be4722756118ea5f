// The tree, in which values and differences go from a test to the report, the golden and the editor.

/**
 * A captured value: the expression that rebuilds it, as immutable data that survives JSON.
 * Strings, booleans, `null` and ordinary numbers stand for themselves.
 */
export type Tree = string | number | boolean | null | Node;

export type Node = Code | Name | List | Fields | Call | Cyclic | Ref | Change;

/** Source text that names nothing: `10n`, `/a/g`. The empty text is a hole in an array. */
interface Code {
  readonly type: "code";
  readonly code: string;
}

/** Source text that starts with a global, which the call site may shadow. */
interface Name {
  readonly type: "name";
  readonly name: string;
}

export interface List {
  readonly type: "list";
  readonly items: readonly Tree[];
  /** What the list holds, where that changes how it is shown or edited. */
  readonly role?: "bytes" | "entry";
}

/** An object literal. A key that is a node is a symbol. */
export interface Fields {
  readonly type: "fields";
  readonly keys: readonly (string | Node)[];
  readonly values: readonly Tree[];
  readonly nullPrototype?: boolean;
  /** The order of keys counts, so a golden does not sort them. */
  readonly ordered?: boolean;
}

export interface Call {
  readonly type: "call";
  /** As written before the arguments: `new Map`, `expect.instance`. */
  readonly callee: string;
  readonly args: readonly Tree[];
  /** A property read from the result, as in `new Uint8Array([]).buffer`. */
  readonly member?: string;
}

/** A value that its own parts refer to. `depth` is its distance from the root. */
export interface Cyclic {
  readonly type: "cyclic";
  readonly depth: number;
  readonly body: Tree;
}

interface Ref {
  readonly type: "ref";
  readonly depth: number;
}

/**
 * A place where two values differ. A tree that holds changes is a difference: around them it
 * is `want`. An insertion has no `want`, and a removal no `got`.
 */
export interface Change {
  readonly type: "change";
  readonly path: string;
  readonly want?: Tree;
  readonly got?: Tree;
  /** For the report: why placeholders of `want` have failed. */
  readonly notes?: readonly string[];
}

export type Side = "want" | "got";

export const code = (text: string): Code => ({ type: "code", code: text });
export const name = (text: string): Name => ({ type: "name", name: text });
export const list = (items: readonly Tree[], role?: List["role"]): List => ({
  type: "list",
  items,
  role,
});
export const call = (callee: string, ...args: Tree[]): Call => ({
  type: "call",
  callee,
  args,
});

export const HOLE_TREE: Code = code("");
export const IGNORED_TREE: Call = call("expect.ignored");

export function isNode(tree: Tree | undefined): tree is Node {
  return typeof tree === "object" && tree !== null;
}

export function is<T extends Node["type"]>(
  tree: Tree | undefined,
  type: T,
): tree is Extract<Node, { type: T }> {
  return isNode(tree) && tree.type === type;
}

export const isCallOf = <C extends string>(
  tree: Tree | undefined,
  callee: C,
): tree is Call & { callee: C } => is(tree, "call") && tree.callee === callee;

/** Whether a tree is the `[key, value]` of a Map or its like. */
export const isEntry = (tree: Tree | undefined): tree is List & { role: "entry" } =>
  is(tree, "list") && tree.role === "entry";

export function isHole(tree: Tree | undefined): boolean {
  return is(tree, "code") && tree.code === "";
}

export function childrenOf(tree: Tree): readonly Tree[] {
  if (!isNode(tree)) return [];
  switch (tree.type) {
    case "list":
      return tree.items;
    case "fields":
      return tree.values;
    case "call":
      return tree.args;
    case "cyclic":
      return [tree.body];
    default:
      return [];
  }
}

/** Whether `test` holds for the tree or for anything in it. Changes are not entered. */
export function contains(tree: Tree, test: (node: Node) => boolean): boolean {
  if (!isNode(tree)) return false;
  if (test(tree)) return true;
  for (const child of childrenOf(tree)) if (contains(child, test)) return true;
  return false;
}

/** One side of a part, if the part itself is a change. Deeper changes stay. */
export function pick(part: Tree, side: Side): Tree | undefined {
  return is(part, "change") ? part[side] : part;
}

function withChildren(node: Node, children: readonly Tree[]): Node {
  switch (node.type) {
    case "list":
      return { ...node, items: children };
    case "fields":
      return { ...node, values: children };
    case "call":
      return { ...node, args: children };
    case "cyclic":
      return { ...node, body: children[0] };
    default:
      return node;
  }
}

/** The node with each child mapped; the same node if that changes none of them. */
export function mapChildren(node: Node, map: (child: Tree, index: number) => Tree): Node {
  const children = childrenOf(node);
  let mapped: Tree[] | undefined;
  for (let i = 0; i < children.length; i++) {
    const child = map(children[i], i);
    if (child !== children[i]) (mapped ??= [...children])[i] = child;
  }
  return mapped ? withChildren(node, mapped) : node;
}

/** The node without the parts that one side lacks, and with that side of its own changes. */
export function pickChildren<T extends Node>(node: T, side: Side): T {
  const children = childrenOf(node);
  if (!children.some((child) => is(child, "change"))) return node;
  const parts = children.map((child) => pick(child, side));
  const picked = withChildren(
    node,
    parts.filter((part) => part !== undefined),
  );
  if (picked.type !== "fields") return picked as T;
  const keys = picked.keys.filter((_, i) => parts[i] !== undefined);
  return { ...picked, keys } as Node as T;
}

/** One side of a difference. Its `got` side is what an update stores. */
export function sideOf(tree: Tree, side: Side): Tree {
  if (!isNode(tree)) return tree;
  if (tree.type === "change") return tree[side] ?? null;
  return mapChildren(pickChildren(tree, side), (child) => sideOf(child, side));
}

/** The changes in a difference, in the order of its text. */
export function changesOf(tree: Tree, found: Change[] = []): Change[] {
  if (is(tree, "change")) found.push(tree);
  else for (const child of childrenOf(tree)) changesOf(child, found);
  return found;
}

/** Whether two trees, or two differences, are written alike. */
export function sameTree(a: Tree | undefined, b: Tree | undefined): boolean {
  const pending: unknown[] = [a, b];
  while (pending.length > 0) {
    const [x, y] = [pending.pop(), pending.pop()] as (Record<string, unknown> | undefined)[];
    if (x === y) continue;
    if (!x || !y || typeof x !== "object" || typeof y !== "object") return false;
    for (const key of Object.keys(x)) pending.push(x[key], y[key]);
    for (const key of Object.keys(y))
      if (y[key] !== undefined && x[key] === undefined) return false;
  }
  return true;
}
