// The types and enums that a test file can name, since we never add an import.
import { addTo } from "../../core/base/collect.js";
import { ts } from "../typescript.js";
import { resolveAlias } from "./named-values.js";

/** A way to name a type: `Order`, or `shop.Order`. */
interface Name {
  readonly text: string;
  /** The declaration of its first word. */
  readonly declared: ts.Identifier;
  /** Whether it is there at run time too. */
  readonly isValue: boolean;
}

const declaresType = (node: ts.Node): node is ts.NamedDeclaration =>
  ts.isImportSpecifier(node) ||
  ts.isImportClause(node) ||
  ts.isNamespaceImport(node) ||
  ts.isEnumDeclaration(node) ||
  ts.isTypeAliasDeclaration(node) ||
  ts.isInterfaceDeclaration(node) ||
  ts.isClassDeclaration(node) ||
  ts.isModuleDeclaration(node);

export class NamesInScope {
  private readonly checker: ts.TypeChecker;
  private readonly names = new Map<ts.Type, Name[]>();

  constructor(file: ts.SourceFile, checker: ts.TypeChecker) {
    this.checker = checker;
    const visit = (node: ts.Node): void => {
      const name = declaresType(node) ? node.name : undefined;
      const symbol = name && checker.getSymbolAtLocation(name);
      if (symbol && ts.isIdentifier(name))
        this.add(symbol, { text: name.text, declared: name, isValue: !mayBeMocked(node, file) });
      ts.forEachChild(node, visit);
    };
    visit(file);
  }

  private add(symbol: ts.Symbol, outer: Name): void {
    const { checker } = this;
    const target = resolveAlias(symbol, checker);
    const name = { ...outer, isValue: outer.isValue && this.existsAtRunTime(symbol) };
    const isGeneric = target.declarations?.some(
      (one) => (one as ts.ClassDeclaration).typeParameters,
    );
    if (target.flags & ts.SymbolFlags.Type && !isGeneric)
      addTo(this.names, checker.getDeclaredTypeOfSymbol(target), name);
    if (!(target.flags & ts.SymbolFlags.Module) || name.text.includes(".")) return;
    for (const member of checker.getExportsOfModule(target))
      this.add(member, { ...name, text: `${name.text}.${member.name}` });
  }

  /** Not so for `import type`, for `export type` on the way, or for an enum that is only declared. */
  private existsAtRunTime(symbol: ts.Symbol | undefined): boolean {
    const [declaration] = symbol?.declarations ?? [];
    if (!symbol || !declaration || ts.isTypeOnlyImportOrExportDeclaration(declaration))
      return false;
    if (symbol.flags & ts.SymbolFlags.Alias)
      return this.existsAtRunTime(this.checker.getImmediateAliasedSymbol(symbol));
    return declaration.getSourceFile().isDeclarationFile
      ? !(symbol.flags & ts.SymbolFlags.ConstEnum)
      : !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient);
  }

  private visible(type: ts.Type, at: ts.Node, meaning: ts.SymbolFlags): Name[] {
    return (this.names.get(type) ?? []).filter(({ declared }) => {
      const found = this.checker.resolveName(declared.text, at, meaning, false);
      return found?.declarations?.includes(declared.parent as ts.Declaration);
    });
  }

  typeName(type: ts.Type, at: ts.Node): string | undefined {
    return this.visible(type, at, ts.SymbolFlags.Type | ts.SymbolFlags.Namespace)[0]?.text;
  }

  /** The name of an enum as a value. One that is declared further down may not exist yet. */
  enumName(type: ts.Type, at: ts.Node): string | undefined {
    return this.visible(type, at, ts.SymbolFlags.Value).find(
      ({ isValue, declared }) => isValue && declared.pos < at.pos,
    )?.text;
  }
}

/** Whether a name is imported from a module that the file mocks, which may then lack it. */
function mayBeMocked(node: ts.Node, { text }: ts.SourceFile): boolean {
  const module = ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier;
  if (!module || !ts.isStringLiteral(module)) return false;
  const stem = (path: string): string => path.replace(/\.\w+$/, "");
  return [...text.matchAll(/\.mock\(\s*(?:import\()?["'`]([^"'`]+)/g)].some(
    ([, mocked]) => stem(mocked) === stem(module.text),
  );
}
