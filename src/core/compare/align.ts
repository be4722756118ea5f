// Lines up two sequences, so that one insertion is one change.
import type * as Diff from "diff";
import { lazyPackage } from "../../platform/node.js";

const diff = lazyPackage<Pick<typeof Diff, "diffArrays">>("diff/lib/diff/array.js");

/** An index in `want` and one in `got`; -1 where a side has nothing. */
export interface IndexPair {
  readonly want: number;
  readonly got: number;
  /** The two are known to be equal. */
  readonly isSame?: boolean;
  /** The side that has nothing here has the same key elsewhere, so no rule takes it as missing. */
  readonly hasMoved?: boolean;
}

/** Two sequences, known by index. */
export interface Sequences {
  readonly wants: readonly number[];
  readonly gots: readonly number[];
  same(want: number, got: number): boolean;
  /** Items with the same fingerprint are likely to be equal. Only a hint. */
  fingerprint(side: "want" | "got", index: number): string;
  /** Whether too much work has gone into `same` to go on looking for the best answer. */
  isOverBudget?(): boolean;
}

/** The time of Myers' algorithm grows with the square of the edits, so past this many, `anchoredEdit` takes over. */
const MAX_EDITS = 300;

export const indexes = (length: number): number[] => Array.from({ length }, (_, i) => i);

const removals = (wants: readonly number[]): IndexPair[] =>
  wants.map((want) => ({ want, got: -1 }));
export const insertions = (gots: readonly number[]): IndexPair[] =>
  gots.map((got) => ({ want: -1, got }));

function shortestEdit(
  sequences: Sequences,
  wants: number[],
  gots: number[],
): IndexPair[] | undefined {
  if (wants.length === 0 || gots.length === 0) return [...removals(wants), ...insertions(gots)];
  let tries = MAX_EDITS ** 2 + 4 * (wants.length + gots.length);
  const runs = diff().diffArrays(wants, gots, {
    maxEditLength: MAX_EDITS,
    comparator: (want, got) =>
      tries-- > 0 && !sequences.isOverBudget?.() && sequences.same(want, got),
  });
  let [i, j] = [0, 0];
  return runs?.flatMap(({ added, removed, count }) =>
    Array.from({ length: count }, () => ({
      want: added ? -1 : wants[i++],
      got: removed ? -1 : gots[j++],
      isSame: !added && !removed,
    })),
  );
}

/**
 * The most pairs that can be kept so that `got` rises. They come sorted by `want`.
 *
 * @example
 * 0↔2, 1↔0, 2↔1 gives 1↔0, 2↔1
 */
function longestRising(pairs: readonly IndexPair[]): IndexPair[] {
  const ends: number[] = [];
  const before: number[] = [];
  pairs.forEach(({ got }, index) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[ends[middle]].got < got) low = middle + 1;
      else high = middle;
    }
    before[index] = low > 0 ? ends[low - 1] : -1;
    ends[low] = index;
  });
  const run: IndexPair[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = before[index]) run.push(pairs[index]);
  return run.reverse();
}

/** For sequences with many edits: first pairs the items that occur once on each side, then lines up the gaps between them. */
function anchoredEdit(sequences: Sequences, wants: number[], gots: number[]): IndexPair[] {
  const positions = (side: "want" | "got", items: number[]): Map<string, number> => {
    const found = new Map<string, number>();
    items.forEach((item, position) => {
      const print = sequences.fingerprint(side, item);
      found.set(print, found.has(print) ? -1 : position);
    });
    return found;
  };
  const inGot = positions("got", gots);
  const candidates = Array.from(positions("want", wants), ([print, want]) => ({
    want,
    got: inGot.get(print) ?? -1,
  }));
  const anchors = longestRising(
    candidates.filter(
      ({ want, got }) => want >= 0 && got >= 0 && sequences.same(wants[want], gots[got]),
    ),
  );
  let [i, j] = [0, 0];
  return [...anchors, { want: wants.length, got: gots.length }].flatMap(({ want, got }) => {
    const [left, right] = [wants.slice(i, want), gots.slice(j, got)];
    [i, j] = [want + 1, got + 1];
    const between = anchors.length > 0 ? shortestEdit(sequences, left, right) : undefined;
    const pairs = between ?? [...removals(left), ...insertions(right)];
    if (want < wants.length) pairs.push({ want: wants[want], got: gots[got], isSame: true });
    return pairs;
  });
}

/**
 * Pairs the equal items, in order. The rest come as removals and insertions. Bounded in time.
 *
 * @example
 * [a, b, c] and [a, x, c, d] give 0↔0, 1↔-1, -1↔1, 2↔2, -1↔3
 */
export function align(sequences: Sequences): IndexPair[] {
  const { wants, gots } = sequences;
  const head: IndexPair[] = [];
  const tail: IndexPair[] = [];
  const shorter = Math.min(wants.length, gots.length);
  const add = (pairs: IndexPair[], want: number, got: number): boolean =>
    sequences.same(want, got) && pairs.push({ want, got, isSame: true }) > 0;
  while (head.length < shorter && add(head, wants[head.length], gots[head.length]));
  const middleOf = (items: readonly number[]): number[] =>
    items.slice(head.length, items.length - tail.length);
  // If one item is left on each side, the loop above has just found that the two differ.
  const isSettled = (): boolean =>
    wants.length === gots.length && head.length + tail.length === shorter - 1;
  while (
    head.length + tail.length < shorter &&
    !isSettled() &&
    add(tail, wants[wants.length - 1 - tail.length], gots[gots.length - 1 - tail.length])
  );
  const [left, right] = [middleOf(wants), middleOf(gots)];
  const middle = isSettled()
    ? [...removals(left), ...insertions(right)]
    : (shortestEdit(sequences, left, right) ?? anchoredEdit(sequences, left, right));
  return head.concat(middle, tail.reverse());
}

/** Calls `mend` on each run of removals and insertions, and puts its result in their place. */
export function mapGaps(
  pairs: readonly IndexPair[],
  mend: (wants: number[], gots: number[]) => IndexPair[],
): IndexPair[] {
  const result: IndexPair[] = [];
  let wants: number[] = [];
  let gots: number[] = [];
  const flush = (): void => {
    if (wants.length + gots.length === 0) return;
    for (const pair of mend(wants, gots)) result.push(pair);
    [wants, gots] = [[], []];
  };
  for (const pair of pairs) {
    if (pair.got < 0) wants.push(pair.want);
    else if (pair.want < 0) gots.push(pair.got);
    else {
      flush();
      result.push(pair);
    }
  }
  flush();
  return result;
}

export function byPosition(wants: readonly number[], gots: readonly number[]): IndexPair[] {
  const length = Math.max(wants.length, gots.length);
  return Array.from({ length }, (_, i) => ({ want: wants[i] ?? -1, got: gots[i] ?? -1 }));
}

/** Drops `isSame` from pairs that were made by key, since their values may still differ. */
export function keysOnly(pairs: readonly IndexPair[]): IndexPair[] {
  return pairs.map(({ want, got }) => ({ want, got }));
}

/** Puts the parts of `want` that were left out of a pairing back in their places. */
export function withRest(pairs: readonly IndexPair[], wantCount: number): IndexPair[] {
  const result: IndexPair[] = [];
  let next = 0;
  for (const pair of pairs) {
    while (next < pair.want) result.push({ want: next++, got: -1 });
    if (pair.want >= 0) next = pair.want + 1;
    result.push(pair);
  }
  while (next < wantCount) result.push({ want: next++, got: -1 });
  return result;
}
