// Finds the expected values that have a declared type. It needs only the syntax, so a file that has
// none never loads the type checker.
import { ts } from "../typescript.js";

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface TypedValue {
  readonly value: ts.Expression;
  /** The type, if it is written next to the value. Otherwise the checker infers it from the call. */
  readonly type?: ts.TypeNode;
  /** The compiler's errors about the value lie within this. */
  readonly range: Extent;
}

/** `as const`, `as any` and the like say nothing that a value could fail to fit. */
export const isCast = (node: ts.Node): node is ts.AsExpression =>
  ts.isAsExpression(node) &&
  !ts.isConstTypeReference(node.type) &&
  ![ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword].includes(node.type.kind);

/** Whether a type is declared in or on an `expect(…)` call. An update edits nothing outside of that. */
export function declaresType(call: ts.CallExpression): boolean {
  const has = (node: ts.Node): boolean | undefined =>
    ts.isSatisfiesExpression(node) || isCast(node) || ts.forEachChild(node, has);
  return Boolean(call.typeArguments ?? call.arguments.slice(0, 1).some(has));
}

/** The names of the file's functions that give a parameter a type. */
function typedHelpers(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) {
      const helper = ts.isVariableDeclaration(node) ? node.initializer : node;
      const isTyped = ts.isFunctionLike(helper) && helper.parameters.some(({ type }) => type);
      if (isTyped && node.name) names.add(node.name.getText(file));
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return names;
}

/**
 * The values that hold edited text or lie in it, and have a type: by an annotation, `satisfies`, `as`,
 * a type argument, or a parameter of one of the file's functions. Outer ones come first.
 */
export function typedValuesIn(file: ts.SourceFile, edited: readonly Extent[]): TypedValue[] {
  const helpers = typedHelpers(file);
  const found: TypedValue[] = [];

  /** Returns whether edited text is in the node's own value, and not just in a function there. */
  function visit(node: ts.Node, around: readonly Extent[]): boolean {
    const range = { start: node.getStart(file), end: node.end };
    const touched = around.filter(({ start, end }) => start < range.end && range.start < end);
    if (touched.length === 0) return false;
    const isNew = touched.some(({ start, end }) => start <= range.start && range.end <= end);
    const [at, holders] = [found.length, new Set<ts.Node>()];
    ts.forEachChild(node, (child) => void (visit(child, touched) && holders.add(child)));
    const add = (value: ts.Expression | undefined, type?: ts.TypeNode): void => {
      if (value && holders.has(value)) found.splice(at, 0, { value, type, range });
    };
    if (ts.isSatisfiesExpression(node)) add(node.expression, node.type);
    else if (ts.isVariableDeclaration(node) && node.type) add(node.initializer, node.type);
    else if (isCast(node) && holders.size > 0) found.splice(at, 0, { value: node, range });
    else if (ts.isCallExpression(node) && !isNew) {
      const isHelper = ts.isIdentifier(node.expression) && helpers.has(node.expression.text);
      const callee = ts.isPropertyAccessExpression(node.expression)
        ? node.expression.name
        : node.expression;
      // Elsewhere, as in `test.each<Row>(rows)`, a type argument need not be the value's own type.
      const isAssertion = /^(?:expect|soft|toBe|toEqual|toStrictEqual)$/.test(callee.getText(file));
      if (isAssertion && node.typeArguments) add(node.arguments[0], node.typeArguments[0]);
      else if (node.typeArguments || isHelper) node.arguments.forEach((argument) => add(argument));
    }
    return !ts.isFunctionLike(node) && (isNew || holders.size > 0);
  }
  visit(file, edited);
  return found;
}
