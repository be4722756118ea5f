// Tells plain data, which an update may replace, from the user's own code, which it never overwrites.
// `60 * 60` and `new Map([["a", 1]])` are data. `ADMIN`, `makeId()` and `Date.now()` are the user's code.
import { BUILT_IN_KINDS } from "../core/value/kinds/index.js";
import { isAnyType } from "../core/value/placeholders/any.js";
import { isStandInName } from "../core/value/stand-ins.js";
import type { SourceIndex } from "./source-index.js";
import type { NamedValues } from "./types/named-values.js";
import { dottedName, ts } from "./typescript.js";

/** The globals that an expression may name and still be plain data. */
const DATA_GLOBALS = new Set([
  ...BUILT_IN_KINDS.keys(),
  ...["undefined", "NaN", "Infinity", "Object", "Math", "JSON", "Temporal", "TextEncoder"],
]);

/** Calls whose result is meant to vary, so that a fixed value would be no substitute. */
const VOLATILE = /^(?:Date\.now|Math\.random|Temporal\.Now\..*)$/;

/** What is needed to tell what a name means at one `expect(…)` call. */
export interface SiteNames {
  readonly index: SourceIndex;
  /** How the site spells `expect`. */
  readonly callee: readonly string[];
  /** The parameters of the enclosing `expect.cyclic` calls. */
  readonly selves: readonly string[];
  /** The path that `expect.root` stands for. */
  readonly root?: string;
  /** With this, a member of an enum and a branded literal count as data too. */
  readonly named?: NamedValues;
}

/** A dotted name as the printer spells it (`Map`, `expect.fn`); `undefined` if it is the user's. */
export function printedName(node: ts.Expression, { index, callee }: SiteNames): string | undefined {
  const parts = dottedName(node);
  if (!parts) return undefined;
  if (parts.length === callee.length + 1 && callee.every((part, i) => parts[i] === part)) {
    const member = parts[callee.length];
    return isStandInName(member) ? `expect.${member}` : undefined;
  }
  if (index.bindingAt(parts[0], node.end - 1)) return undefined;
  const global = parts[0] === "globalThis" ? parts.slice(1) : parts;
  return DATA_GLOBALS.has(global[0]) && !VOLATILE.test(global.join("."))
    ? global.join(".")
    : undefined;
}

/** Whether a node is an `expect.any(…)` of a type that `--stabilize` may have written. */
export function isAnyCall(node: ts.Node, names: SiteNames): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || node.arguments.length !== 1) return false;
  const isAny = dottedName(node.expression)?.join(".") === [...names.callee, "any"].join(".");
  return isAny && isAnyType(printedName(node.arguments[0], names) ?? "");
}

/** The parameter and body of `expect.cyclic((self) => body)`. */
export function cyclicParts(
  node: ts.Node,
  names: SiteNames,
): [self: string, body: ts.Expression] | undefined {
  if (!ts.isCallExpression(node) || printedName(node.expression, names) !== "expect.cyclic")
    return undefined;
  const [arrow] = node.arguments;
  if (!arrow || !ts.isArrowFunction(arrow) || ts.isBlock(arrow.body)) return undefined;
  const self = arrow.parameters[0]?.name;
  return self && ts.isIdentifier(self) ? [self.text, arrow.body] : undefined;
}

/**
 * The first part of an expression or a property that is the user's own code.
 *
 * @example
 * // In `{ ttl: 60 * 60, role: ADMIN }` that is `ADMIN`. In `{ ttl: 60 * 60 }` there is none.
 */
export function findOwnCode(node: ts.Node, names: SiteNames): ts.Node | undefined {
  if (ts.isLiteralExpression(node) || ts.isTypeNode(node)) return undefined;
  const within = (child: ts.Node): ts.Node | undefined => findOwnCode(child, names);
  if (ts.isPropertyAssignment(node)) {
    return (
      (ts.isComputedPropertyName(node.name) ? within(node.name.expression) : undefined) ??
      within(node.initializer)
    );
  }
  if (names.named?.isEnumMember(node) || names.named?.brandedIn(node)) return undefined;
  if (ts.isIdentifier(node) && names.selves.includes(node.text)) return undefined;
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
    if (!dottedName(node)) return within((node as ts.PropertyAccessExpression).expression);
    return printedName(node, names) === undefined ? node : undefined;
  }
  if (isAnyCall(node, names)) return undefined;
  const cyclic = cyclicParts(node, names);
  if (cyclic) return findOwnCode(cyclic[1], { ...names, selves: [...names.selves, cyclic[0]] });
  const isNow =
    ts.isNewExpression(node) &&
    !node.arguments?.length &&
    printedName(node.expression, names) === "Date";
  const isCode =
    ts.isFunctionLike(node) ||
    ts.isClassExpression(node) ||
    ts.isMetaProperty(node) ||
    ts.isJsxElement(node) ||
    ts.isJsxFragment(node) ||
    ts.isJsxSelfClosingElement(node) ||
    [ts.SyntaxKind.ThisKeyword, ts.SyntaxKind.SuperKeyword, ts.SyntaxKind.ImportKeyword].includes(
      node.kind,
    );
  return isNow || isCode ? node : ts.forEachChild(node, within);
}
