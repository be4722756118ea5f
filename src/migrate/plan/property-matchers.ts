// Carries property matchers over into the value to store. For `toMatchInlineSnapshot({ id: expect.any(Number) })`,
// the probe has captured `{ id: matcher(0), n: 1 }`, and this file makes `{ id: expect.any(Number), n: 1 }` of that.
import { toJson } from "../../platform/json.js";
import { findOwnCode } from "../../syntax/own-code.js";
import { ts, unwrap } from "../../syntax/typescript.js";
import type { Path } from "../../core/value/path.js";
import { isObject } from "../../core/value/shape.js";
import { forEachPart } from "../../core/value/tree-paths.js";
import {
  code,
  IGNORED_TREE,
  is,
  isNode,
  mapChildren,
  type Call,
  type Tree,
} from "../../core/value/tree.js";
import { MATCHER_MARK, type KeyPath } from "../run/snapshot-call.js";
import type { ModuleSyntax } from "../source/module-syntax.js";

const isMarker = (tree: Tree): tree is Call => is(tree, "call") && tree.callee === MATCHER_MARK;

/** The tree with something in the place of each part that a matcher judged. */
export function replaceMatchers(
  tree: Tree,
  replacement: (index: number) => Tree = () => IGNORED_TREE,
): Tree {
  if (isMarker(tree)) return replacement(tree.args[0] as number);
  return isNode(tree) ? mapChildren(tree, (child) => replaceMatchers(child, replacement)) : tree;
}

const pathKey = (path: Path): string =>
  toJson(path.map((key) => (isObject(key) ? null : String(key))));

/** Gathers the expressions at the ends of an object literal, by their paths. `false` if it has a spread or the like. */
function leavesOf(
  expression: ts.Expression,
  path: KeyPath,
  leaves: Map<string, ts.Expression>,
): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.every(
      (item, i) => !ts.isSpreadElement(item) && leavesOf(item, [...path, i], leaves),
    );
  if (!ts.isObjectLiteralExpression(node)) return Boolean(leaves.set(pathKey(path), expression));
  return node.properties.every((property) => {
    const { name } = property;
    if (!name || ts.isComputedPropertyName(name)) return false;
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property) && property.name;
    return value && leavesOf(value, [...path, name.text], leaves);
  });
}

/** The tree with the matchers' own text in it; `undefined` if that would not check all that `properties` does. */
export function withMatchers(
  tree: Tree,
  matchers: readonly KeyPath[],
  properties: ts.Expression,
  syntax: ModuleSyntax,
): Tree | undefined {
  const leaves = new Map<string, ts.Expression>();
  if (!leavesOf(properties, [], leaves) || syntax.commentsIn(properties).length > 0)
    return undefined;
  const stored = new Set<string>();
  forEachPart(tree, [], (_, path) => stored.add(pathKey(path)));
  const paths = matchers.map(pathKey);
  const isKept = ([path, leaf]: [string, ts.Expression]): boolean =>
    stored.has(path) &&
    (paths.includes(path) || !findOwnCode(leaf, { index: syntax, callee: [], selves: [] }));
  if (![...leaves].every(isKept) || !paths.every((path) => leaves.has(path))) return undefined;
  return replaceMatchers(tree, (index) =>
    code(syntax.textOf(leaves.get(paths[index]) as ts.Node).replaceAll("\r\n", "\n")),
  );
}
