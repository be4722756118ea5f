// Matches the items of two arrays, Maps, Sets or other lists.
import { captureItem, captureItemKey } from "../value/capture.js";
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
import { fingerprints } from "./fingerprint.js";
import { eachHasPartner, probePair, type PartsEqual } from "./placeholders/pairing.js";
import { pairBySimilarity, similarityOf } from "./similarity.js";
import {
  comparePart,
  notIgnored,
  isUnder,
  isOverBudget,
  sameKey,
  type ShapePair,
  type Pairing,
} from "./part.js";
import { pairUnordered } from "./unordered.js";

const itemsEqual =
  (shapes: ShapePair): PartsEqual =>
  (context, i, j) =>
    (i < 0 || j < 0 || sameKey(context, shapes, "item", i, j)) &&
    comparePart(context, shapes, "item", i, j).type === "equal";

/** The indexes of the items that take part in pairing. An entry with an ignored key does not. */
const itemIndexes = (context: WalkContext, shapes: ShapePair, side: Side): number[] =>
  shapes.got.itemKeys
    ? notIgnored(context, shapes, "item", side)
    : indexes(shapes[side].items.length);

/** The two lists, to be lined up by their whole items or by their keys alone. */
function sequencesOf(context: WalkContext, shapes: ShapePair, by: "item" | "key"): Sequences {
  const isEqual: PartsEqual =
    by === "item" ? itemsEqual(shapes) : (inner, i, j) => sameKey(inner, shapes, "item", i, j);
  const capture = by === "item" ? captureItem : captureItemKey;
  const wants = itemIndexes(context, shapes, "want");
  return {
    wants,
    gots: itemIndexes(context, shapes, "got"),
    same: (i, j) => probePair(context, isEqual, i, j),
    fingerprint: fingerprints(context, wants, (side, index) =>
      capture(shapes[side], index, context[side]),
    ),
    isOverBudget: () => isOverBudget(context),
  };
}

/** Whether the items are equal in the order that they have. Ignored ones may be missing. */
function matchInOrder(context: WalkContext, shapes: ShapePair): boolean {
  const mayLack = context.rules?.has("ignore") === true;
  const isEqual = itemsEqual(shapes);
  if (shapes.got.itemKeys && mayLack) {
    const [wants, gots] = [
      itemIndexes(context, shapes, "want"),
      itemIndexes(context, shapes, "got"),
    ];
    return (
      wants.length === gots.length &&
      tryPairing(context, (verdictOnly) => wants.every((i, n) => isEqual(verdictOnly, i, gots[n])))
    );
  }
  const [wantCount, gotCount] = [shapes.want.items.length, shapes.got.items.length];
  if (wantCount !== gotCount && !mayLack) return false;
  return tryPairing(context, (verdictOnly) => {
    for (let i = 0; i < wantCount || i < gotCount; i++) {
      if (!isEqual(verdictOnly, i < wantCount ? i : -1, i < gotCount ? i : -1)) return false;
    }
    return true;
  });
}

export function isUnordered(context: WalkContext, shapes: ShapePair): boolean {
  if (shapes.isAnyOrder) return true;
  const { isCollection, coerces, isIndexed } = shapes.got.kind;
  // The order of a typed array's elements is its content.
  return isCollection === true && !(coerces && isIndexed) && isUnder("unordered", context, shapes);
}

/** The verdict alone, which needs no alignment. */
export function itemsMatch(context: WalkContext, shapes: ShapePair): boolean {
  if (shapes.want.items.length + shapes.got.items.length === 0) return true;
  const { links } = context;
  // While link-search.ts looks for links, do not pair items by an order that is only chance.
  const skipsOrder = links.search !== undefined && isUnordered(context, shapes);
  const linkCount = links.size;
  if (!skipsOrder && matchInOrder(context, shapes)) {
    links.hasGuessed ||= links.size > linkCount && isUnordered(context, shapes);
    return true;
  }
  if (!isUnordered(context, shapes)) return false;
  const items = sequencesOf(context, shapes, "item");
  return (
    items.wants.length === items.gots.length && eachHasPartner(context, items, itemsEqual(shapes))
  );
}

function pairEntries(context: WalkContext, shapes: ShapePair): IndexPair[] {
  const keys = sequencesOf(context, shapes, "key");
  const pairs = isUnordered(context, shapes)
    ? pairUnordered(shapes, sequencesOf(context, shapes, "item"), keys)
    : keysOnly(align(keys));
  return withRest(pairs, shapes.want.items.length);
}

/** Lines up the items so that one insertion is one change, and a changed item is paired with its old version. */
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
