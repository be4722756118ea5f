// Picks the one of several values that a stale expected value was written for: an item for
// `expect.arrayContaining`, or a call for `toHaveBeenCalledWith`. An edit rests on the answer, so
// there is none unless it is plain.
import { sampleOf } from "../../vitest-adapter/asymmetric-matcher.js";
import { isMatcher } from "../value/matcher.js";
import { findProperty, isObject } from "../value/shape.js";
import { indexes } from "./align.js";

/** Parts below this depth are not looked at, which also ends the search in a cycle. */
const MAX_DEPTH = 6;

/** The paths of the primitives in `want` that `got` has too. No getter is run. */
function agreements(want: unknown, got: unknown, path = "", depth = 0): string[] {
  if (isMatcher(want)) return agreements(sampleOf(want), got, path, depth);
  if (!isObject(want)) return Object.is(want, got) ? [path] : [];
  if (!isObject(got) || depth === MAX_DEPTH) return [];
  return Object.keys(want).flatMap((key) => {
    const [wanted, found] = [findProperty(want, key), findProperty(got, key)];
    if (!wanted || !found || !("value" in wanted && "value" in found)) return [];
    return agreements(wanted.value, found.value, `${path}\0${key}`, depth + 1);
  });
}

/**
 * The index of the only candidate, or of the one that agrees with `want` wherever any other does, and
 * in more places than each. `undefined` if there is no such candidate.
 *
 * @example
 * plainlyClosest({ id: 2, n: 9 }, [{ id: 1, n: 1 }, { id: 2, n: 2 }]); // 1
 * plainlyClosest({ id: 2, n: 1 }, [{ id: 1, n: 1 }, { id: 2, n: 2 }]); // undefined
 */
export function plainlyClosest(want: unknown, candidates: readonly unknown[]): number | undefined {
  if (candidates.length <= 1) return candidates.length === 1 ? 0 : undefined;
  const paths = Array.from(candidates, (candidate) => agreements(want, candidate));
  const best = paths.reduce((most, own, i) => (own.length > paths[most].length ? i : most), 0);
  const covered = new Set(paths[best]);
  const isBeaten = (own: string[], i: number): boolean =>
    i === best || (own.length < covered.size && own.every((path) => covered.has(path)));
  return paths.every(isBeaten) ? best : undefined;
}

/**
 * For each item of an `expect.arrayContaining` sample that `got` lacks, the index of the item of `got`
 * that it stands for. Only items that no other item of the sample accounts for are candidates.
 * `undefined` if a choice is not plain, or if two missing items would become the same.
 */
export function partnersOfMissing(
  sample: readonly unknown[],
  got: readonly unknown[],
  isEqual: (i: number, j: number) => boolean,
): Map<number, number> | undefined {
  const matches = sample.map((_, i) => indexes(got.length).filter((j) => isEqual(i, j)));
  const taken = new Set(matches.flat());
  const free = indexes(got.length).filter((j) => !taken.has(j));
  const candidates = free.map((j) => got[j]);
  const partners = new Map<number, number>();
  for (const [i, item] of sample.entries()) {
    if (matches[i].length > 0) continue;
    const n = plainlyClosest(item, candidates);
    if (n === undefined || [...partners.values()].includes(free[n])) return undefined;
    partners.set(i, free[n]);
  }
  return partners;
}
