// Holds the literals in a call's argument against the value that the call was given at run time.
import { IGNORED_TREE, is, isNode, type Tree } from "../core/value/tree.js";
import { ts, unwrap } from "./typescript.js";

function primitiveOf(node: ts.Expression): Tree | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node))
    return Number.isFinite(Number(node.text)) ? Number(node.text) : undefined;
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  return node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

/** `false` only if the expression cannot evaluate to `want`. Code that is no literal may give anything. */
export function couldGive(expression: ts.Expression, want: Tree): boolean {
  // A rule has put this in the value's place.
  if (
    is(want, "call") ? want.callee === IGNORED_TREE.callee : is(want, "code") && want.code === "…"
  )
    return true;
  const node = unwrap(expression);
  const primitive = primitiveOf(node);
  if (primitive !== undefined) return primitive === want;
  if (ts.isArrayLiteralExpression(node)) {
    const { elements } = node;
    if (!is(want, "list")) return false;
    return (
      elements.some(ts.isSpreadElement) ||
      (elements.length === want.items.length &&
        elements.every((item, i) => couldGive(item, want.items[i])))
    );
  }
  if (!ts.isObjectLiteralExpression(node)) return true;
  // With a prototype of its own, or as a matcher, an object literal is spelled otherwise.
  if (!is(want, "fields")) return isNode(want) && want.type !== "list";
  const values = new Map(want.keys.map((key, i) => [key, want.values[i]]));
  // Of two properties with one key, the later counts, and a spread or a computed key may be any.
  const seen = new Set(["__proto__"]);
  for (const property of node.properties.toReversed()) {
    if (!property.name || ts.isComputedPropertyName(property.name)) return true;
    const { text } = property.name;
    if (seen.has(text)) continue;
    seen.add(text);
    const value = values.get(text);
    if (value === undefined) return false;
    if (ts.isPropertyAssignment(property) && !couldGive(property.initializer, value)) return false;
  }
  return true;
}
