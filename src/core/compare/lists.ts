// Matches the items of two arrays, Maps, Sets or other lists.
import { sortFields } from "../format/golden-text.js";
import { captureItem, captureItemKey } from "../value/capture.js";
import { toJson } from "../../platform/json.js";
import type { Side } from "../value/tree.js";
import {
  align,
  byPosition,
  indexes,
  keysOnly,
  mapGaps,
  withRest,
  type Pair,
  type Sequences,
} from "./align.js";
import { trial, type Context } from "./context.js";
import { byLikeness, likenessOf } from "./similarity.js";
import { comparePart, heeded, isUnder, sameEntryKey, type Owners, type Pairing } from "./part.js";
import { matchUnordered, pairUnordered } from "./unordered.js";

/** Past this many steps in failed trials, lists are lined up roughly. The verdict stays exact. */
const MAX_WASTED = 1_000_000;

function sameItem(context: Context, owners: Owners, i: number, j: number): boolean {
  return (
    (i < 0 || j < 0 || sameEntryKey(context, owners, i, j)) &&
    comparePart(context, owners, "item", i, j).type === "equal"
  );
}

/** The two lists, to be lined up by their whole items or by their keys alone. */
function sequencesOf(context: Context, owners: Owners, by: "item" | "key"): Sequences {
  const indexesOf = (side: Side): number[] =>
    owners.got.itemKeys
      ? heeded(context, owners, "item", side)
      : indexes(owners[side].items.length);
  const [same, capture] = by === "key" ? [sameEntryKey, captureItemKey] : [sameItem, captureItem];
  return {
    wants: indexesOf("want"),
    gots: indexesOf("got"),
    same: (i, j) => trial(context, (quiet) => same(quiet, owners, i, j)),
    fingerprint(side, index) {
      const traversal = context[side];
      const { nodes, characters } = traversal;
      const tree = traversal.attempt(() => capture(owners[side], index, traversal));
      // Only a hint, which does not count against the limits.
      Object.assign(traversal, { nodes, characters });
      return toJson(sortFields(tree ?? null));
    },
    isSpent: () => context.counts.wasted > MAX_WASTED,
  };
}

/** Whether the items are equal as they stand. Ignored ones may be missing. */
function matchInOrder(context: Context, owners: Owners): boolean {
  const mayLack = context.rules?.has("ignore") === true;
  if (owners.got.itemKeys && mayLack) {
    const { wants, gots, same } = sequencesOf(context, owners, "item");
    return wants.length === gots.length && wants.every((i, n) => same(i, gots[n]));
  }
  const [wantCount, gotCount] = [owners.want.items.length, owners.got.items.length];
  if (wantCount !== gotCount && !mayLack) return false;
  return trial(context, (quiet) => {
    for (let i = 0; i < wantCount || i < gotCount; i++) {
      if (!sameItem(quiet, owners, i < wantCount ? i : -1, i < gotCount ? i : -1)) return false;
    }
    return true;
  });
}

function isUnordered(context: Context, owners: Owners): boolean {
  const { isCollection, coerces, isIndexed } = owners.got.kind;
  // The order of a typed array's elements is its content.
  return isCollection === true && !(coerces && isIndexed) && isUnder("unordered", context, owners);
}

/** The verdict alone, which needs no alignment. */
export function itemsMatch(context: Context, owners: Owners): boolean {
  if (owners.want.items.length + owners.got.items.length === 0) return true;
  if (matchInOrder(context, owners)) return true;
  if (!isUnordered(context, owners)) return false;
  const items = sequencesOf(context, owners, "item");
  const { length } = items.gots;
  return items.wants.length === length && matchUnordered(items, "all").size === length;
}

function pairEntries(context: Context, owners: Owners): Pair[] {
  const keys = sequencesOf(context, owners, "key");
  const pairs = isUnordered(context, owners)
    ? pairUnordered(owners, sequencesOf(context, owners, "item"), keys)
    : keysOnly(align(keys));
  return withRest(pairs, owners.want.items.length);
}

/** Lines up the items so that one insertion is one change, and a changed item meets its old self. */
export function pairItems(context: Context, owners: Owners): Pairing {
  const { want, got } = owners;
  const [wantCount, gotCount] = [want.items.length, got.items.length];
  if (wantCount + gotCount === 0) return { pairs: [], gaps: "excusable" };
  if (got.itemKeys) return { pairs: pairEntries(context, owners), gaps: "excusable" };
  const isInPlace =
    (wantCount === gotCount && (gotCount === 1 || !got.kind.isCollection)) ||
    (context.rules?.has("ignore") && matchInOrder(context, owners));
  if (isInPlace)
    return { pairs: byPosition(indexes(wantCount), indexes(gotCount)), gaps: "excusable" };
  const items = sequencesOf(context, owners, "item");
  if (isUnordered(context, owners)) return { pairs: pairUnordered(owners, items), gaps: "differ" };
  const likeness = likenessOf(want.items, got.items);
  const pairs = mapGaps(align(items), (wants, gots) => byLikeness(wants, gots, likeness));
  return { pairs, gaps: "differ" };
}
