// Follows a name in an expected value back to the literal that it came from: through variables,
// destructuring, the rows of a table and the parameters of a helper. The source gives each literal that
// could be meant, and the run says which one was. A wrong guess costs a round, which refutes it.
import type { Tree } from "../core/value/tree.js";
import type { Position } from "../platform/stack.js";
import { couldGive } from "./could-give.js";
import type { FileSymbols } from "./file-symbols.js";
import {
  elementMayRead,
  isAccess,
  keyOfAccess,
  keyOfBinding,
  LOOP_METHODS,
  mayRead,
  methodOf,
  nameText,
  type Keys,
} from "./readers.js";
import { dottedName, ts, unwrap } from "./typescript.js";
import { lapMark, marksOf, positionMark, rowMark, type WhichRun } from "./which-run.js";

/** One place that a value may have come from. */
export interface Origin {
  /** `undefined` if the trail is lost. */
  readonly node?: ts.Expression;
  /** The other code that may read the literal. */
  readonly readers: readonly ts.Node[];
  /** The loops, and the helpers with several calls, that make it one of many. */
  readonly loops: readonly ts.Node[];
  /** The marks of the runs that get their value from here. */
  readonly only: readonly string[];
}

const LOST: Origin = { readers: [], loops: [], only: [] };

const inLoop = (origins: Origin[], loop: ts.Node): Origin[] =>
  origins.map((one) => ({ ...one, loops: [loop, ...one.loops] }));

const readBy = (origins: Origin[], readers: readonly ts.Node[]): Origin[] =>
  origins.map((one) => ({ ...one, readers: [...readers, ...one.readers] }));

