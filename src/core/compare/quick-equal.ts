// The fast path, for plain data and simple instances. It can only answer "equal": at a difference, or at
// anything that it does not know, it stops, and the walk (walk.ts) decides.
import { isProxy } from "../../platform/objects.js";
import { classify } from "../value/classify.js";
import { objectKind } from "../value/kinds/collections.js";
import { mayHaveState } from "../value/kinds/state.js";
import { MAX_NODES } from "../value/limits.js";
import { readOnce } from "../value/read-once.js";
import { findProperty } from "../value/shape.js";
import { Loop, Raw, StandIn, View } from "../value/stand-in.js";
import { hasTrait } from "./rules/effects.js";
import { PathTree, type Segments } from "./rules/path-tree.js";
import type { Rule } from "./rules/rule.js";

// A cycle ends here too, and goes to the general walk.
const MAX_QUICK_DEPTH = 64;

const { getPrototypeOf, getOwnPropertySymbols, keys } = Object;
const { propertyIsEnumerable } = Object.prototype;
const { getTime } = Date.prototype;

type Plain = Record<string, unknown>;

/** The patterns of the `ignore` rules, as far as they match the present path; `undefined` if they name nothing there or below. */
type Ignores = PathTree | undefined;

interface Budget {
  left: number;
}

const hasNoSymbols = (object: object): boolean => getOwnPropertySymbols(object).length === 0;
const isBare = (object: object): boolean => keys(object).length === 0 && hasNoSymbols(object);

/** Indexes are listed first, so if the last key is the last index, there is no hole or extra. */
function isDenseAndBare(array: unknown[]): boolean {
  const own = keys(array);
  const last = array.length - 1;
  return (
    own.length === array.length && (last < 0 || own[last] === `${last}`) && hasNoSymbols(array)
  );
}

function sameItems(
  a: unknown[],
  b: unknown[],
  ignores: Ignores,
  depth: number,
  budget: Budget,
): boolean {
  if (a.length !== b.length || (budget.left -= a.length) < 0) return false;
  for (let i = 0; i < a.length; i++) {
    const inner = ignores?.step(i);
    if (inner?.isNamed !== true && !same(a[i], b[i], inner, depth, budget)) return false;
  }
  return true;
}

function sameFields(a: Plain, b: Plain, ignores: Ignores, depth: number, budget: Budget): boolean {
  const keysOfA = keys(a);
  const keysOfB = keys(b);
  const count = keysOfA.length;
  if (count !== keysOfB.length || (budget.left -= count) < 0) return false;
  if (count === 0 && (isProxy(a) || isProxy(b))) return false;
  for (let i = 0; i < count; i++) {
    const key = keysOfA[i];
    if (key !== keysOfB[i] && !propertyIsEnumerable.call(b, key)) return false;
    // The walk spells these keys otherwise, or reads their owners as React's elements.
    if (key[0] === "#" || key[0] === "\\" || key === "$$typeof") return false;
    const inner = ignores?.step(key);
    if (inner?.isNamed === true) continue;
    if (!same(readOnce(a, key), readOnce(b, key), inner, depth, budget)) return false;
  }
  return hasNoSymbols(a) && hasNoSymbols(b);
}

const plainClasses = new WeakMap<object, string | false>();

/** The name of a class whose instances are nothing but their enumerable fields. */
function plainClassOf(prototype: object): string | false {
  let name = plainClasses.get(prototype);
  if (name === undefined) {
    const { kind, className, privates } = classify(prototype);
    const isOurs = [Loop, Raw, View].some((type) => type.prototype === prototype);
    const isPlain =
      kind === objectKind &&
      privates === "none" &&
      !isOurs &&
      !findProperty(prototype, "asymmetricMatch");
    plainClasses.set(
      prototype,
      (name = isPlain && className !== undefined && !mayHaveState(className) && className),
    );
  }
  return name;
}

/** An instance with no fields may be a built-in object with hidden state, so it is left to the walk. */
function hasFields(instance: object): boolean {
  for (const key in instance) return Object.hasOwn(instance, key);
  return false;
}

function sameAsStored(
  standIn: StandIn,
  got: object,
  ignores: Ignores,
  depth: number,
  budget: Budget,
): boolean {
  const { kind, className, holder, keys: stored } = StandIn.shapeOf(standIn);
  const prototype = getPrototypeOf(got) as object | null;
  if (kind !== objectKind || !prototype || plainClassOf(prototype) !== className || !hasFields(got))
    return false;
  return (
    stored.length === keys(holder).length &&
    sameFields(holder, got as Plain, ignores, depth, budget)
  );
}

function same(a: unknown, b: unknown, ignores: Ignores, depth: number, budget: Budget): boolean {
  if (typeof a !== "object" || a === null) return typeof a !== "function" && Object.is(a, b);
  if (typeof b !== "object" || b === null || ++depth > MAX_QUICK_DEPTH) return false;
  const prototype = getPrototypeOf(a) as object | null;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (
      prototype !== Array.prototype ||
      prototype !== getPrototypeOf(b) ||
      !Array.isArray(a) ||
      !Array.isArray(b)
    )
      return false;
    return sameItems(a, b, ignores, depth, budget) && isDenseAndBare(a) && isDenseAndBare(b);
  }
  if (prototype === StandIn.prototype) return sameAsStored(a as StandIn, b, ignores, depth, budget);
  if (prototype === null || prototype !== getPrototypeOf(b)) return false;
  if (prototype === Object.prototype)
    return sameFields(a as Plain, b as Plain, ignores, depth, budget);
  if (prototype === Date.prototype)
    return getTime.call(a) === getTime.call(b) && isBare(a) && isBare(b);
  if (prototype === Map.prototype || prototype === Set.prototype) {
    const items = (collection: object): unknown[] => [...(collection as Iterable<unknown>)];
    return (
      !ignores && isBare(a) && isBare(b) && sameItems(items(a), items(b), undefined, depth, budget)
    );
  }
  return (
    plainClassOf(prototype) !== false &&
    hasFields(a) &&
    sameFields(a as Plain, b as Plain, ignores, depth, budget)
  );
}

/**
 * The path patterns of the `ignore` rules. `undefined` if the fast path cannot be used: a rule could
 * reject values that are alike, or has a filter that runs the user's code.
 */
function ignoredPatterns(rules: readonly Rule[]): Segments[] | undefined {
  const patterns: Segments[] = [];
  for (const rule of rules) {
    const { paths, values } = rule.filters;
    const hasPlainFilter =
      values.length === 0 && paths.length <= 1 && paths.every((test) => test.patterns);
    if (!hasPlainFilter || !hasTrait(rule, "onlyAcceptsMore")) return undefined;
    if (rule.effect.type === "ignore") patterns.push(...(paths[0].patterns ?? []));
  }
  return patterns;
}

/** `true` means that the general walk would find the values equal; `false` only that it has to be asked. */
export function isSurelyEqual(want: unknown, got: unknown, rules: readonly Rule[] = []): boolean {
  const patterns = ignoredPatterns(rules);
  if (!patterns) return false;
  const ignores = patterns.length > 0 ? PathTree.of(patterns) : undefined;
  try {
    return ignores?.isNamed === true || same(want, got, ignores, 0, { left: MAX_NODES });
  } catch {
    return false;
  }
}
