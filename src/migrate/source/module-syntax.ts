// What the migration needs of a file beyond its index: parents and names.
import { groupBy } from "../../core/base/collect.js";
import { SourceIndex, type Binding } from "../../syntax/source-index.js";
import { ts } from "../../syntax/typescript.js";

export class ModuleSyntax extends SourceIndex {
  private readonly parents = new Map<ts.Node, ts.Node>();
  private readonly variables = new Map<string, ts.Identifier[]>();

  constructor(path: string, text: string) {
    super(path, text);
    this.link(this.file);
  }

  private link(parent: ts.Node): void {
    ts.forEachChild(parent, (node) => {
      this.parents.set(node, parent);
      if (!ts.isIdentifier(node)) return this.link(node);
      const isMember =
        ((ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) &&
          parent.name === node) ||
        ((ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) &&
          parent.propertyName === node);
      if (!isMember && !this.variables.get(node.text)?.push(node))
        this.variables.set(node.text, [node]);
    });
  }

  parentOf(node: ts.Node): ts.Node {
    return this.parents.get(node) ?? this.file;
  }

  /** The nodes around one, innermost first. */
  ancestorsOf(node: ts.Node): ts.Node[] {
    const parent = this.parents.get(node);
    return parent ? [parent, ...this.ancestorsOf(parent)] : [];
  }

  /** Each place where a name is declared or used, in any scope. */
  mentionsOf(name: string): readonly ts.Identifier[] {
    return this.variables.get(name) ?? [];
  }

  /** The same, by the declaration that each means; `undefined` is a global. */
  mentionsByBinding(name: string): Map<Binding | undefined, ts.Identifier[]> {
    return groupBy(this.mentionsOf(name), ({ end }) => this.bindingAt(name, end - 1));
  }

  names(): string[] {
    return [...this.variables.keys()];
  }
}
