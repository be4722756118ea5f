// How primitives are written, read back and compared.
import { toJson } from "../../platform/json.js";
import { HOLE, type Builder } from "./shape.js";
import { call, code, HOLE_TREE, name, type Node, type Tree } from "./tree.js";

// A fixed list, so that a stored value does not depend on the version of Node that wrote it.
const WELL_KNOWN_SYMBOLS = new Map<unknown, string>(
  (
    [
      "asyncIterator",
      "hasInstance",
      "isConcatSpreadable",
      "iterator",
      "match",
      "matchAll",
      "replace",
      "search",
      "species",
      "split",
      "toPrimitive",
      "toStringTag",
      "unscopables",
      "dispose",
      "asyncDispose",
    ] as const
  ).map((key) => [Symbol[key], `Symbol.${key}`]),
);

/** The value of each name that a primitive is spelled with. */
export const PRIMITIVE_NAMES: ReadonlyMap<string, unknown> = new Map([
  ["undefined", undefined],
  ["null", null],
  ["true", true],
  ["false", false],
  ["NaN", NaN],
  ["Infinity", Infinity],
  ...[...WELL_KNOWN_SYMBOLS].map(([symbol, text]) => [text, symbol] as const),
]);

export const PRIMITIVE_BUILDERS: Record<string, Builder> = {
  Symbol: (text) => Symbol(text as string | undefined),
  "Symbol.for": (key) => Symbol.for(key as string),
};

const UNDEFINED = name("undefined");

export function symbolTree(symbol: symbol): Node {
  const known = WELL_KNOWN_SYMBOLS.get(symbol);
  if (known) return name(known);
  const key = Symbol.keyFor(symbol);
  if (key !== undefined) return call("Symbol.for", key);
  const { description } = symbol;
  return description === undefined ? call("Symbol") : call("Symbol", description);
}

/** The same text for two symbols exactly when they print alike. */
export function symbolId(symbol: symbol): string {
  return toJson(symbolTree(symbol));
}

export function primitiveTree(value: unknown): Tree {
  switch (typeof value) {
    case "number":
      if (!Number.isFinite(value)) return name(String(value));
      return Object.is(value, -0) ? code("-0") : value;
    case "bigint":
      return code(`${value}n`);
    case "symbol":
      return value === HOLE ? HOLE_TREE : symbolTree(value);
    case "undefined":
      return UNDEFINED;
    default:
      return value as string | boolean | null;
  }
}

export function samePrimitive(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "symbol" || typeof b !== "symbol") return false;
  return a !== HOLE && b !== HOLE && symbolId(a) === symbolId(b);
}
