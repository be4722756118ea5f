// What source text cannot rebuild.
import { usesPrivateMembers } from "../value/class-source.js";
import { classify } from "../value/classify.js";
import { arrayBufferKind } from "../value/kinds/bytes.js";
import { globalTemporal } from "../value/kinds/temporal.js";
import { symbolTree } from "../value/primitive.js";
import type { Key, Shape } from "../value/shape.js";
import { isStandIn } from "../value/stand-in.js";
import { is } from "../value/tree.js";
import { visibleLine } from "../base/text.js";

/** Own properties that a built-in's constructor makes by itself, and that are not enumerable. */
const MADE_BY_CONSTRUCTOR: Record<string, readonly Key[] | undefined> = {
  Array: ["length"],
  Date: ["constructor"],
  RegExp: ["lastIndex"],
  String: ["length"],
};

export function symbolFault(symbol: symbol): string | undefined {
  const tree = symbolTree(symbol);
  return is(tree, "call") && tree.callee === "Symbol"
    ? "is a unique symbol, which no code can make again"
    : undefined;
}

function hiddenKey(value: object, { kind, keys }: Shape): Key | undefined {
  if (kind.isHosted || (kind.isIndexed && kind.coerces)) return undefined;
  // Node marks its own errors under symbols, and gives them a `toString`.
  const isMade = (key: Key): boolean =>
    kind.name.endsWith("Error")
      ? typeof key === "symbol" || key === "stack" || key === "toString"
      : MADE_BY_CONSTRUCTOR[kind.name]?.includes(key) === true;
  return Reflect.ownKeys(value).find(
    (key) =>
      !Object.prototype.propertyIsEnumerable.call(value, key) &&
      !isMade(key) &&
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
  if (kind.name === "Function") return "is a function";
  if (isStandIn(value)) return "is a stand-in, which needs this package";
  if (kind.name.startsWith("Temporal.") && !globalTemporal(kind.name)) {
    return `is a ${kind.name} from a polyfill that is not global`;
  }
  if (kind.name === "opaque") return `has hidden state, like every ${visibleLine(shape.atom)}`;
  if (
    kind.name === "Node" ||
    kind.name === "ReactElement" ||
    (kind.name === "Array" && kind.isHosted)
  ) {
    return "belongs to a DOM or to React";
  }
  if (
    kind === arrayBufferKind &&
    (className === "SharedArrayBuffer" || Reflect.get(value, "resizable"))
  ) {
    return "is a shared or resizable buffer";
  }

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

/** The memory that a view or a buffer holds. Not a Buffer's: Node cuts unrelated ones from a pool. */
export function memoryOf(value: object, { kind }: Shape): object | undefined {
  if (kind === arrayBufferKind) return value;
  return ArrayBuffer.isView(value) && kind.name !== "Buffer" ? value.buffer : undefined;
}

/** Whether an error's usual spelling would change which of its properties are enumerable. */
export function isUnusualError(value: object, { kind, keys }: Shape): boolean {
  if (!kind.name.endsWith("Error")) return false;
  const quiet: Key[] = ["message", "cause", ...(kind.name === "AggregateError" ? ["errors"] : [])];
  return keys.some(
    (key) => quiet.includes(key) === Object.prototype.propertyIsEnumerable.call(value, key),
  );
}
