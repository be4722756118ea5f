// Both sides of a diff are expected values. A live `expect.any(Number)` on the old side would equal any number
// on the new one, and hide that change. So placeholders, matchers and the user's own code are read as inert
// values, each of which equals only what is written the same way.
import { readValue } from "../../core/format/read.js";
import { capture } from "../../core/value/capture.js";
import { markerOf, parsePattern, some } from "../../core/value/placeholders/some.js";
import type { TokenKindName } from "../../core/value/placeholders/token-kinds.js";
import { isObject, makeShape, type Builder, type Kind } from "../../core/value/shape.js";
import { StandIn } from "../../core/value/stand-in.js";
import { call, code, list, name, type Tree } from "../../core/value/tree.js";
import { toJson } from "../../platform/json.js";

const inertKind = (spell: Kind["spell"]): Kind => ({ name: "inert", read: () => ({}), spell });

/** A value that is compared whole, and shown as this tree. */
function inertTree(tree: Tree): StandIn {
  const shape = makeShape(
    inertKind(() => tree),
    { atom: toJson(tree) },
  );
  return new StandIn(() => shape);
}

/** Code that is not looked into, such as `Status.Paid`. */
export const inertCode = (source: string): StandIn => inertTree(code(source));

/** A call that is not made. The data in its arguments is compared as any other. */
export function inertCall(callee: string, args: readonly unknown[]): StandIn {
  const isWhole = (arg: unknown): boolean => !isObject(arg) || arg instanceof StandIn;
  if (args.every(isWhole)) return inertTree(call(callee, ...args.map((arg) => capture(arg))));
  const withParts = (
    form: string,
    spell: Kind["spell"],
    items: ArrayLike<unknown>,
    fields = {},
  ): StandIn =>
    new StandIn(() => makeShape(inertKind(spell), { atom: callee + form, items }, fields));
  const [only] = args;
  // The parts of a lone list or object have the call's own path, as they do in a run.
  if (args.length === 1 && Array.isArray(only))
    return withParts("[]", ({ items }) => call(callee, list(items)), only);
  if (args.length === 1 && Object.getPrototypeOf(only) === Object.prototype)
    return withParts("{}", (parts) => call(callee, parts.rest()), [], only as object);
  return withParts("()", ({ items }) => call(callee, ...items), args);
}

/** Plain text in place of an `expect.some`. Like a real marker, it survives in a URL, a header and a key. */
const INERT_MARKER = /autogoldsome([a-z]+)(\d+)z(?:(?:@|%40)x)?/g;

function inertMarker(kind: unknown, n: unknown): string {
  const [{ link }] = parsePattern(some(kind as TokenKindName, n as number)).placeholders;
  return `autogoldsome${kind as string}${link}z${kind === "number" ? "@x" : ""}`;
}

/** A text with real placeholders again, which print as their calls. */
export const withRealMarkers = (text: string): string =>
  text.replace(INERT_MARKER, (_, kind: TokenKindName, link: string) =>
    markerOf({ kind, link: Number(link) }),
  );

const INERT_BUILDERS = new Map<string, Builder>([
  ["expect.some", inertMarker],
  ["expect.any", (type) => inertTree(call("expect.any", name(type as string)))],
  ["expect.ignored", () => inertCall("expect.ignored", [])],
  ["expect.anyOrder", (...args) => inertCall("expect.anyOrder", args)],
]);

/** What `expect.root` is shown as. */
const ROOT = "/[root]";

/** @throws ReadError if the text is not in the language of goldens. */
export const readAsWritten = (text: string): unknown =>
  readValue(text.replaceAll("\r\n", "\n"), ROOT, INERT_BUILDERS);
