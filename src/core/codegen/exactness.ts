// Finds the values that generated code cannot rebuild exactly, and says why.
import { usesPrivateMembers } from "../value/class-source.js";
import { classify } from "../value/classify.js";
import { symbolTree } from "../value/primitive.js";
import type { Key, Shape } from "../value/shape.js";
import { isStandIn } from "../value/stand-in.js";
import { isCallOf } from "../value/tree.js";
import { visibleLine } from "../base/text.js";

export function symbolFault(symbol: symbol): string | undefined {
  return isCallOf(symbolTree(symbol), "Symbol")
    ? "is a unique symbol, which no code can make again"
    : undefined;
}

/** An own property that is not enumerable, and that the generated code would therefore lose. */
function hiddenKey(value: object, { kind, keys }: Shape): Key | undefined {
  if (kind.isHosted || (kind.isIndexed && kind.coerces)) return undefined;
  return Reflect.ownKeys(value).find(
    (key) =>
      !Object.prototype.propertyIsEnumerable.call(value, key) &&
      !kind.isMadeByConstructor?.(key) &&
      !keys.includes(key),
  );
}

/** Whether its methods would throw on a copy that no constructor has made. */
function needsPrivateMembers(object: object): boolean {
  const prototype = Object.getPrototypeOf(object) as object | null;
  const privates = prototype ? classify(prototype).privates : "none";
  if (!prototype || privates !== "native") return privates === "compiled";
  return usesPrivateMembers(prototype.constructor) || needsPrivateMembers(prototype);
}

/** Why an object cannot be rebuilt exactly, as the rest of a sentence about it. */
export function objectFault(value: object, shape: Shape): string | undefined {
  const { kind, className, keys } = shape;
  const kindFault = kind.whyNotRebuildable?.(value, shape);
  if (kindFault) return kindFault;
  if (isStandIn(value)) return "is a stand-in, which needs this package";

  const hasPrivateField =
    typeof className === "string" && keys.some((key) => typeof key === "string" && key[0] === "#");
  if (hasPrivateField || needsPrivateMembers(value)) {
    return "has #private members, which only its class can set up";
  }
  const symbol = keys.find((key) => typeof key === "symbol" && symbolFault(key));
  if (symbol) return `has the unique symbol ${visibleLine(String(symbol))} as a key`;
  const hidden = hiddenKey(value, shape);
  return hidden === undefined
    ? undefined
    : `has hidden state in ${visibleLine(String(hidden))}, which is not enumerable`;
}

/** Whether an error's usual spelling would change which of its properties are enumerable. */
export function isUnusualError(value: object, { kind, keys }: Shape): boolean {
  const { constructorKeys } = kind;
  if (!constructorKeys) return false;
  return keys.some(
    (key) =>
      constructorKeys.includes(key) === Object.prototype.propertyIsEnumerable.call(value, key),
  );
}
