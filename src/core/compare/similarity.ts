// Guesses which of several changed items is a version of which. Only reports and edits depend on it.
import { sampleOf } from "../../vitest-adapter/asymmetric-matcher.js";
import { describe } from "../value/describe.js";
import { isMatcher } from "../value/matcher.js";
import { isObject } from "../value/shape.js";
import { unwrapLoop } from "../value/stand-in.js";
import { byPosition, indexes, type IndexPair } from "./align.js";

/** A few of a value's primitive parts, to tell which other value it is a version of. */
function features(item: unknown): Set<string> {
  const value = isMatcher(item) ? sampleOf(item) : unwrapLoop(item);
  if (!isObject(value)) return new Set();
  try {
    const { keys, holder, items } = describe(value, true);
    const parts = [
      ...keys
        .slice(0, 24)
        .map((key) => [key, Object.getOwnPropertyDescriptor(holder, key)?.value as unknown]),
      ...indexes(Math.min(items.length, 24)).map((index) => [index, items[index]]),
    ];
    return new Set(
      parts.map(
        ([key, part]) => `${String(key)}:${isObject(part) ? "" : String(part).slice(0, 80)}`,
      ),
    );
  } catch {
    // Only a hint is lost; the walk reports what cannot be read.
    return new Set();
  }
}

/** How many features two items share, by their indexes. */
export function similarityOf(
  want: ArrayLike<unknown>,
  got: ArrayLike<unknown>,
): (i: number, j: number) => number {
  const wants: Set<string>[] = [];
  const gots: Set<string>[] = [];
  return (i, j) => {
    const other = (gots[j] ??= features(got[j]));
    let shared = 0;
    for (const feature of (wants[i] ??= features(want[i]))) if (other.has(feature)) shared++;
    return shared;
  };
}

type Similarity = (want: number, got: number) => number;

/** The work for the best pairing grows with the product of the two lengths. */
const MAX_CELLS = 40_000;
const WINDOW = 24;

/** Pairs long lists a piece at a time, so that one lost item does not shift all that follow it. */
function pairInWindows(
  wants: readonly number[],
  gots: readonly number[],
  similarity: Similarity,
): IndexPair[] {
  const pairs: IndexPair[] = [];
  let [i, j] = [0, 0];
  // Once equally many are left on each side, they are paired by position.
  while (i < wants.length && j < gots.length && wants.length - i !== gots.length - j) {
    const found = pairBySimilarity(
      wants.slice(i, i + WINDOW),
      gots.slice(j, j + WINDOW),
      similarity,
    );
    // The pairs at the far end are forced by the window's edge.
    for (const pair of found.slice(0, WINDOW / 2)) {
      pairs.push(pair);
      if (pair.want >= 0) i++;
      if (pair.got >= 0) j++;
    }
  }
  return pairs.concat(byPosition(wants.slice(i), gots.slice(j)));
}

/**
 * Pairs unequal items in order, each with the one that it is most like, so that a report shows a
 * changed property and not a lost and a new item.
 *
 * @example
 * [{ id: 1, n: 0 }, { id: 2, n: 0 }] and [{ id: 2, n: 5 }] give 0↔-1, 1↔0
 */
export function pairBySimilarity(
  wants: readonly number[],
  gots: readonly number[],
  similarity: Similarity,
): IndexPair[] {
  const cells = wants.length * gots.length;
  if (cells > MAX_CELLS && wants.length !== gots.length)
    return pairInWindows(wants, gots, similarity);
  if (cells <= 1 || cells > MAX_CELLS) return byPosition(wants, gots);
  // best[i][j] is the highest total for what is left from i and j on.
  const best = indexes(wants.length + 1).map(() => new Float64Array(gots.length + 1));
  for (let i = wants.length - 1; i >= 0; i--) {
    for (let j = gots.length - 1; j >= 0; j--) {
      const paired = best[i + 1][j + 1] + similarity(wants[i], gots[j]) * cells + 1;
      best[i][j] = Math.max(paired, best[i + 1][j], best[i][j + 1]);
    }
  }
  const pairs: IndexPair[] = [];
  let [i, j] = [0, 0];
  while (i < wants.length && j < gots.length) {
    const paired = best[i + 1][j + 1] + similarity(wants[i], gots[j]) * cells + 1;
    if (best[i][j] === paired) pairs.push({ want: wants[i++], got: gots[j++] });
    else if (best[i][j] === best[i + 1][j]) pairs.push({ want: wants[i++], got: -1 });
    else pairs.push({ want: -1, got: gots[j++] });
  }
  return [...pairs, ...byPosition(wants.slice(i), gots.slice(j))];
}
