// Steps from two objects down to one part of each.
import { captureField, captureItem } from "../value/capture.js";
import { ENTRY_KEY, formatPath } from "../value/path.js";
import type { Shape } from "../value/shape.js";
import type { Traversal } from "../value/traversal.js";
import type { Side } from "../value/tree.js";
import { indexes, type Pair } from "./align.js";
import {
  ascend,
  descend,
  isEmpty,
  prepare,
  settle,
  shown,
  spotOf,
  type Context,
  type Slot,
} from "./context.js";
import { differsBy, EQUAL, UNEQUAL, type Outcome } from "./outcome.js";
import type { Spot } from "./rules/rule-set.js";
import type { Step } from "./rules/rule.js";

export type Part = "item" | "field";

/** The shapes of two values of one kind, whose parts are held against each other. */
export interface Owners extends Readonly<Record<Side, Shape>> {
  /** Where they are, if there are rules to ask. */
  readonly spot: Spot | undefined;
  readonly hidesPrivate: boolean;
}

/** Which part of `want` meets which of `got`, and whether a rule may excuse one that is missing. */
export interface Pairing {
  readonly pairs: readonly Pair[];
  readonly gaps: "excusable" | "differ";
}

export interface Compared extends Pair {
  readonly outcome: Outcome;
}

export function ownersOf(
  context: Context,
  want: Shape,
  got: Shape,
  values: Spot["values"],
): Owners {
  const spot = context.rules && spotOf(context, values);
  const hidesPrivate = spot !== undefined && context.rules?.applies("publicOnly", spot) === true;
  return { want, got, spot, hidesPrivate };
}

export function areAlike(want: Shape, got: Shape): boolean {
  return (
    want.kind.name === got.kind.name && want.className === got.className && want.atom === got.atom
  );
}

export function isUnder(
  rule: "ordered" | "unordered",
  { rules }: Context,
  { spot }: Owners,
): boolean {
  return spot !== undefined && rules?.applies(rule, spot) === true;
}

const keyOf = (shape: Shape, part: Part, index: number): unknown =>
  part === "field" ? shape.keys[index] : shape.itemKeys ? shape.itemKeys[index] : index;

const readPart = (shape: Shape, part: Part, index: number, traversal: Traversal): unknown =>
  part === "field"
    ? traversal.read(shape.holder, shape.keys[index])
    : traversal.read(shape.items, index);

function peekPart(shape: Shape, part: Part, index: number): unknown {
  const [holder, key] = part === "field" ? [shape.holder, shape.keys[index]] : [shape.items, index];
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

export const CAPTURE = { item: captureItem, field: captureField };

/** A side that lacks the part borrows the other's key. */
function enterPart(context: Context, owners: Owners, part: Part, i: number, j: number): void {
  const gotKey = j < 0 ? keyOf(owners.want, part, i) : keyOf(owners.got, part, j);
  descend(context, i < 0 ? gotKey : keyOf(owners.want, part, i), gotKey);
}

const isIgnoredHere = (context: Context): boolean =>
  context.rules?.applies("ignore", spotOf(context)) === true;

/** The indexes of one side's parts that are not ignored. */
export function heeded(context: Context, owners: Owners, part: Part, side: Side): number[] {
  const all = indexes(part === "item" ? owners[side].items.length : owners[side].keys.length);
  if (!context.rules?.has("ignore")) return all;
  return all.filter((index) => {
    enterPart(context, owners, part, side === "want" ? index : -1, side === "got" ? index : -1);
    const isIgnored = isIgnoredHere(context);
    ascend(context);
    return !isIgnored;
  });
}

/** The rule, if any, by which a property may be on this side only. */
function excuse(context: Context, owners: Owners, side: Side, value: unknown): string | undefined {
  const key = context.got.path.at(-1);
  const isPrivate =
    typeof owners.got.className === "string" && typeof key === "string" && key[0] === "#";
  if (isPrivate && owners.hidesPrivate) return "publicOnly";
  const spot = spotOf(context, side === "want" ? [value, undefined] : [undefined, value]);
  if (!context.rules?.applies("equateEmpty", spot)) return undefined;
  return isEmpty(prepare(context, side, value, "free"), context[side]) ? "equateEmpty" : undefined;
}

function announce(
  context: Context,
  part: Part,
  i: number,
  j: number,
  want: unknown,
  got: unknown,
): void {
  const step: Step = {
    key: context.got.path.at(-1),
    ...(part === "item" && { wantIndex: i, gotIndex: j }),
    want: shown(want),
    got: shown(got),
    ...((i < 0 || j < 0) && { missing: i < 0 ? "want" : "got" }),
  };
  for (const reporter of context.reporters) reporter.pushStep?.(step);
}

const slotOf = ({ got }: Owners): Slot => (got.kind.coerces ? "coerced" : "free");

/** Compares one part of each side; an index of -1 is a part that is not there. */
export function comparePart(
  context: Context,
  owners: Owners,
  part: Part,
  i: number,
  j: number,
  gaps: Pairing["gaps"] = "excusable",
): Outcome {
  enterPart(context, owners, part, i, j);
  const isPaired = i >= 0 && j >= 0;
  let by = (isPaired || gaps === "excusable") && isIgnoredHere(context) ? "ignore" : undefined;
  // An ignored getter is not run, so a reporter sees only what is stored there.
  const read = by ? peekPart : readPart;
  const want = i < 0 ? undefined : read(owners.want, part, i, context.want);
  const got = j < 0 ? undefined : read(owners.got, part, j, context.got);
  const isWatched = context.reporters.length > 0;
  if (isWatched) announce(context, part, i, j, want, got);
  const side = i < 0 ? "got" : "want";
  let outcome: Outcome;
  if (isPaired && !by) {
    outcome = context.compare(context, want, got, part === "item" ? slotOf(owners) : "free");
  } else {
    if (part === "field") by ??= excuse(context, owners, side, i < 0 ? got : want);
    outcome = settle(context, by !== undefined, by) ? EQUAL : UNEQUAL;
  }
  if (isWatched) for (const reporter of context.reporters) reporter.popStep?.();
  const path =
    outcome.type === "unequal" && context.goal === "difference" && formatPath(context.got.path);
  ascend(context);
  if (path === false) return outcome;
  const lone = CAPTURE[part](owners[side], Math.max(i, j), context[side]);
  return differsBy({ type: "change", path, [side]: lone });
}

/** Whether two entries of Maps or their like have equal keys. Other items have none to differ in. */
export function sameEntryKey(context: Context, owners: Owners, i: number, j: number): boolean {
  const { want, got } = owners;
  if (!want.itemKeys || !got.itemKeys) return true;
  descend(context, ENTRY_KEY, ENTRY_KEY);
  const { type } = context.compare(
    context.forVerdict,
    want.itemKeys[i],
    got.itemKeys[j],
    slotOf(owners),
  );
  ascend(context);
  return type === "equal";
}

export function comparePairs(
  context: Context,
  owners: Owners,
  part: Part,
  { pairs, gaps }: Pairing,
): Compared[] {
  const isWatched = context.reporters.length > 0;
  return pairs.map(({ want, got, isSame }) => ({
    want,
    got,
    outcome: isSame && !isWatched ? EQUAL : comparePart(context, owners, part, want, got, gaps),
  }));
}
