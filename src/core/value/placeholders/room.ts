// Where in a tree a placeholder may be written. `new Date("…")` parses its argument and
// `new Headers(…)` turns its values into text, so not every placeholder works everywhere.
import { is, mapChildren, isNode, type Node, type Tree } from "../tree.js";

/** What may be written at a place in a tree. */
export type Room =
  /** Any placeholder. */
  | "free"
  /** The value must stay of its kind, like the list in `new Set([…])`, but its members are free. */
  | "members"
  /** Only `expect.some`, here and in all that is inside. */
  | "text"
  | "none";

const TAKES_TEXT = /^(?:new (?:Headers|URLSearchParams|URL|DOMException|String)|expect\.markup)$/;
const TAKES_MEMBERS =
  /^(?:new (?:Map|Set|\w*Error)|Object\.\w+|expect\.(?:anyOrder|formData|(?:object|array)Containing))$/;
/** The first argument of these names a class or a type. */
const TAKES_NAME = /^expect\.(?:error|instance|element|opaque|fn)$/;

/** The room at the child of a node, given the room at the node itself. */
export function roomOfChild(parent: Node, index: number, room: Room): Room {
  if (room === "none" || room === "text") return room;
  if (parent.type === "cyclic") return "members";
  if (parent.type === "fields") return "free";
  if (parent.type === "list") {
    const item = parent.items[index];
    if (parent.role === "bytes") return "none";
    return is(item, "list") && item.role === "entry" ? "members" : "free";
  }
  if (parent.type !== "call") return "none";
  const { callee, args } = parent;
  if (TAKES_TEXT.test(callee)) return "text";
  if (TAKES_MEMBERS.test(callee)) return "members";
  if (callee === "expect.view") return index === args.length - 1 ? "free" : "none";
  if (!TAKES_NAME.test(callee) || index === 0) return "none";
  if (callee === "expect.error" && index === 1) return "free";
  return callee === "expect.element" || isNode(args[index]) ? "members" : "none";
}

/**
 * The tree with each string and key rewritten in which `expect.some` may stand. In a difference,
 * `map` also reaches the `got` side of each change, and is told that such text is new.
 */
export function mapTexts(tree: Tree, map: (text: string, isNew: boolean) => string): Tree {
  function visit(part: Tree, room: Room, isNew: boolean): Tree {
    if (room === "none") return part;
    if (!isNode(part)) return typeof part === "string" ? map(part, isNew) : part;
    if (part.type === "change")
      return part.got === undefined ? part : { ...part, got: visit(part.got, room, true) };
    let index = 0;
    const node = mapChildren(part, (child) =>
      visit(child, roomOfChild(part, index++, room), isNew),
    );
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
