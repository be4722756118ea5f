// A golden with merge markers has two pasts. This gives the text to store in its place, which keeps the
// placeholders of both.
import { goldenText } from "../core/format/golden-text.js";
import { readValue } from "../core/format/read.js";
import { parsePattern } from "../core/value/placeholders/some.js";
import {
  childrenOf,
  IGNORED_TREE,
  is,
  isCallOf,
  isNode,
  mapChildren,
  sideOf,
  type Tree,
} from "../core/value/tree.js";
import { differenceFrom, subjectOf, withoutReporters, type Subject } from "./subject.js";

const placeholdersIn = (line = ""): number => parsePattern(line).placeholders.length;

/** Of two spellings of one value, ours, but with each placeholder of theirs where ours has none. */
function overlay(ours: Tree, theirs: Tree | undefined): Tree {
  if (isCallOf(ours, "expect.any")) return ours;
  if (isCallOf(theirs, "expect.any")) return theirs;
  if (typeof ours === "string" && typeof theirs === "string") {
    const others = theirs.split("\n");
    const looser = (line: string, i: number): string =>
      placeholdersIn(others[i]) > placeholdersIn(line) ? others[i] : line;
    return ours.split("\n").map(looser).join("\n");
  }
  if (!isNode(ours) || !isNode(theirs)) return ours;
  if (isCallOf(theirs, "expect.anyOrder") && !isCallOf(ours, "expect.anyOrder")) return theirs;
  const indexOfKey = new Map(is(theirs, "fields") ? theirs.keys.map((key, i) => [key, i]) : []);
  let index = -1;
  return mapChildren(ours, (child) => {
    index++;
    const at = is(ours, "fields") ? (indexOfKey.get(ours.keys[index]) ?? -1) : index;
    return overlay(child, childrenOf(theirs)[at]);
  });
}

/**
 * @param ours What an update of our side would store.
 * @param theirs The same for their side.
 */
export function withPlaceholdersOfBoth(ours: string, theirs: string, subject: Subject): string {
  if (ours === theirs || !/expect\.(?:some|any|anyOrder)\(/.test(theirs)) return ours;
  const { root } = subject;
  const how = { wantIs: "golden" } as const;
  // Only the walk spells placeholders, so each side is held against a value that nothing matches.
  const nothing = subjectOf(Symbol("nothing"), [], root);
  const treeOf = (text: string): Tree =>
    sideOf(differenceFrom(readValue(text, root), nothing, how) ?? IGNORED_TREE, "want");
  const merged = goldenText(overlay(treeOf(ours), treeOf(theirs)), root);
  // The two sides may have given one number to different links, which one more update mends.
  const rest = differenceFrom(readValue(merged, root), withoutReporters(subject), how);
  return rest === undefined ? merged : goldenText(sideOf(rest, "got"), root);
}
