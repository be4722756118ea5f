// Steps from two objects down to one part of each: an item or a property. lists.ts and keys.ts decide which
// parts to pair; this file compares a pair, and keeps the path, the rules and the reporters in step.
import { captureField, captureItem } from "../value/capture.js";
import { ENTRY_KEY, formatPath } from "../value/path.js";
import { isAnyOrder } from "../value/placeholders/any.js";
import { samePrimitive } from "../value/primitive.js";
import type { Shape } from "../value/shape.js";
import type { Traversal } from "../value/traversal.js";
import type { Side } from "../value/tree.js";
import { indexes, type IndexPair } from "./align.js";
import {
  ascend,
  descend,
  isEmpty,
  prepare,
  reportVerdict,
  withoutHole,
  currentPlace,
  tryPairing,
  type WalkContext,
} from "./context.js";
import { differsBy, EQUAL, UNEQUAL, type WalkOutcome } from "./outcome.js";
import { matchesPattern } from "./placeholders/match-text.js";
import type { RulePlace } from "./rules/rule-set.js";
import type { Step } from "./rules/reporter.js";

export type PartType = "item" | "field";

/** The shapes of two values of one kind, whose parts are being compared. */
export interface ShapePair extends Readonly<Record<Side, Shape>> {
  /** Where they are, if there are rules to ask. */
  readonly place: RulePlace | undefined;
  readonly hidesPrivate: boolean;
  /** `want` was made by `expect.anyOrder`. */
  readonly isAnyOrder: boolean;
}

/** Which part of `want` is compared with which of `got`, and whether a rule may allow one to be missing. */
export interface Pairing {
  readonly pairs: readonly IndexPair[];
  readonly gaps: "may be missing" | "differ";
}

export interface ComparedPair extends IndexPair {
  readonly outcome: WalkOutcome;
}

export function shapePairOf(
  context: WalkContext,
  want: Shape,
  got: Shape,
  values: RulePlace["values"],
): ShapePair {
  const place = context.rules && currentPlace(context, values);
  const hidesPrivate = place !== undefined && context.rules?.applies("publicOnly", place) === true;
  return { want, got, place, hidesPrivate, isAnyOrder: isAnyOrder(values?.[0]) };
}

/** Whether two objects are alike apart from their parts. An atom, such as markup, may hold placeholders. */
export function haveSameType(context: WalkContext, want: Shape, got: Shape): boolean {
  return (
    want.kind.name === got.kind.name &&
    want.className === got.className &&
    (want.atom === got.atom || matchesPattern(want.atom, got.atom, context.links, context.got.path))
  );
}

/** Past this many steps in failed attempts, parts are paired roughly. The verdict stays exact. */
const MAX_WASTED = 1_000_000;

export const isOverBudget = ({ counts }: WalkContext): boolean => counts.wasted > MAX_WASTED;

export function isUnder(
  rule: "ordered" | "unordered",
  { rules }: WalkContext,
  { place }: ShapePair,
): boolean {
  return place !== undefined && rules?.applies(rule, place) === true;
}

const keyOf = (shape: Shape, part: PartType, index: number): unknown =>
  part === "field" ? shape.keys[index] : shape.itemKeys ? shape.itemKeys[index] : index;

const readPart = (shape: Shape, part: PartType, index: number, traversal: Traversal): unknown =>
  part === "field"
    ? traversal.read(shape.holder, shape.keys[index])
    : traversal.read(shape.items, index);

