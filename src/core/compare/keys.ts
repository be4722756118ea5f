// Matches the properties of two objects by their keys.
import { addTo } from "../base/collect.js";
import { symbolId } from "../value/primitive.js";
import type { Key, Shape } from "../value/shape.js";
import type { Side } from "../value/tree.js";
import { align, insertions, keysOnly, withRest, type IndexPair } from "./align.js";
import type { WalkContext } from "./context.js";
import {
  comparePart,
  isUnder,
  mayBeMissing,
  notIgnored,
  type ShapePair,
  type Pairing,
  sameKey,
} from "./part.js";
import {
  deduceFromProperties,
  hasPlaceholderKeys,
  pairPlaceholderKeys,
} from "./placeholders/keys.js";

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

/** Two properties can be paired exactly when their keys have the same id. */
type KeyIds = Record<Side, string[]>;

function hasSameKeys({ keys: wants }: Shape, { keys: gots }: Shape): boolean {
  if (wants.length !== gots.length) return false;
  for (let i = 0; i < wants.length; i++) if (wants[i] !== gots[i]) return false;
  return true;
}

/** Pairs properties by key, in the order of `want`. A new one follows its neighbour in `got`. */
function pairByKey(ids: KeyIds): IndexPair[] {
  const indexInWant = new Map(ids.want.map((id, i) => [id, i]));
  const partners = ids.want.map(() => -1);
  const newAfter = new Map<number, number[]>();
  let previous = -1;
  ids.got.forEach((id, j) => {
    const i = indexInWant.get(id);
    if (i !== undefined) partners[(previous = i)] = j;
    else addTo(newAfter, previous, j);
  });
  const addedAfter = (i: number): IndexPair[] => insertions(newAfter.get(i) ?? []);
  return addedAfter(-1).concat(partners.flatMap((j, i) => [{ want: i, got: j }, ...addedAfter(i)]));
}

/**
 * Pairs properties under `ordered()`. One that has moved is removed and added. The place of a
 * property that could as well be missing (an ignored one, or an empty one under `equateEmpty()`)
 * does not count.
 *
 * @example
 * want { a: [], b: 1, c: 2 }, got { c: 2, b: 1, a: [] }, under equateEmpty()
 * gives a with a, b removed, c with c, b added
 */
function pairInOrder(context: WalkContext, shapes: ShapePair, ids: KeyIds): IndexPair[] {
  const wants = notIgnored(context, shapes, "field", "want");
  const gots = notIgnored(context, shapes, "field", "got");
  const indexInWant = new Map(wants.map((i) => [ids.want[i], i]));
  const indexInGot = new Map(gots.map((j) => [ids.got[j], j]));
  const emptyOnBothSides = new Map<number, number>();
  for (const i of context.rules?.has("equateEmpty") ? wants : []) {
    const j = indexInGot.get(ids.want[i]);
    if (j === undefined || !mayBeMissing(context, shapes, "want", i)) continue;
    if (mayBeMissing(context, shapes, "got", j)) emptyOnBothSides.set(i, j);
  }
  const pairs = align({
    wants: wants.filter((i) => !emptyOnBothSides.has(i)),
    gots: gots.filter((j) => !emptyOnBothSides.has(indexInWant.get(ids.got[j]) ?? -1)),
    same: (i, j) => ids.want[i] === ids.got[j],
    fingerprint: (side, index) => ids[side][index],
  });
  return withRest(keysOnly(pairs), shapes.want.keys.length).map(({ want, got }) => {
    if (want < 0) return { want, got, hasMoved: indexInWant.has(ids.got[got]) };
    if (got >= 0) return { want, got };
    const partner = emptyOnBothSides.get(want);
    if (partner !== undefined) return { want, got: partner };
    return { want, got, hasMoved: indexInGot.has(ids.want[want]) };
  });
}

export function pairFields(context: WalkContext, shapes: ShapePair): Pairing {
  const { want, got } = shapes;
  if (hasSameKeys(want, got))
    return { pairs: want.keys.map((_, i) => ({ want: i, got: i })), gaps: "may be missing" };
  const ids = { want: keyIds(want.keys), got: keyIds(got.keys) };
  if (hasPlaceholderKeys(shapes))
    for (const [j, i] of pairPlaceholderKeys(context, shapes)) ids.got[j] = ids.want[i];
  const pairs = isUnder("ordered", context, shapes)
    ? pairInOrder(context, shapes, ids)
    : pairByKey(ids);
  return { pairs, gaps: "may be missing" };
}

/** The verdict alone, which mostly needs no pairing. */
export function fieldsMatch(context: WalkContext, shapes: ShapePair): boolean {
  const { want, got } = shapes;
  if (hasSameKeys(want, got)) {
    for (let i = 0; i < got.keys.length; i++) {
      if (comparePart(context, shapes, "field", i, i).type !== "equal") return false;
    }
    return true;
  }
  if (!context.rules && want.keys.length !== got.keys.length) return false;
  if (context.links.search && hasPlaceholderKeys(shapes))
    return deduceFromProperties(context, shapes);
  return pairFields(context, shapes).pairs.every(
    ({ want: i, got: j, hasMoved }) =>
      !hasMoved &&
      (i < 0 || j < 0 || sameKey(context, shapes, "field", i, j)) &&
      comparePart(context, shapes, "field", i, j).type === "equal",
  );
}
