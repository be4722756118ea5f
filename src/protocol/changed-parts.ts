// How a mismatch tells the main process what changed, so that a run can show its changes in groups.
// A test only sends the difference that it already has. core/compare/changes/ does the rest.
import { splitAtFolder } from "../core/format/strings.js";
import { storedStyle } from "../core/format/style.js";
import { plural } from "../core/base/text.js";
import { checksum } from "./record.js";
import { packTree } from "../core/value/placeholders/some.js";
import { childrenOf, code, is, isNode, mapChildren, type Tree } from "../core/value/tree.js";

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

/** The difference between two texts that are stored as they are. */
export const wholeChange = (want: Tree, got: Tree): Tree => ({
  type: "change",
  path: "",
  want,
  got,
});

const bytesInBrief = (bytes: Uint8Array): Tree =>
  code(`${plural(bytes.length, "byte")} (checksum ${checksum(bytes)})`);

export const bytesChange = (want: Uint8Array, got: Uint8Array): Tree =>
  wholeChange(bytesInBrief(want), bytesInBrief(got));

/** The changes of a difference and the keys that lead to them, as a packed `Tree`; `null` if they are too many. */
export function changedParts(difference: Tree, root?: string): string {
  const folder = storedStyle(root).root;
  // The id of a change must not depend on where the project lies.
  const withoutRoot = (text: string): string => splitAtFolder(text, folder).join("${expect.root}");
  const json = packTree(withoutEqualParts(difference), withoutRoot);
  return json.length <= MAX_LENGTH ? json : packTree(null);
}
