// Decides which part of `want` is held against which part of `got`.
import { addTo } from "../value/collect.js";
import { describe } from "../value/describe.js";
import { symbolId } from "../value/primitive.js";
import { isObject, type Key, type Shape } from "../value/shape.js";
import { unwrapLoop } from "../value/stand-in.js";
import {
  align,
  byLikeness,
  indexes,
  insertions,
  mapGaps,
  type Pair,
  type Sequences,
} from "./align.js";
import { matchUnordered } from "./match-unordered.js";

/** Names keys so that symbols which print alike are told apart by their order. */
function keyIds(keys: readonly Key[]): string[] {
  const seen = new Map<string, number>();
  return keys.map((key) => {
    if (typeof key === "string") return `.${key}`;
    const id = symbolId(key);
    seen.set(id, (seen.get(id) ?? 0) + 1);
    return `${seen.get(id)}${id}`;
  });
}

export function hasSameKeys({ keys: wants }: Shape, { keys: gots }: Shape): boolean {
  if (wants.length !== gots.length) return false;
  for (let i = 0; i < wants.length; i++) if (wants[i] !== gots[i]) return false;
  return true;
}

/** Pairs properties by key, in the order of `want`. A new one follows its neighbour in `got`. */
export function pairFields(want: Shape, got: Shape): Pair[] {
  const indexInWant = new Map(keyIds(want.keys).map((id, i) => [id, i]));
  const partners = want.keys.map(() => -1);
  const newAfter = new Map<number, number[]>();
  let previous = -1;
  keyIds(got.keys).forEach((id, j) => {
    const i = indexInWant.get(id);
    if (i !== undefined) partners[(previous = i)] = j;
    else addTo(newAfter, previous, j);
  });
  const addedAfter = (i: number): Pair[] => insertions(newAfter.get(i) ?? []);
  return addedAfter(-1).concat(partners.flatMap((j, i) => [{ want: i, got: j }, ...addedAfter(i)]));
}

/** Pairs properties whose keys are in the same order. One that has moved is removed and added. */
export function pairFieldsInOrder(
  want: Shape,
  got: Shape,
  wants: number[],
  gots: number[],
): Pair[] {
  const ids = { want: keyIds(want.keys), got: keyIds(got.keys) };
  const pairs = align({
    wants,
    gots,
    same: (i, j) => ids.want[i] === ids.got[j],
    fingerprint: (side, index) => ids[side][index],
  });
  return keysOnly(pairs);
}

/** Pairs that were made by key say nothing of the values. */
export function keysOnly(pairs: readonly Pair[]): Pair[] {
  return pairs.map(({ want, got }) => ({ want, got }));
}

/** Puts the parts of `want` that were left out of a pairing back in their places. */
export function withRest(pairs: readonly Pair[], wantCount: number): Pair[] {
  const result: Pair[] = [];
  let next = 0;
  for (const pair of pairs) {
    while (next < pair.want) result.push({ want: next++, got: -1 });
    if (pair.want >= 0) next = pair.want + 1;
    result.push(pair);
  }
  while (next < wantCount) result.push({ want: next++, got: -1 });
  return result;
}

/** A few of a value's primitive parts, to tell which other value it is a version of. */
function traits(item: unknown): Set<string> {
  const value = unwrapLoop(item);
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

function likeness(want: Shape, got: Shape): (i: number, j: number) => number {
  const wants: Set<string>[] = [];
  const gots: Set<string>[] = [];
  return (i, j) => {
    const other = (gots[j] ??= traits(got.items[j]));
    let shared = 0;
    for (const trait of (wants[i] ??= traits(want.items[i]))) if (other.has(trait)) shared++;
    return shared;
  };
}

/** Aligns two lists, and pairs each changed item with its old self. */
export function pairItems(want: Shape, got: Shape, items: Sequences): Pair[] {
  const score = likeness(want, got);
  return mapGaps(align(items), (wants, gots) => byLikeness(wants, gots, score));
}

/**
 * Pairs items whatever their order. The result is in the order of `want`, new items last.
 *
 * @param keys For entries, the same sequences compared by key alone.
 */
export function pairUnordered(want: Shape, got: Shape, items: Sequences, keys?: Sequences): Pair[] {
  const pairOf = new Map<number, Pair>();
  for (const [j, i] of matchUnordered(items, false))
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
    ? Array.from(matchUnordered({ ...keys, wants, gots }, false), ([j, i]) => ({ want: i, got: j }))
    : byLikeness(wants, gots, likeness(want, got));
  for (const pair of changed) if (pair.want >= 0 && pair.got >= 0) pairOf.set(pair.want, pair);
  return items.wants
    .map((i): Pair => pairOf.get(i) ?? { want: i, got: -1 })
    .concat(insertions(leftOver().gots));
}
