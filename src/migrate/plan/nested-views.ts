// Some values have a `toJSON` at every level, as a tree of proxies does. Stored as views, they read as
//
//   expect(expect.view({ a: expect.view({ b: expect.view([1]) }) })).equal(got)
//
// so the migration writes `expect({ a: { b: [1] } }).equal(got, byJson())`, which checks the same.
import { contains, is, isNode, mapChildren, type Call, type Tree } from "../../core/value/tree.js";
import { toJson } from "../../platform/json.js";
import type { SnapshotCall } from "../run/snapshot-call.js";

const isView = (tree: Tree): tree is Call => is(tree, "call") && tree.callee === "expect.view";

export const hasViews = (tree: Tree): boolean => contains(tree, isView);

/** A view that names a class stays, since the name tells the reader something. */
export function withoutNamelessViews(tree: Tree): Tree {
  if (isView(tree) && tree.args.length === 1) return withoutNamelessViews(tree.args[0]);
  return isNode(tree) ? mapChildren(tree, withoutNamelessViews) : tree;
}

const treeOf = ({ value = "null" }: SnapshotCall): Tree => JSON.parse(value) as Tree;

/** Whether the calls of one site are better stored under `byJson()`. */
export const wantsJsonRule = (calls: readonly SnapshotCall[]): boolean =>
  calls.every(({ fitsJsonRule }) => fitsJsonRule) &&
  calls.some((call) => contains(treeOf(call), (node) => isView(node) && node.args.some(hasViews)));

/** The call's value as `byJson()` gives it. */
export const jsonValueOf = (call: SnapshotCall): string =>
  toJson(withoutNamelessViews(treeOf(call)));
