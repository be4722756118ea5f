// The placeholders for whole values: `expect.any` and `expect.anyOrder`.
import { sampleOf } from "../../../vitest-adapter/asymmetric-matcher.js";
import { call, is, name, type Call, type Tree } from "../tree.js";

/** The types that `expect.any` may name in a golden. */
export const ANY_TYPES = ["Number", "String", "Boolean", "BigInt", "Date"] as const;

export type AnyType = (typeof ANY_TYPES)[number];

export const isAnyType = (text: string): text is AnyType => ANY_TYPES.includes(text as AnyType);

/** A golden's `expect.any(…)`. It accepts what Vitest's does, which is the one that inline values use. */
export class AnyValue {
  readonly type: AnyType;

  constructor(type: AnyType) {
    this.type = type;
  }

  asymmetricMatch(value: unknown): boolean {
    return typeof value === this.type.toLowerCase() || isInstance(value, this.type);
  }
}

/** By the class's own method, which works in any realm and under fake timers. */
function isInstance(value: unknown, type: AnyType): boolean {
  try {
    const { prototype } = globalThis[type] as { prototype: { valueOf(): unknown } };
    prototype.valueOf.call(value);
    return true;
  } catch {
    // A proxy refuses that method.
    return value instanceof globalThis[type];
  }
}

export const anyTree = (type: AnyType): Call => call("expect.any", name(type));

/** The type of a matcher that a golden could hold; `undefined` for any other matcher. */
export function typeOfMatcher(matcher: object, matcherName: string): AnyType | undefined {
  if (matcher instanceof AnyValue) return matcher.type;
  const sample = matcherName === "any" ? sampleOf(matcher) : undefined;
  return ANY_TYPES.find((type) => globalThis[type] === sample);
}

/** The `expect.any` that accepts the value which a tree spells, or that the tree is. */
export function typeOfTree(tree: Tree): AnyType | undefined {
  if (typeof tree === "string") return "String";
  if (typeof tree === "boolean") return "Boolean";
  if (typeof tree === "number") return "Number";
  if (is(tree, "name")) return /^(?:NaN|-?Infinity)$/.test(tree.name) ? "Number" : undefined;
  if (is(tree, "code") && tree.code === "-0") return "Number";
  if (is(tree, "code")) return /^-?\d+n$/.test(tree.code) ? "BigInt" : undefined;
  if (!is(tree, "call")) return undefined;
  const [type] = tree.args;
  if (tree.callee === "expect.any" && is(type, "name") && isAnyType(type.name)) return type.name;
  return tree.callee === "new Date" ? "Date" : undefined;
}

let collectionsInAnyOrder: WeakSet<object> | undefined;

export const isAnyOrder = (value: unknown): boolean =>
  collectionsInAnyOrder?.has(value as object) === true;

export const anyOrderTree = (collection: Tree): Call => call("expect.anyOrder", collection);

function copyOf(items: unknown): object | undefined {
  // The copy would lose the class and the other properties, which the comparison must see.
  const isPlain = (type: string): boolean => (items as object).constructor?.name === type;
  if (Array.isArray(items))
    return isPlain("Array") ? Object.assign(items.slice(), items) : undefined;
  if (items instanceof Set && isPlain("Set")) return Object.assign(new Set(items), items);
  if (items instanceof Map && isPlain("Map")) return Object.assign(new Map(items), items);
  return undefined;
}

/**
 * Stands for an array, a Set or a Map that holds exactly these items, in any order.
 *
 * @example
 * expect({ tags: expect.anyOrder(["a", "b"]) }).equal({ tags: ["b", "a"] });
 */
export function anyOrder<
  T extends readonly unknown[] | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>,
>(items: T): T {
  // A copy is marked, since the same list may also be expected elsewhere, in its order.
  const copy = copyOf(items);
  if (!copy) {
    throw new TypeError(
      'expect.anyOrder() takes one plain array, Set or Map, as in expect.anyOrder(["a", "b"]). For other collections, use the rule unordered().',
    );
  }
  (collectionsInAnyOrder ??= new WeakSet()).add(copy);
  return copy as T;
}
