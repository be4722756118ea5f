// Follows a name in an expected value to the literal that it stands for: in a `const`, or in a row of
// `test.each`. That literal may be edited only if nothing else reads it, since it could be an input too.
// Names are resolved by the compiler's symbols, so another variable of the same name does not count.
import { addTo } from "../core/base/collect.js";
import type { SourceIndex } from "./source-index.js";
import { programOf, ts, unwrap } from "./typescript.js";

/** Where a test, or a suite around it, stands among those that one call made. */
export interface RowOfTask {
  /** The line of that call. */
  readonly line: number;
  /** How many suites are around it. */
  readonly depth: number;
  readonly index: number;
  readonly count: number;
}

export interface FoundLiteral {
  readonly node: ts.Expression;
  /** If the literal is in a table: its row. */
  readonly row?: RowOfTask;
}

/** Keys and indexes, from a value down to a part of it. */
type Keys = readonly string[];

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

const isAccess = (node: ts.Node): node is Access =>
  ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

/** The text of a key that is written out; `undefined` for one that is computed. */
function keyText(key: ts.Node | undefined): string | undefined {
  const isWritten = key && (ts.isStringLiteralLike(key) || ts.isNumericLiteral(key));
  return isWritten ? key.text : undefined;
}

const nameText = (name: ts.Node | undefined): string | undefined =>
  name && ts.isIdentifier(name) ? name.text : keyText(name);

const keyOfAccess = (node: Access): string | undefined =>
  ts.isPropertyAccessExpression(node) ? node.name.text : keyText(node.argumentExpression);

function keyOfBinding(element: ts.ArrayBindingElement): string | undefined {
  if (ts.isOmittedExpression(element) || element.dotDotDotToken) return undefined;
  return ts.isArrayBindingPattern(element.parent)
    ? String(element.parent.elements.indexOf(element))
    : nameText(element.propertyName ?? element.name);
}

/** The part of its value that a use of a name can reach: ["a"] for `row.a`, and all of it for `row.f()`. */
function keysRead(use: ts.Node): Keys {
  const { parent } = use;
  if (!isAccess(parent) || parent.expression !== use) return [];
  const key = keyOfAccess(parent);
  const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  return key === undefined || isCalled ? [] : [key, ...keysRead(parent)];
}

const overlap = (a: Keys, b: Keys): boolean => a.every((key, i) => i >= b.length || key === b[i]);