/** Reads a part without running its getter. */
function peekPart(shape: Shape, part: PartType, index: number): unknown {
  const [holder, key] = part === "field" ? [shape.holder, shape.keys[index]] : [shape.items, index];
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

export const CAPTURE = { item: captureItem, field: captureField };

/** Adds the part's key to both paths. A side that lacks the part uses the other side's key. */
function enterPart(
  context: WalkContext,
  shapes: ShapePair,
  part: PartType,
  i: number,
  j: number,
): void {
  const gotKey = j < 0 ? keyOf(shapes.want, part, i) : keyOf(shapes.got, part, j);
  descend(context, i < 0 ? gotKey : keyOf(shapes.want, part, i), gotKey);
}

const isIgnoredHere = (context: WalkContext): boolean =>
  context.rules?.applies("ignore", currentPlace(context)) === true;

/** The indexes of one side's parts that are not ignored. */
export function notIgnored(
  context: WalkContext,
  shapes: ShapePair,
  part: PartType,
  side: Side,
): number[] {
  const all = indexes(part === "item" ? shapes[side].items.length : shapes[side].keys.length);
  if (!context.rules?.has("ignore")) return all;
  return all.filter((index) => {
    enterPart(context, shapes, part, side === "want" ? index : -1, side === "got" ? index : -1);
    const isIgnored = isIgnoredHere(context);
    ascend(context);
    return !isIgnored;
  });
}

/** The rule, if any, by which a property may be on this side only. */
function ruleAllowingMissing(
  context: WalkContext,
  shapes: ShapePair,
  side: Side,
  value: unknown,
): string | undefined {
  const key = context.got.path.at(-1);
  const isPrivate =
    typeof shapes.got.className === "string" && typeof key === "string" && key[0] === "#";
  if (isPrivate && shapes.hidesPrivate) return "publicOnly";
  const place = currentPlace(context, side === "want" ? [value, undefined] : [undefined, value]);
  if (!context.rules?.applies("equateEmpty", place)) return undefined;
  return isEmpty(prepare(context, side, value), context[side]) ? "equateEmpty" : undefined;
}

/** Whether a rule would let the other side lack the property that this side has at `index`. */
export function mayBeMissing(
  context: WalkContext,
  shapes: ShapePair,
  side: Side,
  index: number,
): boolean {
  enterPart(context, shapes, "field", side === "want" ? index : -1, side === "got" ? index : -1);
  const value = readPart(shapes[side], "field", index, context[side]);
  const rule = ruleAllowingMissing(context, shapes, side, value);
  ascend(context);
  return rule !== undefined;
}

/** Tells the reporters of a step down to a part. */
function announce(
  context: WalkContext,
  part: PartType,
  i: number,
  j: number,
  want: unknown,
  got: unknown,
): void {
  const step: Step = {
    key: context.got.path.at(-1),
    ...(part === "item" && { wantIndex: i, gotIndex: j }),
    want: withoutHole(want),
    got: withoutHole(got),
    ...((i < 0 || j < 0) && { missing: i < 0 ? "want" : "got" }),
  };
  for (const reporter of context.reporters) reporter.pushStep?.(step);
}

/** Compares one part of each side; an index of -1 is a part that is not there. */
export function comparePart(
  context: WalkContext,
  shapes: ShapePair,
  part: PartType,
  i: number,
  j: number,
  gaps: Pairing["gaps"] = "may be missing",
): WalkOutcome {
  enterPart(context, shapes, part, i, j);
  const isPaired = i >= 0 && j >= 0;
  let by = (isPaired || gaps === "may be missing") && isIgnoredHere(context) ? "ignore" : undefined;
  // An ignored getter is not run, so a reporter sees only what is stored there.
  const read = by ? peekPart : readPart;
  const want = i < 0 ? undefined : read(shapes.want, part, i, context.want);
  const got = j < 0 ? undefined : read(shapes.got, part, j, context.got);
  const isWatched = context.reporters.length > 0;
  if (isWatched) announce(context, part, i, j, want, got);
  const side = i < 0 ? "got" : "want";
  let outcome: WalkOutcome;
  if (isPaired && !by) {
    outcome = context.compare(context, want, got, part === "item" && shapes.got.kind.coerces);
  } else {
    if (part === "field" && gaps === "may be missing")
      by ??= ruleAllowingMissing(context, shapes, side, i < 0 ? got : want);
    outcome = reportVerdict(context, by !== undefined, by) ? EQUAL : UNEQUAL;
  }
  if (isWatched) for (const reporter of context.reporters) reporter.popStep?.();
  const path =
    outcome.type === "unequal" && context.goal === "difference" && formatPath(context.got.path);
  ascend(context);
  if (path === false) return outcome;
  const lone = CAPTURE[part](shapes[side], Math.max(i, j), context[side]);
  return differsBy({ type: "change", path, [side]: lone });
}

/** Whether two properties, or two entries of Maps or their like, have equal keys. Other items have no keys. */
export function sameKey(
  context: WalkContext,
  { want, got }: ShapePair,
  part: PartType,
  i: number,
  j: number,
): boolean {
  const [wantKeys, gotKeys] =
    part === "field" ? [want.keys, got.keys] : [want.itemKeys, got.itemKeys];
  if (!wantKeys || !gotKeys) return true;
  descend(context, ENTRY_KEY, ENTRY_KEY);
  const [wantKey, gotKey] = [wantKeys[i], gotKeys[j]];
  const isSame =
    part === "field"
      ? samePrimitive(wantKey, gotKey) ||
        matchesPattern(wantKey, gotKey, context.links, context.got.path)
      : context.compare(context.forVerdict, wantKey, gotKey, got.kind.coerces).type === "equal";
  ascend(context);
  return isSame;
}

/** Compares each pair of a pairing, for the difference. */
export function comparePairs(
  context: WalkContext,
  shapes: ShapePair,
  part: PartType,
  { pairs, gaps }: Pairing,
): ComparedPair[] {
  const compared: ComparedPair[] = [];
  const compare = (want: number, got: number, ifMissing = gaps): void => {
    compared.push({ want, got, outcome: comparePart(context, shapes, part, want, got, ifMissing) });
  };
  // Pairing has taken back the links that it made (placeholders/pairing.ts), so they are made here.
  const { links, reporters } = context;
  const isStillEqual = (want: number, got: number): boolean =>
    !links.isUsed ||
    tryPairing(
      context,
      (verdictOnly) => comparePart(verdictOnly, shapes, part, want, got).type === "equal",
    );
  for (const { want, got, isSame, hasMoved } of pairs) {
    if (links.isUsed && want >= 0 && got >= 0 && !sameKey(context, shapes, part, want, got)) {
      compare(want, -1, "differ");
      compare(-1, got, "differ");
    } else if (isSame && reporters.length === 0 && isStillEqual(want, got)) {
      compared.push({ want, got, outcome: EQUAL });
    } else {
      compare(want, got, hasMoved ? "differ" : gaps);
    }
  }
  return compared;
}
