// Matches the properties of two objects by their keys.
import { addTo } from "../base/collect.js";
import { symbolId } from "../value/primitive.js";
import type { Key, Shape } from "../value/shape.js";
import { align, insertions, keysOnly, withRest, type Pair } from "./align.js";
import type { Context } from "./context.js";
import { comparePart, heeded, isUnder, type Owners, type Pairing } from "./part.js";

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

function hasSameKeys({ keys: wants }: Shape, { keys: gots }: Shape): boolean {
  if (wants.length !== gots.length) return false;
  for (let i = 0; i < wants.length; i++) if (wants[i] !== gots[i]) return false;
  return true;
}

/** Pairs properties by key, in the order of `want`. A new one follows its neighbour in `got`. */
function pairByKey(want: Shape, got: Shape): Pair[] {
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
function pairInOrder(context: Context, owners: Owners): Pair[] {
  const ids = { want: keyIds(owners.want.keys), got: keyIds(owners.got.keys) };
  const pairs = align({
    wants: heeded(context, owners, "field", "want"),
    gots: heeded(context, owners, "field", "got"),
    same: (i, j) => ids.want[i] === ids.got[j],
    fingerprint: (side, index) => ids[side][index],
  });
  return withRest(keysOnly(pairs), owners.want.keys.length);
}

export function pairFields(context: Context, owners: Owners): Pairing {
  const { want, got } = owners;
  const pairs = hasSameKeys(want, got)
    ? want.keys.map((_, i) => ({ want: i, got: i }))
    : isUnder("ordered", context, owners)
      ? pairInOrder(context, owners)
      : pairByKey(want, got);
  return { pairs, gaps: "excusable" };
}

/** The verdict alone, which mostly needs no pairing. */
export function fieldsMatch(context: Context, owners: Owners): boolean {
  const { want, got } = owners;
  if (hasSameKeys(want, got)) {
    for (let i = 0; i < got.keys.length; i++) {
      if (comparePart(context, owners, "field", i, i).type !== "equal") return false;
    }
    return true;
  }
  if (!context.rules && want.keys.length !== got.keys.length) return false;
  return pairFields(context, owners).pairs.every(
    (pair) => comparePart(context, owners, "field", pair.want, pair.got).type === "equal",
  );
}
