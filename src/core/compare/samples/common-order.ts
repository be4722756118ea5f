// Finds out whether the samples of a list hold the same items in other orders, although parts of the
// items vary too. Items are recognised by their steady parts:
//
//   [{ name: "a", id: 17 }, { name: "b", id: 94 }]
//   [{ name: "b", id: 35 }, { name: "a", id: 60 }]   →  the names are steady, so 0 goes with 1
import { toJson } from "../../../platform/json.js";
import { addTo } from "../../base/collect.js";
import { childrenOf, is, isEntry, type Tree } from "../../value/tree.js";
import { withoutTokens } from "../placeholders/keep.js";

/** One way to tell items apart: for each sample, what each of its items has there. */
type Feature = string[][];

/** The leaves of an item by the keys that lead to them. A text also counts without its ids, and without its numbers. */
function leavesOf(tree: Tree, keys: string, leaves: Map<string, string[]>): Map<string, string[]> {
  const children = childrenOf(tree);
  if (typeof tree === "string") {
    addTo(leaves, `${keys} text`, tree);
    addTo(leaves, `${keys} without ids`, tree.replace(/[\w.:-]{8,}/g, withoutTokens));
    addTo(leaves, `${keys} without numbers`, withoutTokens(tree));
  } else if (children.length === 0) {
    addTo(leaves, `${keys} ${typeof tree}`, toJson(tree));
  }
  children.forEach((child, i) => {
    const isKey = isEntry(tree) && i === 0;
    const step = is(tree, "fields") ? toJson(tree.keys[i]) : isKey ? "key" : "";
    leavesOf(child, `${keys}.${step}`, leaves);
  });
  return leaves;
}

const isSameInAll = (rows: readonly string[][]): boolean =>
  rows.every((row) => row.every((cell, i) => cell === rows[0][i]));

const isPermuted = (feature: Feature): boolean => isSameInAll(feature.map((row) => row.toSorted()));

const distinctCount = (feature: Feature): number => new Set(feature[0]).size;

function steadyFeatures(lists: readonly (readonly Tree[])[]): Feature[] {
  const leaves = lists.map((items) => items.map((item) => leavesOf(item, "", new Map())));
  const namesIn = (sample: number): Set<string> =>
    new Set(leaves[sample].flatMap((item) => [...item.keys()]));
  const inLast = namesIn(lists.length - 1);
  return [...namesIn(0)]
    .filter((name) => inLast.has(name))
    .map((name) => leaves.map((items) => items.map((item) => toJson(item.get(name)?.toSorted()))))
    .filter((feature) => distinctCount(feature) > 1 && isPermuted(feature));
}

/**
 * The lists with their items in the order of the first; `undefined` if nothing shows that an item has
 * moved. The lists must be equally long.
 */
export function inCommonOrder(lists: readonly (readonly Tree[])[]): Tree[][] | undefined {
  const [first] = lists;
  if (first.length < 2) return undefined;
  // A feature may be steady by chance, so the most telling one counts first, and then one that has not moved.
  const features = steadyFeatures(lists)
    .map((feature) => ({
      feature,
      rank: 2 * distinctCount(feature) + Number(isSameInAll(feature)),
    }))
    .sort((a, b) => b.rank - a.rank);
  let identities: Feature = lists.map((items) => items.map(() => ""));
  for (const { feature } of features) {
    if (distinctCount(identities) === first.length) break;
    const finer = identities.map((row, s) => row.map((identity, i) => identity + feature[s][i]));
    if (isPermuted(finer)) identities = finer;
  }
  if (isSameInAll(identities)) return undefined;
  return lists.map((items, s) => {
    const byIdentity = new Map<string, Tree[]>();
    for (let i = items.length - 1; i >= 0; i--) addTo(byIdentity, identities[s][i], items[i]);
    return identities[0].map((identity) => byIdentity.get(identity)?.pop() ?? null);
  });
}
