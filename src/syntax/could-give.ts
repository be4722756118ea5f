// Checks the literals in an expression against a value, without running the code. The editor does
// so twice: before an edit, to confirm that it has found the call that ran, and after the edit, to
// confirm that the new text spells the new value.
import { IGNORED_TREE, is, isHole, isNode, type Tree } from "../core/value/tree.js";
import { ts, unwrap } from "./typescript.js";

/** The value of a literal that is its own tree: a string, a finite number, a boolean or `null`. */
export function primitiveOf(node: ts.Expression): Tree | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node))
    return Number.isFinite(Number(node.text)) ? Number(node.text) : undefined;
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  return node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

/** Whether the tree says nothing of the value, because a rule ignores it or it cannot be shown. */
const isUnknown = (tree: Tree): boolean =>
  is(tree, "call") ? tree.callee === IGNORED_TREE.callee : is(tree, "code") && tree.code === "…";

/**
 * How closely to look.
 *
 * - `"lenient"` holds for any expression and its value.
 * - `"strict"` also counts an object's keys, and looks at the arrays and objects that are passed to
 *   a call. It can fail on correct code, since a constructor may sort or merge what it is given.
 */
export type Strictness = "lenient" | "strict";

function objectCouldGive(
  { properties }: ts.ObjectLiteralExpression,
  value: Tree,
  how: Strictness,
): boolean {
  // An object literal that sets a prototype, or that acts as a matcher, has another kind of tree.
  if (!is(value, "fields")) return isNode(value) && value.type !== "list";
  const parts = new Map(value.keys.map((key, i) => [key, value.values[i]]));
  const seen = new Set(["__proto__"]);
  // The last property with a key is the one that counts, so the properties are read from the end.
  for (const property of properties.toReversed()) {
    // A spread or a computed key may override any property before it.
    if (!property.name || ts.isComputedPropertyName(property.name)) return true;
    const { text } = property.name;
    if (seen.has(text)) continue;
    seen.add(text);
    const part = parts.get(text);
    if (part === undefined) return false;
    if (ts.isPropertyAssignment(property) && !couldGive(property.initializer, part, how))
      return false;
  }
  return how === "lenient" || value.keys.every((key) => typeof key === "string" && seen.has(key));
}

/**
 * Whether the expression may evaluate to the value. Code that is no literal may give anything.
 *
 * @example
 * // `{ id: makeId(), tags: ["a"] }` could give { id: 7, tags: ["a"] },
 * // but not { id: 7, tags: [] } or { tags: ["a"] }.
 */
export function couldGive(
  expression: ts.Expression,
  value: Tree,
  how: Strictness = "lenient",
): boolean {
  if (isUnknown(value)) return true;
  const node = unwrap(expression);
  if (ts.isOmittedExpression(node)) return how === "lenient" || isHole(value);
  const primitive = primitiveOf(node);
  if (primitive !== undefined) return primitive === value;
  if (ts.isObjectLiteralExpression(node)) return objectCouldGive(node, value, how);
  if (ts.isArrayLiteralExpression(node)) {
    const { elements } = node;
    if (!is(value, "list")) return false;
    return (
      elements.some(ts.isSpreadElement) ||
      (elements.length === value.items.length &&
        elements.every((item, i) => couldGive(item, value.items[i], how)))
    );
  }
  if (how === "lenient" || !is(value, "call")) return true;
  const args = ((ts.isCallExpression(node) || ts.isNewExpression(node)) && node.arguments) || [];
  return args.every((argument, i) => {
    const isBracketed =
      ts.isArrayLiteralExpression(argument) || ts.isObjectLiteralExpression(argument);
    return !isBracketed || i >= value.args.length || couldGive(argument, value.args[i], how);
  });
}
