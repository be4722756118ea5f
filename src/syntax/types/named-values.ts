// `Status.Pending` and `cents(610)` look like the user's own code, but each only names a literal. The
// type checker tells them from other names and calls, so that an update may change or remove them.
import { quoted, type Quote } from "../../core/base/text.js";
import type { Tree } from "../../core/value/tree.js";
import type { SourceIndex } from "../source-index.js";
import { dottedName, ts, unwrap } from "../typescript.js";
import { namesProgram, NoTsconfig, Tsconfigs } from "./project.js";

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

const isAccess = (node: ts.Node): node is Access =>
  ts.isPropertyAccessExpression(node) ||
  (ts.isElementAccessExpression(node) && ts.isStringLiteral(node.argumentExpression));

export const memberText = (owner: string, name: string, quote: Quote): string =>
  /^[A-Za-z_$][\w$]*$/.test(name) ? `${owner}.${name}` : `${owner}[${quoted(name, quote)}]`;

export const resolveAlias = (symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** An enum, or what stands in for one: a constant object, and a type of the same name. */
const isEnumLike = ({ flags }: ts.Symbol): boolean =>
  Boolean(
    flags & ts.SymbolFlags.Enum ||
    (flags & ts.SymbolFlags.BlockScopedVariable && flags & ts.SymbolFlags.TypeAlias),
  );

/** Whether all that a function does is to return its argument, under whatever type. */
function onlyBrands(declaration: ts.Node | undefined): boolean {
  if (!declaration || !ts.isFunctionLike(declaration) || !("body" in declaration)) return false;
  const { body, parameters, asteriskToken } = declaration;
  const isAsync = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Async;
  if (!body || isAsync || asteriskToken || parameters.length !== 1) return false;
  const [first] = ts.isBlock(body) ? body.statements : [];
  const result = ts.isBlock(body) ? first && ts.isReturnStatement(first) && first.expression : body;
  const [{ name, dotDotDotToken }] = parameters;
  return Boolean(result && !dotDotDotToken && unwrap(result).getText() === name.getText());
}

/** The named values of one file. The checker is loaded for the first node that has the form of one. */
export class NamedValues {
  /** Why the checker could not be asked, if it was needed. */
  whyUnknown: string | undefined;
  private readonly index: SourceIndex;
  private program: ts.Program | undefined;

  constructor(index: SourceIndex) {
    this.index = index;
  }

  /** The checker's own copy of a node, if `name` is declared in this file and is no parameter. */
  private typed<T extends ts.Node>(node: T, name: ts.Expression): [T, ts.TypeChecker] | undefined {
    const { file, text } = this.index;
    const binding = this.index.bindingAt(dottedName(name)?.[0] ?? "", node.end - 1);
    if (!binding || binding.isParameter || /^vitest(?:-autogold)?$/.test(binding.module ?? ""))
      return undefined;
    if (this.whyUnknown) return undefined;
    try {
      this.program ??= namesProgram(new Tsconfigs().covering(file.fileName), file.fileName, text);
    } catch (error) {
      if (!(error instanceof NoTsconfig)) throw error;
      this.whyUnknown = error.message;
      return undefined;
    }
    const find = (other: ts.Node): ts.Node | undefined => {
      if (other.pos > node.pos || other.end < node.end) return undefined;
      const isSame = other.kind === node.kind && other.pos === node.pos && other.end === node.end;
      return isSame ? other : ts.forEachChild(other, find);
    };
    const source = this.program.getSourceFile(file.fileName);
    const copy = source && find(source);
    return copy && [copy as T, this.program.getTypeChecker()];
  }

  /** For a member of an enum, even one that is gone: the name of each member, by its value. */
  private membersOf(node: ts.Node): Map<unknown, string> | undefined {
    const typed = isAccess(node) && this.typed(node, node.expression);
    if (!typed) return undefined;
    const [{ expression }, checker] = typed;
    const symbol = checker.getSymbolAtLocation(expression);
    if (!symbol || !isEnumLike(resolveAlias(symbol, checker))) return undefined;
    const members = checker.getTypeAtLocation(expression).getProperties();
    const types = members.map((member) => checker.getTypeOfSymbol(member));
    if (!types.every((type) => type.isLiteral())) return undefined;
    // Of two members with one value, the first is the usual name.
    return new Map(members.map(({ name }, i) => [types[i].value, name] as const).reverse());
  }

  /** For a stale member of an enum: the text of the member that has this value, if one has. */
  siblingOf(node: ts.Node, value: Tree): string | undefined {
    const name = this.membersOf(node)?.get(value);
    if (name === undefined) return undefined;
    return memberText(this.index.textOf((node as Access).expression), name, this.index.quote);
  }

  isEnumMember(node: ts.Node): boolean {
    return this.membersOf(node) !== undefined;
  }

  /** The literal in a call that only brands it. */
  brandedIn(node: ts.Node): ts.Expression | undefined {
    if (!ts.isCallExpression(node) || node.arguments.length !== 1) return undefined;
    const [argument] = node.arguments;
    const literal = ts.isPrefixUnaryExpression(argument) ? argument.operand : argument;
    const typed = ts.isLiteralExpression(literal) && this.typed(node, node.expression);
    return typed && onlyBrands(typed[1].getResolvedSignature(typed[0])?.declaration)
      ? argument
      : undefined;
  }
}

const byIndex = new WeakMap<SourceIndex, NamedValues>();

export function namedValuesOf(index: SourceIndex): NamedValues {
  const values = byIndex.get(index) ?? new NamedValues(index);
  byIndex.set(index, values);
  return values;
}
