// The text of a golden file, and the order of the keys in it.
import { ascending } from "../base/collect.js";
import { toJson } from "../../platform/json.js";
import { isIndex } from "../base/text.js";
import { isNode, mapChildren, type Node, type Tree } from "../value/tree.js";
import { layout, storedStyle } from "./layout.js";

/** JavaScript lists an object's keys in three groups: indexes (0), other strings (1), symbols (2). */
export const keyGroup = (key: string | Node): number =>
  typeof key !== "string" ? 2 : isIndex(key) ? 0 : 1;

/** Indexes by number, then other strings by code unit, then symbols. Never by locale. */
export function compareKeys(a: string | Node, b: string | Node): number {
  const [groupA, groupB] = [keyGroup(a), keyGroup(b)];
  if (groupA !== groupB) return groupA - groupB;
  if (groupA === 0) return Number(a) - Number(b);
  const [textA, textB] = groupA === 1 ? [a, b] : [toJson(a), toJson(b)];
  return ascending(textA, textB);
}

/** An element of a test renderer's tree. Sorted, each `type` would come after all of its children. */
const ELEMENT_KEYS: readonly (string | Node)[] = ["type", "props", "children"];

/** The tree with the keys of its objects sorted, except where their order counts. */
export function sortFields(tree: Tree): Tree {
  if (!isNode(tree)) return tree;
  const mapped = mapChildren(tree, sortFields);
  if (mapped.type !== "fields" || mapped.ordered) return mapped;
  const { keys, values } = mapped;
  const isElement = keys.length === 3 && ELEMENT_KEYS.every((key) => keys.includes(key));
  const order = isElement
    ? ELEMENT_KEYS.map((key) => keys.indexOf(key))
    : keys.map((_, i) => i).sort((i, j) => compareKeys(keys[i], keys[j]));
  return { ...mapped, keys: order.map((i) => keys[i]), values: order.map((i) => values[i]) };
}

/** The content of a golden file. Keys are sorted, so that their order in the program does not matter. */
export function goldenText(tree: Tree, root?: string): string {
  return `${layout(sortFields(tree), storedStyle(root))}\n`;
}
