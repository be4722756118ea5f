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
  type IndexPair,
  type Sequences,
} from "./align.js";
import { tryPairing, type WalkContext } from "./context.js";
import { pairBySimilarity, similarityOf } from "./similarity.js";
import {
  comparePart,
  notIgnored,
  isUnder,
  sameEntryKey,
  type ShapePair,
  type Pairing,
} from "./part.js";
import { matchUnordered, pairUnordered } from "./unordered.js";

/** Past this many steps in failed trials, lists are lined up roughly. The verdict stays exact. */
const MAX_WASTED = 1_000_000;

function sameItem(context: WalkContext, shapes: ShapePair, i: number, j: number): boolean {
  return (
    (i < 0 || j < 0 || sameEntryKey(context, shapes, i, j)) &&
    comparePart(context, shapes, "item", i, j).type === "equal"
  );
}

/** The two lists, to be lined up by their whole items or by their keys alone. */
function sequencesOf(context: WalkContext, shapes: ShapePair, by: "item" | "key"): Sequences {
  const indexesOf = (side: Side): number[] =>
    shapes.got.itemKeys
      ? notIgnored(context, shapes, "item", side)
      : indexes(shapes[side].items.length);
  const [same, capture] = by === "key" ? [sameEntryKey, captureItemKey] : [sameItem, captureItem];
  return {
    wants: indexesOf("want"),
    gots: indexesOf("got"),
    same: (i, j) => tryPairing(context, (verdictOnly) => same(verdictOnly, shapes, i, j)),
    fingerprint(side, index) {
      const traversal = context[side];
      const { nodes, characters } = traversal;
      const tree = traversal.attempt(() => capture(shapes[side], index, traversal));
      // Only a hint, which does not count against the limits.
      Object.assign(traversal, { nodes, characters });
      return toJson(sortFields(tree ?? null));
    },
    isOverBudget: () => context.counts.wasted > MAX_WASTED,
  };
}

/** Whether the items are equal as they stand. Ignored ones may be missing. */
function matchInOrder(context: WalkContext, shapes: ShapePair): boolean {
  const mayLack = context.rules?.has("ignore") === true;
  if (shapes.got.itemKeys && mayLack) {
    const { wants, gots, same } = sequencesOf(context, shapes, "item");
    return wants.length === gots.length && wants.every((i, n) => same(i, gots[n]));
  }
  const [wantCount, gotCount] = [shapes.want.items.length, shapes.got.items.length];
  if (wantCount !== gotCount && !mayLack) return false;
  return tryPairing(context, (verdictOnly) => {
    for (let i = 0; i < wantCount || i < gotCount; i++) {
      if (!sameItem(verdictOnly, shapes, i < wantCount ? i : -1, i < gotCount ? i : -1))
        return false;
    }
    return true;
  });
}

function isUnordered(context: WalkContext, shapes: ShapePair): boolean {
  const { isCollection, coerces, isIndexed } = shapes.got.kind;
  // The order of a typed array's elements is its content.
  return isCollection === true && !(coerces && isIndexed) && isUnder("unordered", context, shapes);
}

/** The verdict alone, which needs no alignment. */
export function itemsMatch(context: WalkContext, shapes: ShapePair): boolean {
  if (shapes.want.items.length + shapes.got.items.length === 0) return true;
  if (matchInOrder(context, shapes)) return true;
  if (!isUnordered(context, shapes)) return false;
  const items = sequencesOf(context, shapes, "item");
  const { length } = items.gots;
  return items.wants.length === length && matchUnordered(items, "all").size === length;
}

function pairEntries(context: WalkContext, shapes: ShapePair): IndexPair[] {
  const keys = sequencesOf(context, shapes, "key");
  const pairs = isUnordered(context, shapes)
    ? pairUnordered(shapes, sequencesOf(context, shapes, "item"), keys)
    : keysOnly(align(keys));
  return withRest(pairs, shapes.want.items.length);
}

/** Lines up the items so that one insertion is one change, and a changed item meets its old self. */
export function pairItems(context: WalkContext, shapes: ShapePair): Pairing {
  const { want, got } = shapes;
  const [wantCount, gotCount] = [want.items.length, got.items.length];
  if (wantCount + gotCount === 0) return { pairs: [], gaps: "may be missing" };
  if (got.itemKeys) return { pairs: pairEntries(context, shapes), gaps: "may be missing" };
  const isInPlace =
    (wantCount === gotCount && (gotCount === 1 || !got.kind.isCollection)) ||
    (context.rules?.has("ignore") && matchInOrder(context, shapes));
  if (isInPlace)
    return { pairs: byPosition(indexes(wantCount), indexes(gotCount)), gaps: "may be missing" };
  const items = sequencesOf(context, shapes, "item");
  if (isUnordered(context, shapes)) return { pairs: pairUnordered(shapes, items), gaps: "differ" };
  const similarity = similarityOf(want.items, got.items);
  const pairs = mapGaps(align(items), (wants, gots) => pairBySimilarity(wants, gots, similarity));
  return { pairs, gaps: "differ" };
}
