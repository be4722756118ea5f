// Parses a source file, and collects in one pass what edits need to know about it: its calls, the names
// that it declares, and its style of quotes and indentation.
import { addTo } from "../core/base/collect.js";
import type { Quote } from "../core/base/text.js";
import { parse, ts } from "./typescript.js";

/** A name that the file declares, and the range in which it is visible. */
export interface Binding {
  readonly from: number;
  readonly to: number;
  readonly isParameter?: boolean;
  /** For an import: its module, and its name there. */
  readonly module?: string;
  readonly imported?: string;
}

/** The nodes that a `let` and a `var` at some place would belong to. */
interface Scopes {
  readonly block: ts.Node;
  readonly function: ts.Node;
}

const isBlockScope = (node: ts.Node): boolean =>
  ts.isBlock(node) ||
  ts.isModuleBlock(node) ||
  ts.isCaseBlock(node) ||
  ts.isCatchClause(node) ||
  ts.isIterationStatement(node, false);

function mostCommon<T>(votes: Map<T, number>, fallback: T): T {
  return [...votes].reduce((best, vote) => (vote[1] > best[1] ? vote : best), [fallback, 0])[0];
}

export class SourceIndex {
  readonly file: ts.SourceFile;
  readonly text: string;
  /** Every call, each before the calls inside it. */
  readonly calls: ts.CallExpression[] = [];
  readonly quote: Quote;
  /** One level of indentation. */
  readonly indent: string;
  private readonly bindings = new Map<string, Binding[]>();
  private readonly quotes = new Map<Quote, number>();
  private readonly indents = new Map<string, number>();

  constructor(path: string, text: string) {
    this.text = text;
    this.file = parse(path, text);
    this.visit(this.file, { block: this.file, function: this.file });
    this.quote = mostCommon(this.quotes, '"');
    this.indent = mostCommon(this.indents, "  ");
  }

  /** The innermost declaration of a name that is visible at a position. */
  bindingAt(name: string, position: number): Binding | undefined {
    let innermost: Binding | undefined;
    for (const binding of this.bindings.get(name) ?? []) {
      const isVisible = binding.from <= position && position < binding.to;
      if (isVisible && binding.from >= (innermost?.from ?? 0)) innermost = binding;
    }
    return innermost;
  }

  startOf(node: ts.Node): number {
    return node.getStart(this.file);
  }

  textOf(node: ts.Node): string {
    return this.text.slice(this.startOf(node), node.end);
  }

  lineOf(position: number): number {
    return this.file.getLineAndCharacterOfPosition(position).line + 1;
  }

  /** The text from the start of a position's line up to it. */
  lineBefore(position: number): string {
    return this.text.slice(
      position - this.file.getLineAndCharacterOfPosition(position).character,
      position,
    );
  }

  /** The indentation of a position's line. */
  marginAt(position: number): string {
    return /^[ \t]*/.exec(this.lineBefore(position))?.[0] ?? "";
  }

  /** The ending of a position's line, or of the one before if it has none. */
  lineEndingAt(position: number): string {
    const next = this.text.indexOf("\n", position);
    const end = next >= 0 ? next : this.text.lastIndexOf("\n", position);
    return this.text[end - 1] === "\r" ? "\r\n" : "\n";
  }

