// A parsed module, as the migration needs it: the index that updates use, each node's parent, and the
// places where each name is mentioned.
import { createWrappedNode, type ImportDeclaration, type SourceFile } from "ts-morph";
import { addTo, groupBy } from "../../core/base/collect.js";
import { SourceIndex, type Binding } from "../../syntax/source-index.js";
import { ts } from "../../syntax/typescript.js";

export class ModuleSyntax extends SourceIndex {
  private readonly variables = new Map<string, ts.Identifier[]>();
  private wrapped: SourceFile | undefined;

  constructor(path: string, text: string) {
    super(path, text);
    this.link(this.file);
  }

  /** An update has no use for parents, so the index parses without them. */
  private link(parent: ts.Node): void {
    ts.forEachChild(parent, (node) => {
      (node as { parent: ts.Node }).parent = parent;
      if (!ts.isIdentifier(node)) return this.link(node);
      const isMember =
        ((ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) &&
          parent.name === node) ||
        ((ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) &&
          parent.propertyName === node);
      if (!isMember) addTo(this.variables, node.text, node);
    });
  }

  /** The same nodes, in ts-morph's wrappers. They are for reading: lists.ts says why edits are splices. */
  get source(): SourceFile {
    return (this.wrapped ??= createWrappedNode(this.file));
  }

  /** The imports of the modules whose names match. */
  importsFrom(modules: RegExp): ImportDeclaration[] {
    return this.source
      .getImportDeclarations()
      .filter((declaration) => modules.test(declaration.getModuleSpecifierValue()));
  }

  /** The nodes around one, innermost first. */
  ancestorsOf(node: ts.Node): ts.Node[] {
    return node === this.file ? [] : [node.parent, ...this.ancestorsOf(node.parent)];
  }

  /** Each place where a name is declared or used, in any scope. */
  mentionsOf(name: string): readonly ts.Identifier[] {
    return this.variables.get(name) ?? [];
  }

  /** The mentions of a name, by the declaration that each means. Those of a global are under `undefined`. */
  mentionsByBinding(name: string): Map<Binding | undefined, ts.Identifier[]> {
    return groupBy(this.mentionsOf(name), ({ end }) => this.bindingAt(name, end - 1));
  }

  names(): string[] {
    return [...this.variables.keys()];
  }

  /** Whether a node's text holds a position from a stack trace. */
  holds(node: ts.Node, { line, column }: { line: number; column: number }): boolean {
    const offset = this.file.getLineStarts()[line - 1] + column - 1;
    return this.startOf(node) <= offset && offset < node.end;
  }

  /** A line break, and the indentation of the line on which a node starts. */
  newLineAt(node: ts.Node): string {
    const start = this.startOf(node);
    return this.lineEndingAt(start) + this.marginAt(start);
  }
}
