// Where in a tree a placeholder may be written. `new Date("…")` parses its argument and
// `new Headers(…)` turns its values into text, so not every placeholder works everywhere.
// Updates, `--stabilize` and migration all ask the tables here.
import type { standIns } from "../stand-ins.js";
import { is, isEntry, isNode, mapChildren, type Call, type Node, type Tree } from "../tree.js";

/** What may be written at a place in a tree. */
export type Slot =
  /** Any placeholder. */
  | "free"
  /** The value must stay of its kind, like the list in `new Set([…])`, but its members are free. */
  | "members"
  /** Only `expect.some`, here and in all that is inside. */
  | "text"
  | "none";

/** The slot of each argument of a call, in order. An argument past the end has none. */
type Slots = readonly Slot[] | ((args: readonly Tree[]) => readonly Slot[]);

/** The compiler asks for a row for each new stand-in. A first "none" is the name of a class or a type. */
const STAND_IN_SLOTS: Record<keyof typeof standIns, Slots> = {
  anyOrder: ["members"],
  element: ["none", "members", "members"],
  error: ["none", "free", "members"],
  fn: ["none", "members"],
  formData: ["members"],
  instance: ([, content]) => ["none", isNode(content) ? "members" : "none", "members"],
  markup: ["text"],
  opaque: ["none", "members"],
  view: (args) => (args.length === 1 ? ["free"] : ["none", "free"]),
  // A tree has no arguments for these, or spells them without a call.
  cyclic: [],
  ignored: [],
  some: [],
  text: [],
};

/** The other calls. One that is not listed takes no placeholder, which is always safe. */
const OTHER_SLOTS: readonly (readonly [callee: RegExp, slotOfEachArgument: Slot])[] = [
  [/^new (?:Headers|URLSearchParams|URL|DOMException|String)$/, "text"],
  [/^new (?:Map|Set|\w*Error)$/, "members"],
  [/^Object\.\w+$/, "members"],
  [/^expect\.(?:object|array)Containing$/, "members"],
];

const SLOTS_BY_CALLEE = new Map(
  Object.entries(STAND_IN_SLOTS).map(([name, slots]) => [`expect.${name}`, slots]),
);

function slotOfArgument({ callee, args }: Call, index: number): Slot {
  const slots = SLOTS_BY_CALLEE.get(callee);
  if (!slots) return OTHER_SLOTS.find(([pattern]) => pattern.test(callee))?.[1] ?? "none";
  return (typeof slots === "function" ? slots(args) : slots).at(index) ?? "none";
}

/** Whether a stand-in such as `expect.ignored()` may be written somewhere inside a call. */
export const takesStandIns = (tree: Call): boolean =>
  tree.args.some((_, i) => ["free", "members"].includes(slotOfArgument(tree, i)));

/** The slot of a node's child, given the slot of the node itself. */
export function slotOfChild(parent: Node, index: number, slot: Slot): Slot {
  if (slot === "none" || slot === "text") return slot;
  if (parent.type === "cyclic") return "members";
  if (parent.type === "fields") return "free";
  if (parent.type === "call") return slotOfArgument(parent, index);
  if (parent.type !== "list" || parent.role === "bytes") return "none";
  return isEntry(parent.items[index]) ? "members" : "free";
}

/**
 * The tree with each string and key rewritten in which `expect.some` may stand. In a difference,
 * `map` also reaches the `got` side of each change, and is told that such text is new.
 */
export function mapTexts(tree: Tree, map: (text: string, isNew: boolean) => string): Tree {
  function visit(part: Tree, slot: Slot, isNew: boolean): Tree {
    if (slot === "none") return part;
    if (!isNode(part)) return typeof part === "string" ? map(part, isNew) : part;
    if (part.type === "change")
      return part.got === undefined ? part : { ...part, got: visit(part.got, slot, true) };
    const node = mapChildren(part, (child, i) => visit(child, slotOfChild(part, i, slot), isNew));
    if (node.type !== "fields") return node;
    const keys = node.keys.map((key, i) => {
      const value = node.values[i];
      const isAdded = is(value, "change") && value.want === undefined;
      return typeof key === "string" ? map(key, isNew || isAdded) : key;
    });
    return { ...node, keys };
  }
  return visit(tree, "free", false);
}