function valueOf(property: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** The expression at an index of a list, if no spread comes before it. */
function itemAt(items: readonly ts.Expression[], index: number): ts.Expression | undefined {
  const upTo = items.slice(0, index + 1);
  return upTo.some(ts.isSpreadElement) ? undefined : upTo[index];
}

/** The expression for one key of an array or object literal, if no spread or computed key can hide it. */
function memberOf(node: ts.Expression, key: string): ts.Expression | undefined {
  if (ts.isArrayLiteralExpression(node)) return itemAt(node.elements, Number(key));
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const last = node.properties.findLast(({ name }) => (nameText(name) ?? key) === key);
  return last && nameText(last.name) === key ? valueOf(last) : undefined;
}

/** The value that a built-in call hands on, and the keys that lead to the same part in that value. */
function throughCall(call: ts.CallExpression, keys: Keys): [ts.Expression, Keys] | undefined {
  const { expression: callee, arguments: args } = call;
  const [row, place, ...rest] = keys;
  const name = args.length === 1 ? dottedName(callee)?.join(".") : undefined;
  if (name === "Object.freeze") return [args[0], keys];
  if (typeof row !== "object") return undefined;
  if (name === "Object.values") return [args[0], keys];
  if (methodOf(callee) !== "entries" || place !== "1") return undefined;
  const table =
    name === "Object.entries" ? args[0] : (callee as ts.PropertyAccessExpression).expression;
  return [table, [row, ...rest]];
}

/** Finds the literals that one run of a matcher has read. */
export class LiteralFinder {
  private readonly run: WhichRun;
  /** The file of the matcher, and those of its callers. */
  private readonly files: () => readonly FileSymbols[];
  /** A helper may call itself. */
  private readonly visiting = new Set<ts.Node>();

  constructor(run: WhichRun, files: () => readonly FileSymbols[]) {
    this.run = run;
    this.files = files;
  }

  symbolsOf(node: ts.Node): FileSymbols {
    const files = this.files();
    return files.find(({ index }) => index.file === node.getSourceFile())!;
  }

  /** Whether a position is in a node. Versions of Vitest differ by one in a test's column. */
  private holds(node: ts.Node, { file, line, column }: Position, end = node.end): boolean {
    const { index } = this.symbolsOf(node);
    const offset = index.file.getLineStarts()[line - 1] + column - 1;
    return file === index.file.fileName && index.startOf(node) - 1 <= offset && offset <= end;
  }

  /** Loops go through their rows in order. If they define tests, the test's place counts, and otherwise the lap. */
  private byOrder(origins: readonly Origin[]): [Origin, mark: string] | undefined {
    const { rows, laps } = this.run;
    const { loops } = origins[0];
    // Vitest's source map misses the call after a template of several lines, and gives a wrong line.
    const made = rows.filter((row) =>
      loops.some((loop) => ts.isTemplateExpression(loop) || this.holds(loop, row)),
    );
    if (made.length === 0) return [origins[laps[0] % origins.length], lapMark(laps[0])];
    const row = made.find(({ count }) => count === origins.length);
    return row && [origins[row.index], rowMark(row)];
  }

  /** The one of some origins that gave this run its value; `undefined` if that is not plain. */
  choose(origins: readonly Origin[], want: Tree): Origin | undefined {
    if (origins.length === 1) return origins[0];
    const isPossible = ({ node }: Origin): boolean => !node || couldGive(node, want);
    const [likely, mark] = this.byOrder(origins) ?? [];
    if (likely && isPossible(likely)) return { ...likely, only: [...likely.only, mark!] };
    const [sole, ...others] = origins.filter(isPossible);
    return others.length === 0 ? sole && { ...sole, only: marksOf(this.run) } : undefined;
  }

  /**
   * Each place from which the part of an expression's value that `keys` lead to may come.
   *
   * @example
   * // In `for (const row of [{ n: 2, want: 5 }, { n: 3, want: 9 }]) test("…", () => expect(square(row.n)).toBe(row.want))`,
   * // `row.want` leads to `row` with the keys ["want"], and on to the table with [any row, "want"]. That
   * // gives `5` and `9`. The running test is the first that the loop has made, so `choose` takes `5`.
   */
  find(expression: ts.Expression | undefined, keys: Keys = []): Origin[] {
    if (!expression) return [LOST];
    const node = unwrap(expression);
    if (isAccess(node)) return this.find(node.expression, [this.keyOf(node), ...keys]);
    if (ts.isIdentifier(node) && !["undefined", "NaN"].includes(node.text))
      return this.ofName(node, keys);
    const through = ts.isCallExpression(node) && throughCall(node, keys);
    if (through) return this.find(...through);
    const [key, ...rest] = keys;
    if (key === undefined) return [{ ...LOST, node: expression }];
    if (typeof key === "string") return this.find(memberOf(node, key), rest);
    if (ts.isObjectLiteralExpression(node))
      return this.ofRows(node.properties.map(valueOf), key.loop, rest);
    return ts.isArrayLiteralExpression(node) ? this.ofRows(node.elements, key.loop, rest) : [LOST];
  }

  /** A computed key, as in `wants[i]`, is taken to go through the table in the loop that declares it. */
  private keyOf(access: ts.PropertyAccessExpression | ts.ElementAccessExpression): Keys[number] {
    const written = keyOfAccess(access);
    if (written !== undefined) return written;
    const key = (access as ts.ElementAccessExpression).argumentExpression;
    const declaration = ts.isIdentifier(key) ? this.symbolsOf(key).declarationOf(key) : undefined;
    const isLoop = (node: ts.Node): boolean =>
      ts.isIterationStatement(node, false) || ts.isCallExpression(node);
    return { loop: ts.findAncestor(declaration, isLoop) ?? access };
  }

  private ofRows(
    rows: readonly (ts.Expression | undefined)[],
    loop: ts.Node,
    keys: Keys,
  ): Origin[] {
    const ofRow = (row: ts.Expression | undefined): Origin[] =>
      row && ts.isSpreadElement(row) ? [LOST] : this.find(row, keys);
    return inLoop(rows.flatMap(ofRow), loop);
  }

  private ofName(name: ts.Identifier, keys: Keys): Origin[] {
    const symbols = this.symbolsOf(name);
    const declaration = symbols.declarationOf(name);
    if (!declaration || this.visiting.has(declaration)) return [LOST];
    const others = symbols.usesOf(declaration).filter((use) => use !== name);
    this.visiting.add(declaration);
    const origins = this.ofDeclaration(declaration, keys);
    this.visiting.delete(declaration);
    return readBy(
      origins,
      others.filter((use) => mayRead(use, keys, symbols)),
    );
  }

  private ofDeclaration(declaration: ts.Node, keys: Keys): Origin[] {
    if (ts.isBindingElement(declaration)) {
      const key = keyOfBinding(declaration);
      if (key === undefined) return [LOST];
      const siblings: readonly ts.Node[] = declaration.parent.elements;
      const readers = siblings.filter(
        (other) =>
          other !== declaration &&
          ts.isBindingElement(other) &&
          !other.dotDotDotToken &&
          elementMayRead(other, [key, ...keys], this.symbolsOf(other)),
      );
      return readBy(this.ofDeclaration(declaration.parent.parent, [key, ...keys]), readers);
    }
    if (ts.isParameter(declaration)) return this.ofParameter(declaration, keys);
    if (!ts.isVariableDeclaration(declaration)) return [LOST];
    const loop = declaration.parent.parent;
    if (ts.isForOfStatement(loop)) return this.find(loop.expression, [{ loop }, ...keys]);
    const isExported = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
    return isExported ? [LOST] : this.find(declaration.initializer, keys);
  }

  private ofParameter(parameter: ts.ParameterDeclaration, keys: Keys): Origin[] {
    if (parameter.dotDotDotToken) return [LOST];
    const { parent: owner } = parameter;
    const position = owner.parameters
      .filter(({ name }) => nameText(name) !== "this")
      .indexOf(parameter);
    const { parent: loop } = owner;
    if (!ts.isCallExpression(loop)) return this.ofCalls(owner.name ? owner : loop, position, keys);
    const callee = loop.expression;
    if (ts.isPropertyAccessExpression(callee) && LOOP_METHODS.includes(callee.name.text))
      return position === 0 ? this.find(callee.expression, [{ loop }, ...keys]) : [LOST];
    if (ts.isTaggedTemplateExpression(callee) && position === 0)
      return this.ofColumn(callee.template, keys);
    if (!ts.isCallExpression(callee) || !["each", "for"].includes(methodOf(callee.expression)))
      return [LOST];
    const [table] = callee.arguments;
    const spreadsRows =
      methodOf(callee.expression) === "each" &&
      this.find(table, [{ loop }]).every(
        ({ node }) => node && ts.isArrayLiteralExpression(unwrap(node)),
      );
    if (spreadsRows) return this.find(table, [{ loop }, String(position), ...keys]);
    return position === 0 ? this.find(table, [{ loop }, ...keys]) : [LOST];
  }

  /** For a table of `test.each` that is written as a template. */
  private ofColumn(template: ts.TemplateLiteral, [key, ...keys]: Keys): Origin[] {
    if (!ts.isTemplateExpression(template)) return [LOST];
    const columns = template.head.text.split("|").map((column) => column.trim());
    const cells = template.templateSpans.filter((_, i) => columns[i % columns.length] === key);
    return this.ofRows(
      cells.map(({ expression }) => expression),
      template,
      keys,
    );
  }

  /** The argument that a helper is given, in each of its calls. */
  private ofCalls(helper: ts.Node, position: number, keys: Keys): Origin[] {
    const name = nameText(ts.getNameOfDeclaration(helper as ts.Declaration));
    const calls = this.files().flatMap((symbols) =>
      symbols.index.calls.filter(({ expression: callee }) => {
        const declaration = ts.isIdentifier(callee) && symbols.declarationOf(callee);
        return declaration ? declaration === helper : name && symbols.outerNameOf(callee) === name;
      }),
    );
    const argumentOf = (call: ts.CallExpression): Origin[] =>
      this.find(itemAt(call.arguments, position), keys);
    // If a helper of another file defines a test, Vitest gives that test the position of the helper's call.
    for (const at of [...this.run.callers, ...this.run.rows]) {
      const call = calls.findLast((one) =>
        this.holds(ts.isAwaitExpression(one.parent) ? one.parent : one, at, one.arguments.pos),
      );
      if (call)
        return argumentOf(call).map((one) => ({ ...one, only: [positionMark(at), ...one.only] }));
    }
    // A helper that defines a test has returned before the test runs. Its calls are then like rows.
    return inLoop(calls.flatMap(argumentOf), helper);
  }
}
