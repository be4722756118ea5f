import { isProxy } from "../value/host.js";
import { MAX_NODES } from "../value/limits.js";

// A cycle ends here too, and goes to the general walk.
const MAX_QUICK_DEPTH = 64;

const { getPrototypeOf, getOwnPropertySymbols, keys } = Object;
const { getTime } = Date.prototype;

type Plain = Record<string, unknown>;

function same(a: unknown, b: unknown, depth: number, budget: { left: number }): boolean {
  if (typeof a !== "object" || a === null) return typeof a !== "function" && Object.is(a, b);
  if (typeof b !== "object" || b === null || depth > MAX_QUICK_DEPTH) return false;
  const prototype: unknown = getPrototypeOf(a);
  if (prototype !== getPrototypeOf(b)) return false;
  const keysOfA = keys(a);
  const keysOfB = keys(b);
  const count = keysOfA.length;
  if (count !== keysOfB.length || (budget.left -= count) < 0) return false;

  const isArray = Array.isArray(a);
  if (isArray !== Array.isArray(b)) return false;
  if (isArray) {
    if (prototype !== Array.prototype || a.length !== count || (b as unknown[]).length !== count)
      return false;
    // Indexes are listed first, so if the last key is the last index, there is no hole or extra.
    const last = count === 0 ? undefined : String(count - 1);
    if (keysOfA.at(-1) !== last || keysOfB.at(-1) !== last) return false;
    for (let i = 0; i < count; i++) {
      if (!same(a[i], (b as unknown[])[i], depth + 1, budget)) return false;
    }
  } else if (prototype === Object.prototype) {
    if (count === 0 && (isProxy(a) || isProxy(b))) return false;
    for (let i = 0; i < count; i++) {
      const key = keysOfA[i];
      if (key !== keysOfB[i] && !isEnumerable(b, key)) return false;
      if (!same((a as Plain)[key], (b as Plain)[key], depth + 1, budget)) return false;
    }
  } else if (prototype !== Date.prototype || count > 0 || getTime.call(a) !== getTime.call(b)) {
    return false;
  }
  return getOwnPropertySymbols(a).length === 0 && getOwnPropertySymbols(b).length === 0;
}

function isEnumerable(object: object, key: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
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
