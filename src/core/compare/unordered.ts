// Pairs the items of two sequences whatever their order. Under a tolerance or a matcher an item
// may equal several others, so a first choice has to be revisable: this is bipartite matching.
import { addTo, ascending } from "../base/collect.js";
import { insertions, type IndexPair, type Sequences } from "./align.js";
import { pairBySimilarity, similarityOf } from "./similarity.js";
import type { ShapePair } from "./part.js";

function sortedByFingerprint(sequences: Sequences, side: "want" | "got"): [string, number][] {
  return (side === "want" ? sequences.wants : sequences.gots)
    .map((index): [string, number] => [sequences.fingerprint(side, index), index])
    .sort(([a], [b]) => ascending(a, b));
}

/**
 * Looks for a chain of swaps that gives the item `start` of `want` a partner, and makes them.
 *
 * @example
 * Under a margin of 1, want [1, 0] and got [1, 2]: 1 has taken 1, and 0 does not equal the free 2.
 * So 1 moves on to 2, and 0 takes 1.
 */
function augment(
  sequences: Sequences,
  start: number,
  free: Set<number>,
  wantOf: Map<number, number>,
): boolean {
  /** For each want reached: the want that would take its partner, and that partner. */
  const reached = new Map<number, [want: number, got: number] | undefined>([[start, undefined]]);
  for (const want of reached.keys()) {
    for (const got of free) {
      if (!sequences.same(want, got)) continue;
      free.delete(got);
      for (
        let link: [number, number] | undefined = [want, got];
        link;
        link = reached.get(link[0])
      ) {
        wantOf.set(link[1], link[0]);
      }
      return true;
    }
    for (const [got, holder] of wantOf) {
      if (!reached.has(holder) && sequences.same(want, got)) reached.set(holder, [want, got]);
    }
  }
  return false;
}

/**
 * The partner in `want` of each item of `got` that has one. If all can be paired, all are.
 *
 * @param goal For "all", it stops as soon as one item is left over.
 */
export function matchUnordered(sequences: Sequences, goal: "all" | "most"): Map<number, number> {
  const wantOf = new Map<number, number>();
  const gots = sortedByFingerprint(sequences, "got");
  const buckets = new Map<string, number[]>();
  for (const [print, got] of gots.toReversed()) addTo(buckets, print, got);
  const single: number[] = [];
  for (const [print, want] of sortedByFingerprint(sequences, "want")) {
    const got = buckets.get(print)?.at(-1);
    if (got !== undefined && sequences.same(want, got)) {
      wantOf.set(got, want);
      buckets.get(print)?.pop();
    } else {
      single.push(want);
    }
  }
  // Both are in fingerprint order, so near values tend to meet early.
  const free = new Set(gots.map(([, got]) => got).filter((got) => !wantOf.has(got)));
  let isUnequal = sequences.wants.length !== sequences.gots.length;
  for (const want of single) {
    if (free.size === 0 || (isUnequal && (goal === "all" || sequences.isOverBudget?.()))) break;
    if (!augment(sequences, want, free, wantOf)) isUnequal = true;
  }
  return wantOf;
}

/**
 * Pairs items whatever their order. The result is in the order of `want`, new items last.
 *
 * @param keys For entries, the same sequences compared by key alone.
 */
export function pairUnordered(
  { want, got }: ShapePair,
  items: Sequences,
  keys?: Sequences,
): IndexPair[] {
  const pairOf = new Map<number, IndexPair>();
  for (const [j, i] of matchUnordered(items, "most"))
    pairOf.set(i, { want: i, got: j, isSame: true });
  const leftOver = (): { wants: number[]; gots: number[] } => {
    const taken = new Set(Array.from(pairOf.values(), (pair) => pair.got));
    return {
      wants: items.wants.filter((i) => !pairOf.has(i)),
      gots: items.gots.filter((j) => !taken.has(j)),
    };
  };
  const { wants, gots } = leftOver();
  const changed = keys
    ? Array.from(matchUnordered({ ...keys, wants, gots }, "most"), ([j, i]) => ({
        want: i,
        got: j,
      }))
    : pairBySimilarity(wants, gots, similarityOf(want.items, got.items));
  for (const pair of changed) if (pair.want >= 0 && pair.got >= 0) pairOf.set(pair.want, pair);
  return items.wants
    .map((i): IndexPair => pairOf.get(i) ?? { want: i, got: -1 })
    .concat(insertions(leftOver().gots));
}
