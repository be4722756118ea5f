// Properties whose keys hold placeholders, as in `{ [expect.some("uuid", 1)]: user }`. Several keys of
// `got` may fit one such key, so they are paired like the items of an unordered list, by key and value.
import { captureField } from "../../value/capture.js";
import { holdsPlaceholder } from "../../value/placeholders/some.js";
import { list } from "../../value/tree.js";
import { indexes, type Sequences } from "../align.js";
import type { WalkContext } from "../context.js";
import { fingerprints } from "../fingerprint.js";
import { comparePart, isOverBudget, sameKey, type ShapePair } from "../part.js";
import { matchUnordered } from "../unordered.js";
import { eachHasPartner, probePair, type PartsEqual } from "./pairing.js";

export const hasPlaceholderKeys = ({ want }: ShapePair): boolean =>
  want.keys.some(holdsPlaceholder);

const keysFit =
  (shapes: ShapePair): PartsEqual =>
  (context, i, j) =>
    sameKey(context, shapes, "field", i, j);

const propertiesFit =
  (shapes: ShapePair): PartsEqual =>
  (context, i, j) =>
    sameKey(context, shapes, "field", i, j) &&
    comparePart(context, shapes, "field", i, j).type === "equal";

/** The keys of `want` that hold placeholders, and those of `got` that no exact key has taken. */
function openProperties(context: WalkContext, shapes: ShapePair): Sequences {
  const { want, got } = shapes;
  const exactKeys = new Set(want.keys);
  const wants = indexes(want.keys.length).filter((i) => holdsPlaceholder(want.keys[i]));
  return {
    wants,
    gots: indexes(got.keys.length).filter((j) => !exactKeys.has(got.keys[j])),
    same: (i, j) => probePair(context, propertiesFit(shapes), i, j),
    fingerprint: fingerprints(context, wants, (side, index) =>
      list([captureField(shapes[side], index, context[side])]),
    ),
    isOverBudget: () => isOverBudget(context),
  };
}

/** For each key of `got` that a placeholder's key stands for, the index of that key in `want`. */
export function pairPlaceholderKeys(context: WalkContext, shapes: ShapePair): Map<number, number> {
  const open = openProperties(context, shapes);
  const wantOf = matchUnordered(open, "most");
  context.links.hasGuessed ||= context.links.isUsed;
  const paired = new Set(wantOf.values());
  // What is left has changed. It is paired by its key alone.
  const changed = matchUnordered(
    {
      ...open,
      wants: open.wants.filter((i) => !paired.has(i)),
      gots: open.gots.filter((j) => !wantOf.has(j)),
      same: (i, j) => probePair(context, keysFit(shapes), i, j),
    },
    "most",
  );
  return new Map([...wantOf, ...changed]);
}

/** Takes the place of comparing two objects while link-search.ts looks for links. */
export function deduceFromProperties(context: WalkContext, shapes: ShapePair): boolean {
  const indexInGot = new Map(shapes.got.keys.map((key, j) => [key, j]));
  return (
    shapes.want.keys.every((key, i) => {
      const j = indexInGot.get(key);
      return j === undefined || comparePart(context, shapes, "field", i, j).type === "equal";
    }) && eachHasPartner(context, openProperties(context, shapes), propertiesFit(shapes))
  );
}
