// How a mismatch tells the main process what changed, so that a run can show its changes in groups.
// A test only sends the difference that it already has. src/main/changes/ does the rest.
import { packTree } from "../core/value/placeholders/some.js";
import { childrenOf, is, isNode, mapChildren, type Tree } from "../core/value/tree.js";

/** What the error of a mismatch holds as its property `snapshot`. It travels with the test's result. */
export interface FailedSnapshot {
  /** The golden, or the source file of the inline value. The path starts at the project's root. */
  readonly path: string;
  readonly line?: number;
  /** The result of `changedParts`. A blank and a missing golden have none. */
  readonly changes?: string;
}

const MAX_CAUSES = 10;

/** The snapshot whose mismatch an error reports. A helper may have wrapped our error in one of its own. */
export function snapshotOf(error: unknown, depth = 0): FailedSnapshot | undefined {
  const { name, snapshot, cause } = Object(error) as Partial<Error> & { snapshot?: FailedSnapshot };
  if (name === "AssertionError" && typeof snapshot?.path === "string") return snapshot;
  return cause && depth < MAX_CAUSES ? snapshotOf(cause, depth + 1) : undefined;
}

/** Longer JSON would slow every reporter, and nobody could read that many changes. */
const MAX_LENGTH = 4_000_000;

/** The tree with `null` in place of each part that holds no change; `null` itself if it holds none. */
function withoutEqualParts(tree: Tree): Tree {
  if (!isNode(tree)) return null;
  if (tree.type === "change") return tree;
  const pruned = mapChildren(tree, withoutEqualParts);
  if (childrenOf(pruned).every((child) => child === null)) return null;
  // The key of a Map's entry is equal, but it names the change.
  return is(tree, "list") && tree.role === "entry"
    ? { ...tree, items: [tree.items[0], ...childrenOf(pruned).slice(1)] }
    : pruned;
}

/** The changes of a difference and the keys that lead to them, as a packed `Tree`; `null` if they are too many. */
export function changedParts(difference: Tree): string {
  const json = packTree(withoutEqualParts(difference));
  return json.length <= MAX_LENGTH ? json : packTree(null);
}
