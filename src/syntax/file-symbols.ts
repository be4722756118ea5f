// What the names of one file mean, by the compiler's symbols, so that another variable of the same
// name does not count. Binding a file is slow, so it is done only when a name must be followed.
import { addTo } from "../core/base/collect.js";
import type { SourceIndex } from "./source-index.js";
import { programOf, ts } from "./typescript.js";

export function identifiersIn(node: ts.Node, found: ts.Identifier[] = []): ts.Identifier[] {
  if (ts.isIdentifier(node)) found.push(node);
  else ts.forEachChild(node, (child) => void identifiersIn(child, found));
  return found;
}

export class FileSymbols {
  readonly index: SourceIndex;
  private readonly checker: ts.TypeChecker;
  private readonly identifiers = new Map<string, ts.Identifier[]>();

  /** From now on, each node of the file has its `parent`. */
  constructor(index: SourceIndex) {
    this.index = index;
    this.checker = programOf(index.file).getTypeChecker();
    for (const name of identifiersIn(index.file)) addTo(this.identifiers, name.text, name);
  }

  /** The declaration of the variable that an identifier means; `undefined` for an import, a global or a property. */
  declarationOf(name: ts.Identifier): ts.Declaration | undefined {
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

  /** Each mention of a variable, apart from its declaration. */
  usesOf(declaration: ts.Declaration): ts.Identifier[] {
    const name = ts.getNameOfDeclaration(declaration);
    const mentions = name && ts.isIdentifier(name) ? this.identifiers.get(name.text) : undefined;
    return (mentions ?? []).filter(
      (use) => use !== name && this.declarationOf(use) === declaration,
    );
  }

  /** The name by which another file would know what an expression names: `b` for `a.b`, or for `import { b as c }`. */
  outerNameOf(node: ts.Expression): string | undefined {
    if (ts.isPropertyAccessExpression(node)) return node.name.text;
    return ts.isIdentifier(node)
      ? this.index.bindingAt(node.text, node.end - 1)?.imported
      : undefined;
  }
}
