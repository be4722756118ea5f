// Says whether one use of a name may read a certain part of its value. A literal is edited only if
// nothing but the failing assertion reads it, so "yes" is the safe answer, and is given when in doubt.
import type { FileSymbols } from "./file-symbols.js";
import { dottedName, ts, unwrap } from "./typescript.js";

/** In place of a key: whichever row a loop, or a call such as `test.each`, has reached. */
export interface AnyRow {
  readonly loop: ts.Node;
}

/** Keys and indexes, from a value down to a part of it. */
export type Keys = readonly (string | AnyRow)[];

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export const isAccess = (node: ts.Node): node is Access =>
  ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

/** The text of a key that is written out; `undefined` for one that is computed. */
function keyText(key: ts.Node | undefined): string | undefined {
  const isWritten = key && (ts.isStringLiteralLike(key) || ts.isNumericLiteral(key));
  return isWritten ? key.text : undefined;
}

export const nameText = (name: ts.Node | undefined): string | undefined =>
  name && ts.isIdentifier(name) ? name.text : keyText(name);

export const keyOfAccess = (node: Access): string | undefined =>
  ts.isPropertyAccessExpression(node) ? node.name.text : keyText(node.argumentExpression);

export function keyOfBinding(element: ts.BindingElement): string | undefined {
  if (element.dotDotDotToken) return undefined;
  return ts.isArrayBindingPattern(element.parent)
    ? String(element.parent.elements.indexOf(element))
    : nameText(element.propertyName ?? element.name);
}

const mayBeSame = (a: Keys[number] | undefined, b: Keys[number] | undefined): boolean =>
  typeof a !== "string" || typeof b !== "string" || a === b;

/** The method's name, if the node is what a call such as `rows.forEach(…)` or `test.each(…)` calls. */
export const methodOf = (callee: ts.Node): string =>
  ts.isPropertyAccessExpression(callee) ? callee.name.text : "";

export const LOOP_METHODS: readonly string[] = ["forEach", "map", "flatMap"];

/** A test's title, or an assertion's message, may show the expected value without depending on it. */
function isOnlyShown(use: ts.Node): boolean {
  const argument = ts.findAncestor(use, (node) => {
    if (ts.isFunctionLike(node)) return "quit";
    const call = node.parent as ts.Node | undefined;
    if (!call || !ts.isCallExpression(call)) return false;
    const callee = ts.isCallExpression(call.expression) ? call.expression : call;
    const root = dottedName(callee.expression)?.join(".") ?? "";
    if (/^expect(?:\.soft)?$/.test(root)) return call.arguments[1] === node;
    const isDefinition = /^(?:test|it|describe|suite)\b/.test(root) && call.arguments.length > 1;
    return isDefinition && call.arguments[0] === node;
  });
  return argument !== undefined;
}

/** Whether a variable, a parameter or a pattern that takes a value may read that part of it. */
function takerMayRead(taker: ts.NamedDeclaration, keys: Keys, symbols: FileSymbols): boolean {
  const name = taker.name!;
  if (ts.getCombinedModifierFlags(taker) & ts.ModifierFlags.Export) return true;
  if (!ts.isObjectBindingPattern(name) && !ts.isArrayBindingPattern(name))
    return symbols.usesOf(taker).some((use) => mayRead(use, keys, symbols));
  return name.elements.some(
    (element) => ts.isBindingElement(element) && elementMayRead(element, keys, symbols),
  );
}

export function elementMayRead(
  element: ts.BindingElement,
  keys: Keys,
  symbols: FileSymbols,
): boolean {
  const key = keyOfBinding(element);
  if (key === undefined || keys.length === 0) return true;
  return mayBeSame(key, keys[0]) && takerMayRead(element, keys.slice(1), symbols);
}

/** Whether the callback of a call, which is given each row of a table, may read that part of the table. */
function callbackMayRead(call: ts.Node, keys: Keys, symbols: FileSymbols): boolean {
  const callback = ts.isCallExpression(call) && call.arguments.find(ts.isArrowFunction);
  // `test.each` spreads a row that is an array, and `forEach` passes the whole table third.
  if (!callback || callback.parameters.length !== 1 || Number.isInteger(Number(keys[1])))
    return true;
  const [row] = callback.parameters;
  return Boolean(row.dotDotDotToken) || takerMayRead(row, keys.slice(1), symbols);
}

/**
 * @param keys The part of the value of `use` that is asked about.
 * @example
 * // `row.input`, `const { input } = row` and `test(row.want, …)` do not read ["want"]. `run(row)` may.
 */
export function mayRead(use: ts.Node, keys: Keys, symbols: FileSymbols): boolean {
  const { parent } = use;
  if (isOnlyShown(use)) return false;
  if (keys.length === 0) return true;
  if (ts.isExpression(parent) && unwrap(parent) === unwrap(use as ts.Expression))
    return mayRead(parent, keys, symbols);
  if (isAccess(parent) && parent.expression === use) {
    const key = keyOfAccess(parent);
    if (ts.isCallExpression(parent.parent) && parent.parent.expression === parent)
      return !LOOP_METHODS.includes(key ?? "") || callbackMayRead(parent.parent, keys, symbols);
    if (key === "length" && keys[0] !== "length") return false;
    return mayBeSame(key, keys[0]) && mayRead(parent, keys.slice(1), symbols);
  }
  if (ts.isVariableDeclaration(parent)) return takerMayRead(parent, keys, symbols);
  if (ts.isForInStatement(parent)) return false;
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return takerMayRead(parent.initializer.declarations[0], keys.slice(1), symbols);
  if (!ts.isCallExpression(parent)) return true;
  if (dottedName(parent.expression)?.join(".") === "Object.keys") return false;
  const isTable = ["each", "for"].includes(methodOf(parent.expression));
  return !isTable || callbackMayRead(parent.parent, keys, symbols);
}

/** Whether a use is in what a matcher is given, and so is no input of the code under test. */
export const isExpected = (use: ts.Node): boolean =>
  ts.findAncestor(use, (node) => {
    const call = node.parent as ts.Node | undefined;
    if (!call || !ts.isCallExpression(call) || call.expression === node) return false;
    return /^(?:to[A-Z]|eq[lu])/.test(methodOf(call.expression));
  }) !== undefined;