  /** The comments between the tokens of a node, from `start` to `end`. */
  commentsIn(node: ts.Node, start = this.startOf(node), end = node.end): string[] {
    if (!/\/[/*]/.test(this.text.slice(start, end))) return [];
    const found = new Map<number, string>();
    const search = (part: ts.Node): void => {
      if (part.end <= start || part.pos >= end) return;
      const ranges = [
        ...(ts.getTrailingCommentRanges(this.text, part.pos) ?? []),
        ...(ts.getLeadingCommentRanges(this.text, part.pos) ?? []),
      ];
      for (const range of ranges) {
        if (range.pos >= start && range.end <= end)
          found.set(range.pos, this.text.slice(range.pos, range.end));
      }
      part.getChildren(this.file).forEach(search);
    };
    search(node);
    return [...found.values()];
  }

  private declare(name: ts.Node | undefined, scope: ts.Node, details?: Partial<Binding>): void {
    if (!name) return;
    if (ts.isIdentifier(name)) {
      const binding = { from: scope.pos, to: scope.end, ...details };
      addTo(this.bindings, name.text, binding);
    } else if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) {
      for (const element of name.elements) {
        if (ts.isBindingElement(element)) this.declare(element.name, scope, details);
      }
    }
  }

  private declareImports({ importClause, moduleSpecifier }: ts.ImportDeclaration): void {
    const module = (moduleSpecifier as ts.StringLiteral).text;
    const named = importClause?.namedBindings;
    // A name that is imported as a type still keeps TypeScript from finding the global value.
    this.declare(importClause?.name, this.file, { module, imported: "default" });
    if (named && ts.isNamespaceImport(named)) this.declare(named.name, this.file, { module });
    else {
      for (const { name, propertyName } of named?.elements ?? []) {
        this.declare(name, this.file, { module, imported: (propertyName ?? name).text });
      }
    }
  }

  private noteDeclarations(node: ts.Node, scopes: Scopes): void {
    if (ts.isVariableDeclarationList(node)) {
      const scope = node.flags & ts.NodeFlags.BlockScoped ? scopes.block : scopes.function;
      for (const { name } of node.declarations) this.declare(name, scope);
    } else if (ts.isParameter(node))
      this.declare(node.name, scopes.function, { isParameter: true });
    else if (ts.isCatchClause(node)) this.declare(node.variableDeclaration?.name, node);
    else if (ts.isFunctionExpression(node) || ts.isClassExpression(node))
      this.declare(node.name, node);
    else if (ts.isImportDeclaration(node)) this.declareImports(node);
    else if (
      ts.isFunctionDeclaration(node) ||
      ts.isClassDeclaration(node) ||
      ts.isEnumDeclaration(node) ||
      ts.isModuleDeclaration(node) ||
      ts.isImportEqualsDeclaration(node)
    ) {
      this.declare(node.name, scopes.block);
    }
  }

  private noteIndent(container: ts.Node, first: ts.Node | undefined): void {
    // A few dozen blocks are enough to tell the file's indentation.
    if (!first || [...this.indents.values()].some((votes) => votes > 30)) return;
    const inner = this.lineBefore(this.startOf(first));
    const outer = this.marginAt(this.startOf(container));
    const step = inner.slice(outer.length);
    if (inner.startsWith(outer) && /^(?: +|\t)$/.test(step))
      this.indents.set(step, (this.indents.get(step) ?? 0) + 1);
  }

  private visit(node: ts.Node, scopes: Scopes): void {
    if (ts.isIdentifier(node)) return;
    if (ts.isStringLiteral(node)) {
      // A string that holds a quote may have been given the other kind for that reason.
      const quote = this.text[node.end - 1] as Quote;
      if (!/["']/.test(node.text)) this.quotes.set(quote, (this.quotes.get(quote) ?? 0) + 1);
      return;
    }
    if (ts.isJsxAttribute(node) && node.initializer && ts.isStringLiteral(node.initializer)) return;
    if (ts.isCallExpression(node)) this.calls.push(node);
    else if (ts.isBlock(node)) this.noteIndent(node, node.statements[0]);
    else if (ts.isObjectLiteralExpression(node)) this.noteIndent(node, node.properties[0]);
    else this.noteDeclarations(node, scopes);
    if (ts.isFunctionLike(node)) scopes = { block: node, function: node };
    else if (isBlockScope(node)) scopes = { ...scopes, block: node };
    ts.forEachChild(node, (child) => this.visit(child, scopes));
  }
}
