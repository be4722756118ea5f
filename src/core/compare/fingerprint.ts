// Short cuts for pairing many items: two items with the same fingerprint are likely to be equal.
// A fingerprint is only a hint. Each pair is still compared, so a wrong one costs nothing but time.
import { toJson } from "../../platform/json.js";
import { sortFields } from "../format/golden-text.js";
import { holdsPlaceholder } from "../value/placeholders/some.js";
import { isCallOf, isNode, mapChildren, type Side, type Tree } from "../value/tree.js";
import type { WalkContext } from "./context.js";
import { linkedIdsIn, withoutTokens } from "./placeholders/keep.js";

/** Replaces the outermost parts for which `replace` gives a tree. A part is named by the keys that lead to it. */
function mapParts(
  tree: Tree,
  replace: (part: Tree, keys: string) => Tree | undefined,
  keys = "",
): Tree {
  const replaced = replace(tree, keys);
  if (replaced !== undefined || !isNode(tree)) return replaced ?? tree;
  return mapChildren(tree, (child, index) => {
    const key = tree.type === "fields" ? tree.keys[index] : "";
    return mapParts(child, replace, `${keys}.${typeof key === "string" ? key : ""}`);
  });
}

/**
 * The fingerprints of the parts of two values. Where a part of `want` has a placeholder, that place
 * is left out on both sides, or no part would have the fingerprint of its match.
 *
 * @param wants The indexes of the parts of `want`.
 */
export function fingerprints(
  context: WalkContext,
  wants: readonly number[],
  capture: (side: Side, index: number) => Tree,
): (side: Side, index: number) => string {
  function treeOf(side: Side, index: number): Tree {
    const traversal = context[side];
    const { nodes, characters } = traversal;
    const tree = traversal.attempt(() => capture(side, index));
    // A hint must not count against the limits on size.
    Object.assign(traversal, { nodes, characters });
    return sortFields(tree ?? null);
  }
  let wantTrees: Map<number, Tree> | undefined;
  const varying = new Map<string, "text" | "whole">();
  const noteVarying = (part: Tree, keys: string): undefined => {
    if (holdsPlaceholder(part)) varying.set(keys, "text");
    if (isCallOf(part, "expect.any") || isCallOf(part, "expect.anyOrder"))
      varying.set(keys, "whole");
  };
  const blank = (part: Tree, keys: string): Tree | undefined => {
    if (!varying.has(keys)) return undefined;
    if (typeof part !== "string" || varying.get(keys) !== "text") return "";
    return withoutTokens(part) + linkedIdsIn(part, context.links).join();
  };
  return (side, index) => {
    wantTrees ??= new Map(wants.map((i) => [i, mapParts(treeOf("want", i), noteVarying)]));
    const tree = side === "want" ? (wantTrees.get(index) ?? null) : treeOf(side, index);
    return toJson(varying.size === 0 ? tree : mapParts(tree, blank));
  };
}