/** The expression for one key of an array or object literal, if no spread or computed key can hide it. */
function memberOf(node: ts.Expression, key: string): ts.Expression | undefined {
  if (ts.isArrayLiteralExpression(node)) {
    const upTo = node.elements.slice(0, Number(key) + 1);
    return upTo.some(ts.isSpreadElement) ? undefined : upTo[Number(key)];
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const last = node.properties.findLast(({ name }) => (nameText(name) ?? key) === key);
  if (!last || nameText(last.name) !== key) return undefined;
  if (ts.isShorthandPropertyAssignment(last)) return last.name;
  return ts.isPropertyAssignment(last) ? last.initializer : undefined;
}

/** Finds the literals of one file. It binds the file's symbols, so make one only when it is needed. */
export class LiteralFinder {
  private readonly index: SourceIndex;
  private readonly checker: ts.TypeChecker;
  private readonly identifiers = new Map<string, ts.Identifier[]>();

  constructor(index: SourceIndex) {
    this.index = index;
    this.checker = programOf(index.file).getTypeChecker();
    const collect = (node: ts.Node): void => {
      if (ts.isIdentifier(node)) addTo(this.identifiers, node.text, node);
      else ts.forEachChild(node, collect);
    };
    collect(index.file);
  }

  /** The declaration of the variable that an identifier means; `undefined` for the name of a property. */
  private declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    const { checker } = this;
    const { parent } = name;
    if (ts.isPropertyAccessExpression(parent) && parent.name === name) return undefined;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : ts.isExportSpecifier(parent)
        ? checker.getExportSpecifierLocalTargetSymbol(parent)
        : checker.getSymbolAtLocation(name);
    return symbol?.valueDeclaration;
  }

  /**
   * The literal for the part of an expression's value that `keys` lead to. `undefined` if there is
   * none, or if other code can read that part too.
   *
   * @example
   * // In `test.each([{ n: 2, want: 5 }])("…", (row) => expect(square(row.n)).toBe(row.want))`,
   * // `row.want` leads to the parameter `row` with the keys ["want"]. The other use of `row` reads only
   * // ["n"]. The running test made row 0, so the literal is `5`.
   */
  find(
    expression: ts.Expression,
    rows: readonly RowOfTask[],
    keys: Keys = [],
  ): FoundLiteral | undefined {
    const node = unwrap(expression);
    if (isAccess(node)) {
      const key = keyOfAccess(node);
      return key === undefined ? undefined : this.find(node.expression, rows, [key, ...keys]);
    }
    if (ts.isIdentifier(node) && node.text !== "undefined") {
      const declaration = this.declarationOf(node);
      if (!declaration) return keys.length === 0 && node.text === "NaN" ? { node } : undefined;
      const isOtherReader = (use: ts.Identifier): boolean =>
        use !== node &&
        use !== ts.getNameOfDeclaration(declaration) &&
        this.declarationOf(use) === declaration &&
        overlap(keysRead(use), keys);
      if (this.identifiers.get(node.text)?.some(isOtherReader)) return undefined;
      return this.inDeclaration(declaration, rows, keys);
    }
    if (keys.length === 0) return { node: expression };
    const member = memberOf(node, keys[0]);
    return member && this.find(member, rows, keys.slice(1));
  }

  private inDeclaration(
    declaration: ts.Node,
    rows: readonly RowOfTask[],
    keys: Keys,
  ): FoundLiteral | undefined {
    if (ts.isBindingElement(declaration)) {
      const key = keyOfBinding(declaration);
      const siblings: readonly ts.ArrayBindingElement[] = declaration.parent.elements;
      const isTakenOnce = siblings.filter((other) => keyOfBinding(other) === key).length === 1;
      return key !== undefined && isTakenOnce
        ? this.inDeclaration(declaration.parent.parent, rows, [key, ...keys])
        : undefined;
    }
    if (ts.isParameter(declaration)) return this.inTable(declaration, rows, keys);
    if (!ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
    const isConst = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
    const isExported = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0;
    return isConst && !isExported ? this.find(declaration.initializer, rows, keys) : undefined;
  }

  /** Each row of a table, as a function that finds a part of that row. */
  private rowsOf(
    table: ts.CallExpression | ts.TaggedTemplateExpression,
    rows: readonly RowOfTask[],
    position: number,
    spreadsArrays: boolean,
  ): ((keys: Keys) => FoundLiteral | undefined)[] {
    if (ts.isTaggedTemplateExpression(table)) {
      if (!ts.isTemplateExpression(table.template) || position > 0) return [];
      const { head, templateSpans: cells } = table.template;
      const columns = head.text.split("|").map((column) => column.trim());
      return Array.from({ length: cells.length / columns.length }, (_, i) => ([key, ...keys]) => {
        const cell = cells[i * columns.length + columns.indexOf(key)];
        return columns.includes(key) ? this.find(cell.expression, rows, keys) : undefined;
      });
    }
    const found = table.arguments[0] && this.find(table.arguments[0], rows);
    const literal = found && unwrap(found.node);
    if (!literal || !ts.isArrayLiteralExpression(literal)) return [];
    if (literal.elements.some(ts.isSpreadElement)) return [];
    const isSpread =
      spreadsArrays && literal.elements.every((row) => ts.isArrayLiteralExpression(unwrap(row)));
    if (!isSpread && position > 0) return [];
    return literal.elements.map(
      (row) => (keys) => this.find(row, rows, isSpread ? [String(position), ...keys] : keys),
    );
  }

  /** For a parameter of the callback in `test.each(table)(name, callback)`, or the like with `for` or `describe`. */
  private inTable(
    parameter: ts.ParameterDeclaration,
    rows: readonly RowOfTask[],
    keys: Keys,
  ): FoundLiteral | undefined {
    const { index } = this;
    const { parent: call, parameters } = parameter.parent;
    if (!ts.isCallExpression(call) || parameter.dotDotDotToken) return undefined;
    const table = call.expression;
    if (!ts.isCallExpression(table) && !ts.isTaggedTemplateExpression(table)) return undefined;
    const maker = ts.isCallExpression(table) ? table.expression : table.tag;
    const method = ts.isPropertyAccessExpression(maker) ? maker.name.text : "";
    if (method !== "each" && method !== "for") return undefined;
    const written = this.rowsOf(table, rows, parameters.indexOf(parameter), method === "each");
    // The run shows which row this was: the call made one test or suite for each row, in order.
    const [first, last] = [index.startOf(call), call.arguments.pos].map((at) => index.lineOf(at));
    const ofItsSize = rows.filter(({ count }) => count === written.length);
    const onItsLines = ofItsSize.filter(({ line }) => first <= line && line <= last);
    // Vitest's source map misses the call after a template of several lines, and gives a wrong line.
    const [row, ...others] =
      ts.isTaggedTemplateExpression(table) && onItsLines.length === 0 ? ofItsSize : onItsLines;
    const isPlain = row && others.every((other) => other.index === row.index);
    const found = isPlain ? written[row.index](keys) : undefined;
    // A cell of an inner table may lead on to the row of an outer one, which then owns the literal.
    return found && { row, ...found };
  }
}
