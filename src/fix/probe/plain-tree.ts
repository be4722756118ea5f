// Captures a value for an ordinary matcher. The file may not import this package, so the tree must
// need no stand-in: it is plain JavaScript, or the assertion is left.
import { capture } from "../../core/value/capture.js";
import { formatPath, type Path } from "../../core/value/path.js";
import { enumerableKeys, type Holder } from "../../core/value/shape.js";
import { contains, type Node, type Tree } from "../../core/value/tree.js";

/** An assertion has no right edit. The message says why. */
export class NoEdit extends Error {}

export function leave(reason: string): never {
  throw new NoEdit(reason);
}

/** Which matcher says whether two parts of a value are equal. Chai's `eql` sees undefined properties, but no classes. */
export type Equality = "toBe" | "toEqual" | "toStrictEqual" | "toMatchObject" | "eql";

/** Whether Vitest compares the value by its own keys alone: it is a plain object, or of a user's class. */
export function isRecord(value: unknown): value is Holder {
  const isOrdinary = Object.prototype.toString.call(value) === "[object Object]";
  return isOrdinary && !(Symbol.iterator in (value as object));
}

/** What the node is, if plain code cannot rebuild it. */
function unwritable(node: Node): string | undefined {
  if (node.type === "cyclic") return "a cycle";
  if (node.type !== "call") return undefined;
  const [name] = node.args;
  if (node.callee === "Symbol") return "a symbol";
  if (node.callee === "expect.fn") return "a function";
  if (!node.callee.startsWith("expect.")) return undefined;
  return node.callee === "expect.instance" && typeof name === "string"
    ? `an instance of ${name}`
    : "an object that has no literal";
}

/**
 * Leaves out of a record what the matcher does not look at: its class, and perhaps its undefined properties.
 * An instance with no keys stays, and so is refused, since `{}` would check nothing of it.
 */
function looseCopier(keepsUndefined: boolean): (value: unknown) => unknown {
  // A record has one copy, so that a cycle is still seen as one.
  const copies = new Map<object, object>();
  return (value) => {
    if (!isRecord(value)) return value;
    const keys = enumerableKeys(value);
    if (keys.length === 0) return Object.getPrototypeOf(value) === null ? {} : value;
    const entries = keys.map((key) => [key, value[key]] as const);
    if (!copies.has(value))
      copies.set(
        value,
        Object.fromEntries(entries.filter(([, part]) => keepsUndefined || part !== undefined)),
      );
    return copies.get(value);
  };
}

/** @throws NoEdit if the value holds a function, a cycle or anything else that has no literal. */
export function plainTree(value: unknown, equality: Equality, path: Path): Tree {
  const tree = capture(
    value,
    equality === "toStrictEqual" ? undefined : { prepare: looseCopier(equality === "eql") },
  );
  let found: string | undefined;
  const isUnwritable = (node: Node): boolean => {
    const keys = node.type === "fields" ? node.keys : [];
    found ??= unwritable(node);
    return found !== undefined || keys.some((key) => contains(key, isUnwritable));
  };
  if (!contains(tree, isUnwritable)) return tree;
  const place = path.length > 0 ? ` at ${formatPath(path)}` : "";
  throw new NoEdit(`The value${place} holds ${found}, which cannot be written as plain data.`);
}
