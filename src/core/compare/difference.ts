// Builds the difference between two values of one kind from the differences of their parts.
import { captureItemKey } from "../value/capture.js";
import { formatPath, type Path } from "../value/path.js";
import { anyOrderTree } from "../value/placeholders/any.js";
import type { Shape } from "../value/shape.js";
import { fieldsTree, spell } from "../value/spell.js";
import {
  code,
  contains,
  is,
  list,
  pickChildren,
  sideOf,
  type Change,
  type Fields,
  type Side,
  type Tree,
} from "../value/tree.js";
import type { WalkContext } from "./context.js";
import { differsBy, treeOf, type WalkOutcome } from "./outcome.js";
import { CAPTURE, isUnder, type ComparedPair, type ShapePair, type PartType } from "./part.js";

export function change(path: Path, want: Tree | undefined, got: Tree | undefined): Change {
  return { type: "change", path: formatPath(path), want, got };
}

/**
 * The members of a Set, or entries of a Map, that must take the key of `got` although a tolerance accepts
 * theirs. From `new Set([1.4])` to `new Set([1, 1.4])`, the 1.4 may be paired with the 1. If it were
 * kept, the update would store 1.4 twice, which is one member.
 */
function keysThatWouldMerge(
  shapes: ShapePair,
  items: readonly ComparedPair[],
): Set<ComparedPair> | undefined {
  if (!shapes.got.kind.isKeyedCollection) return undefined;
  const keyOf = (side: Side, part: ComparedPair): unknown =>
    (shapes[side].itemKeys ?? shapes[side].items)[part[side]];
  const keepsKey = ({ want, outcome }: ComparedPair): boolean =>
    want >= 0 && (shapes.got.itemKeys !== undefined || outcome.type === "equal");
  const remaining = items.filter((part) => part.got >= 0);
  const keys = new Set(remaining.map((part) => keyOf(keepsKey(part) ? "want" : "got", part)));
  if (keys.size === remaining.length) return undefined;
  return new Set(
    remaining.filter((part) => keepsKey(part) && keyOf("want", part) !== keyOf("got", part)),
  );
}

/** The difference between two values, of whose parts at least one differs. */
export function differenceOf(
  context: WalkContext,
  shapes: ShapePair,
  items: readonly ComparedPair[],
  fields: readonly ComparedPair[],
): Tree {
  const { want, got } = shapes;
  // An equal part keeps the spelling of `want`. It may be unreadable if a rule accepted it, and is then "…".
  const kept = (part: PartType, index: number): Tree => {
    const tree = context.want.attempt(() => CAPTURE[part](want, index, context.want));
    return tree === undefined ? code("…") : tree;
  };
  const isShown = (part: ComparedPair): boolean => part.want >= 0 || part.outcome.type !== "equal";
  const mustBeExact = context.rules ? keysThatWouldMerge(shapes, items) : undefined;
  const itemTrees = items.filter(isShown).map((part) => {
    const { want: i, got: j, outcome } = part;
    if (mustBeExact?.has(part))
      return change(context.got.path, kept("item", i), CAPTURE.item(got, j, context.got));
    if (outcome.type !== "difference") return kept("item", i);
    const isEntry = got.itemKeys !== undefined && i >= 0 && j >= 0;
    return isEntry
      ? list([captureItemKey(want, i, context.want), outcome.tree], "entry")
      : outcome.tree;
  });
  const shownFields = fields.filter(isShown);
  const fieldTrees = fieldsTree(
    shownFields.map(({ want: i, got: j }) => (i < 0 ? got.keys[j] : want.keys[i])),
    shownFields.map(({ want: i, outcome }) => treeOf(outcome) ?? kept("field", i)),
    isUnder("ordered", context, shapes),
  );
  // The atoms have matched, and that of `want` may hold placeholders to keep.
  const sides = { want, got: { ...got, atom: want.atom } };
  const tree = inFrame(sides, itemTrees, fieldTrees, context.got.path);
  if (!shapes.isAnyOrder) return tree;
  return is(tree, "change")
    ? change(context.got.path, anyOrderTree(tree.want ?? null), anyOrderTree(tree.got ?? null))
    : anyOrderTree(tree);
}

/**
 * Spells the calls around the parts, which are the value's frame. If the two sides need different
 * frames, the whole value is one change.
 *
 * @example
 * new Set([1]) and new Set([2]) give new Set([change(1 → 2)])
 * new Set() and new Set([2]) give change(new Set() → new Set([2]))
 */
function inFrame(
  shapes: Record<Side, Shape>,
  items: readonly Tree[],
  fields: Fields,
  path: Path,
): Tree {
  const spelled = (side: Side): Tree =>
    spell(shapes[side], pickChildren(list(items), side).items, pickChildren(fields, side));
  const whole = spell(shapes.got, items, fields);
  if (!is(whole, "call")) return whole;
  const [want, got] = [spelled("want"), spelled("got")];
  const frame = frameOf(whole);
  if (frameOf(want, whole) === frame && frameOf(got, whole) === frame) return whole;
  return change(path, sideOf(want, "want"), sideOf(got, "got"));
}

/**
 * The calls around a value's parts: `new Map()` and `new Map([…])` have different frames. An
 * argument that `model` has as one change is a part, whatever it is on either side.
 */
function frameOf(tree: Tree, model: Tree = tree): string {
  if (is(model, "change") || !is(tree, "call")) return "";
  const models = is(model, "call") ? model.args : [];
  return `${tree.callee}(${tree.args.map((arg, i) => `${frameOf(arg, models[i])};`).join("")})`;
}

/** Steps out of the two objects that the walk is in. If a part of either refers back to it, the difference says so. */
export function leaveBoth({ want, got }: WalkContext, outcome: WalkOutcome): WalkOutcome {
  const isWantReferred = want.leave();
  const isReferred = got.leave() || isWantReferred;
  if (!isReferred || outcome.type !== "difference") return outcome;
  return differsBy(closeCycle(outcome.tree, got.ancestors.length, got.path));
}

/** Wraps a difference in `expect.cyclic` on each side that refers back to it. */
function closeCycle(difference: Tree, depth: number, path: Path): Tree {
  const close = (side: Side): { tree: Tree; isCyclic: boolean } => {
    const body = sideOf(difference, side);
    const isCyclic = contains(body, (node) => node.type === "ref" && node.depth === depth);
    return { tree: isCyclic ? { type: "cyclic", depth, body } : body, isCyclic };
  };
  const [want, got] = [close("want"), close("got")];
  if (!want.isCyclic && !got.isCyclic) return difference;
  return want.isCyclic && got.isCyclic
    ? { type: "cyclic", depth, body: difference }
    : change(path, want.tree, got.tree);
}
