// Where the parts of a tree lie in the value that it spells.
import type { Path } from "./path.js";
import { childrenOf, is, isEntry, type Tree } from "./tree.js";

export const isErrorCall = (tree: Tree): boolean =>
  is(tree, "call") && /^(?:expect\.error|new \w*Error)$/.test(tree.callee);

/** The path of a tree's child. A call's arguments lie where the call does, but for an error's message. */
export function pathOfChild(tree: Tree, index: number, path: Path): Path {
  const child = childrenOf(tree)[index];
  if (is(tree, "fields")) return [...path, tree.keys[index]];
  if (isEntry(child)) return [...path, child.items[0]];
  if (is(tree, "list")) return tree.role === "entry" ? path : [...path, index];
  return typeof child === "string" && isErrorCall(tree) ? [...path, "message"] : path;
}

/** Calls `visit` with each part of a tree and its path. Changes are not entered. */
export function forEachPart(
  root: Tree,
  start: Path,
  visit: (part: Tree, path: Path) => void,
): void {
  // Not by recursion: a value may be nested as deep as the stack allows.
  const pending: [Tree, Path][] = [[root, start]];
  for (let next; (next = pending.pop());) {
    const [tree, path] = next;
    visit(tree, path);
    const children = childrenOf(tree);
    for (let i = children.length - 1; i >= 0; i--)
      pending.push([children[i], pathOfChild(tree, i, path)]);
  }
}
