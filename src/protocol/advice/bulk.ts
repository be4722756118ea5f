// Finds a long value that is mostly the insides of classes, which is seldom what a test means to check.
import { plural } from "../../core/base/text.js";
import { layout, storedStyle } from "../../core/format/layout.js";
import { formatPath, type Path } from "../../core/value/path.js";
import { forEachPart } from "../../core/value/tree-paths.js";
import { childrenOf, isCallOf, isNode, sideOf, type Tree } from "../../core/value/tree.js";
import { orIgnore } from "./wording.js";

const MAX_LINES = 500;
const MAX_NAMED_DEPTH = 6;

/** Counts the parts of a tree, and those that lie in the fields of instances. `counts` gets the total of each node. */
function countParts(tree: Tree, counts: Map<Tree, number>): [all: number, inInstances: number] {
  let [all, inInstances] = [1, 0];
  for (const child of childrenOf(tree)) {
    const [a, b] = countParts(child, counts);
    all += a;
    inInstances += b;
  }
  if (isNode(tree)) counts.set(tree, all);
  return [all, isCallOf(tree, "expect.instance") ? all : inInstances];
}

/** The end of a sentence about the new value, if it is such a one. */
export function describeBulk(difference: Tree): string | undefined {
  const tree = sideOf(difference, "got");
  const counts = new Map<Tree, number>();
  const [all, inInstances] = countParts(tree, counts);
  if (inInstances * 2 <= all || all * 2 < MAX_LINES) return undefined;
  const lines = layout(tree, storedStyle(undefined)).split("\n").length;
  if (lines <= MAX_LINES) return undefined;
  // Name the deepest part that holds over half of the value. If there is none, name the largest at the top.
  let largest: { path: Path; count: number } = { path: [], count: 0 };
  forEachPart(tree, [], (part, path) => {
    const count = counts.get(part) ?? 0;
    const isDeeper =
      count * 2 > all && path.length > largest.path.length && path.length <= MAX_NAMED_DEPTH;
    if (isDeeper || (path.length === 1 && count > largest.count)) largest = { path, count };
  });
  const { path, count } = largest;
  const where =
    path.length > 0 ? `; ${Math.round((100 * count) / all)}% of it is at ${formatPath(path)}` : "";
  return `takes ${plural(lines, "line")}, most of them fields of class instances${where}. Store what a class shows with byView() or a transformer()${orIgnore(path)}.`;
}
