import { isProxy } from "../host/objects.js";
import { MAX_NODES } from "../value/limits.js";

// A cycle ends here too, and goes to the general walk.
const MAX_QUICK_DEPTH = 64;

const { getPrototypeOf, getOwnPropertySymbols, keys } = Object;
const { propertyIsEnumerable } = Object.prototype;
const { getTime } = Date.prototype;

type Plain = Record<string, unknown>;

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

function sameArray(a: unknown[], b: unknown[], depth: number, budget: Budget): boolean {
  if (a.length !== b.length || (budget.left -= a.length) < 0) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i], depth, budget)) return false;
  return isDenseAndBare(a) && isDenseAndBare(b);
}

function samePlain(a: Plain, b: Plain, depth: number, budget: Budget): boolean {
  const keysOfA = keys(a);
  const keysOfB = keys(b);
  const count = keysOfA.length;
  if (count !== keysOfB.length || (budget.left -= count) < 0) return false;
  if (count === 0 && (isProxy(a) || isProxy(b))) return false;
  for (let i = 0; i < count; i++) {
    const key = keysOfA[i];
    if (key !== keysOfB[i] && !propertyIsEnumerable.call(b, key)) return false;
    if (!same(a[key], b[key], depth, budget)) return false;
  }
  return hasNoSymbols(a) && hasNoSymbols(b);
}

function same(a: unknown, b: unknown, depth: number, budget: Budget): boolean {
  if (typeof a !== "object" || a === null) return typeof a !== "function" && Object.is(a, b);
  if (typeof b !== "object" || b === null || depth > MAX_QUICK_DEPTH) return false;
  const prototype: unknown = getPrototypeOf(a);
  if (prototype !== getPrototypeOf(b)) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    const areArrays = prototype === Array.prototype && Array.isArray(a) && Array.isArray(b);
    return areArrays && sameArray(a, b, depth + 1, budget);
  }
  if (prototype === Object.prototype) return samePlain(a as Plain, b as Plain, depth + 1, budget);
  if (prototype !== Date.prototype || getTime.call(a) !== getTime.call(b)) return false;
  return isBare(a) && isBare(b);
}

/**
 * The fast path for plain data under no rules. `true` means that the general walk would find the
 * values equal; `false` means only that it has to be asked.
 */
export function isSurelyEqual(want: unknown, got: unknown): boolean {
  try {
    return same(want, got, 0, { left: MAX_NODES });
  } catch {
    return false;
  }
}
