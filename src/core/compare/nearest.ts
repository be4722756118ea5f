// A graph with much sharing, such as a syntax tree with linked tokens, unfolds into millions of parts,
// and one change recurs in thousands of them. Its report is the change nearest to the root.
// For two parsed GraphQL documents of 20 fields, that is two lines. The walk's report would be a page
// of `expect.cyclic`, and take several times as long.
import { plural, shorten, visibleLine } from "../base/text.js";
import { MAX_DEPTH } from "../value/limits.js";
import { isMatcher } from "../value/matcher.js";
import { isAnyOrder } from "../value/placeholders/any.js";
import { holdsPlaceholder } from "../value/placeholders/some.js";
import { primitiveTree, samePrimitive } from "../value/primitive.js";
import { isObject } from "../value/shape.js";
import { isStandIn, Loop } from "../value/stand-in.js";
import type { Traversal } from "../value/traversal.js";
import { code, type Change, type Tree } from "../value/tree.js";
import { indexes } from "./align.js";
import { ascend, descend, currentPlace, type WalkContext } from "./context.js";
import { change } from "./difference.js";
import { haveSameType } from "./part.js";
import { hasTrait } from "./rules/effects.js";
import type { Rule } from "./rules/rule.js";
import { areViews } from "./views.js";

/** Whether this file's simple pairing, by key and by position, agrees with the walk's under these rules. */
export const suitsNearest = (rules: readonly Rule[]): boolean =>
  rules.every((rule) => hasTrait(rule, "keepsPairingExact") && rule.filters.values.length === 0);

interface QueuedPair {
  readonly want: unknown;
  readonly got: unknown;
  readonly key: unknown;
  readonly parent: QueuedPair | undefined;
}

/** The pairs of parts of two objects; `undefined` if they are not built alike. */
function partsOf(
  context: WalkContext,
  parent: QueuedPair,
  want: object,
  got: object,
): QueuedPair[] | undefined {
  const wantShape = context.want.describe(want);
  const gotShape = context.got.describe(got, wantShape);
  const { keys, items, itemKeys } = gotShape;
  const isAlike =
    haveSameType(context, wantShape, gotShape) &&
    wantShape.items.length === items.length &&
    wantShape.keys.length === keys.length &&
    keys.every((key) => wantShape.keys.includes(key));
  // Under these rules a part may be missing, so objects with other keys could still be equal. Skip them.
  if (!isAlike)
    return context.rules?.has("ignore") || context.rules?.has("publicOnly") ? [] : undefined;
  const isCompared = (key: unknown): boolean => {
    descend(context, key, key);
    const isIgnored = context.rules?.applies("ignore", currentPlace(context));
    ascend(context);
    return !isIgnored;
  };
  return [
    ...indexes(items.length)
      .map((i) => ({
        want: wantShape.items[i],
        got: items[i],
        key: itemKeys ? itemKeys[i] : i,
        parent,
      }))
      .filter(({ key }) => isCompared(key)),
    ...keys
      .filter(isCompared)
      .map((key) => ({ want: wantShape.holder[key], got: gotShape.holder[key], key, parent })),
  ];
}

/** An object as its class alone, since capturing it would unfold the graph. */
function briefly(value: unknown, traversal: Traversal): Tree {
  if (!isObject(value)) return primitiveTree(value);
  const { className, kind, atom, items, keys } = traversal.describe(value);
  const parts = plural(items.length + keys.length, "part");
  return code(
    visibleLine(`‹${[className ?? kind.name, shorten(atom, 60)].join(" ").trim()}, ${parts}›`),
  );
}

/** Whether `want` describes values rather than being one. Only the walk can judge those. */
const isDescription = (want: unknown): boolean =>
  isStandIn(want) ||
  isMatcher(want) ||
  want instanceof Loop ||
  isAnyOrder(want) ||
  holdsPlaceholder(want);

/** Searches breadth first, and looks at each pair of objects once. `undefined` if it finds no change. */
export function nearestChange(
  context: WalkContext,
  want: unknown,
  got: unknown,
): Change | undefined {
  const met = new Map<object, Set<object>>();
  const queue: QueuedPair[] = [{ want, got, key: undefined, parent: undefined }];
  for (const place of queue) {
    const { want, got } = place;
    const path: unknown[] = [];
    for (let at = place; at.parent && path.length <= MAX_DEPTH; at = at.parent)
      path.unshift(at.key);
    if (path.length > MAX_DEPTH || isDescription(want)) continue;
    for (const { path: steps } of [context.want, context.got]) steps.splice(0, Infinity, ...path);
    if (isObject(want) && isObject(got)) {
      if (met.get(want)?.has(got) || areViews(context, want, got)) continue;
      met.set(want, (met.get(want) ?? new Set()).add(got));
      const parts = partsOf(context, place, want, got);
      for (const part of parts ?? []) queue.push(part);
      if (parts) continue;
    } else if (samePrimitive(want, got)) {
      continue;
    }
    return change(path, briefly(want, context.want), briefly(got, context.got));
  }
  return undefined;
}
