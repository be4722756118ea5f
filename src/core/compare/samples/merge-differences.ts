// Makes one difference out of those that an assertion had in several runs. Its `got` side is what
// merge-samples.ts makes of theirs. Parts that matched in every run stay outside its changes, so an
// update leaves the user's code and comments there alone.
import type { Path } from "../../value/path.js";
import { pathOfChild } from "../../value/tree-paths.js";
import {
  changesOf,
  childrenOf,
  is,
  isNode,
  mapChildren,
  pickChildren,
  sameTree,
  sideOf,
  type Tree,
} from "../../value/tree.js";
import { change } from "../difference.js";
import { frameOf, mergeSamples, type MergedSamples } from "./merge-samples.js";

/** What one run found at an assertion. */
export interface DifferenceSample {
  /** A run that passed has `want` itself here. */
  readonly difference: Tree;
  /** Its `got` side, spelled like the first sample's wherever a rule takes the two as equal. */
  readonly likeFirst?: Tree;
}

const isInsertion = (tree: Tree): boolean => is(tree, "change") && tree.want === undefined;
const isRemoval = (tree: Tree): boolean => is(tree, "change") && tree.got === undefined;

/**
 * An expected value may be built from the test's own variables, as in `expect({ id, n: 1 })`, and so
 * differ from run to run without being wrong. This gives each part that matched in both runs the value
 * that it had in the first.
 */
function withMatchesOf(first: Tree, difference: Tree): Tree {
  if (changesOf(first).length + changesOf(difference).length === 0) return first;
  if (!isNode(first) || !isNode(difference) || first.type !== difference.type) return difference;
  const olds = childrenOf(first).filter((child) => !isInsertion(child));
  if (olds.length !== childrenOf(pickChildren(difference, "want")).length) return difference;
  let index = 0;
  return mapChildren(difference, (child) =>
    isInsertion(child) ? child : withMatchesOf(olds[index++], child),
  );
}

/**
 * The difference with another `got` side, which has the members of the old one in the same order.
 *
 * @example
 * { name: "Jane", ms: 5 → 7, ok: true } and { name: "Jane", ms: any, ok: any } give
 * { name: "Jane", ms: 5 → any, ok: true → any }
 */
function withGot(difference: Tree, got: Tree, path: Path): Tree {
  const old = sideOf(difference, "got");
  if (sameTree(old, got)) return difference;
  if (is(difference, "change")) return { ...difference, got };
  const asWhole = (): Tree => change(path, sideOf(difference, "want"), got);
  if (!isNode(difference) || !isNode(got)) return asWhole();
  const children = childrenOf(difference);
  const kept = children.flatMap((child, i) => (isRemoval(child) ? [] : i));
  let rekeyed = difference;
  if (difference.type === "fields" && got.type === "fields") {
    const keys = [...difference.keys];
    // Only a new member can take another key. An old one would have to be removed first.
    for (const [j, i] of kept.entries()) if (isInsertion(children[i])) keys[i] = got.keys[j];
    rekeyed = { ...difference, keys };
  }
  if (!sameTree(frameOf(pickChildren(rekeyed, "got")), frameOf(got))) return asWhole();
  const gots = new Map(kept.map((i, j) => [i, childrenOf(got)[j]]));
  // The text in `expect.markup("…")` or `new URL("…")` is no part of the value, so it is no place for a change.
  const isStaleText = (i: number): boolean => !isNode(children[i]) && children[i] !== gots.get(i);
  if (difference.type === "call" && kept.some(isStaleText)) return asWhole();
  return mapChildren(rekeyed, (child, index) =>
    gots.has(index)
      ? withGot(child, gots.get(index) ?? null, pathOfChild(difference, index, path))
      : child,
  );
}

/** Whether the expected value was the same in all runs. */
export function haveOneWant([first, ...others]: readonly DifferenceSample[]): boolean {
  const want = sideOf(first.difference, "want");
  return others.every(({ difference }) => sameTree(sideOf(difference, "want"), want));
}

/** `tree` is a difference, from the `want` of the first sample. */
export function mergeDifferences(samples: readonly DifferenceSample[]): MergedSamples {
  const [{ difference: first }, ...others] = samples;
  const isOneWant = haveOneWant(samples);
  const gots = others.map(({ difference, likeFirst }) =>
    isOneWant && likeFirst !== undefined
      ? likeFirst
      : sideOf(isOneWant ? difference : withMatchesOf(first, difference), "got"),
  );
  const merged = mergeSamples([sideOf(first, "got"), ...gots]);
  return merged.left.length > 0 ? merged : { ...merged, tree: withGot(first, merged.tree, []) };
}
