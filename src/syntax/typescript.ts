// The parser, and small helpers for its nodes. The editor works on the nodes of the TypeScript compiler
// that ts-morph bundles, not on ts-morph's wrappers: making those costs more than the parse itself, and
// their editing methods parse the file again after each edit.
import { ts } from "ts-morph";

export { ts };

export function parse(path: string, text: string): ts.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(path, text, options);
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/.test(path);
}

/** A program of this one file. Its imports are not followed, and the disk is not read. */
export function programOf(file: ts.SourceFile): ts.Program {
  const host: ts.CompilerHost = {
    getSourceFile: () => file,
    fileExists: () => true,
    readFile: () => undefined,
    writeFile: () => undefined,
    getDefaultLibFileName: () => "",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
  const options = { noLib: true, noResolve: true, allowJs: true, types: [] };
  return ts.createProgram([file.fileName], options, host);
}

export function countSyntaxErrors(file: ts.SourceFile): number {
  return programOf(file).getSyntacticDiagnostics(file).length;
}

/** An expression without the parentheses and type assertions around it. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isTypeAssertionExpression(node)
  ) {
    node = node.expression;
  }
  return node;
}

/** The names in `a.b.c`; `undefined` for any other kind of expression. */
export function dottedName(expression: ts.Expression): string[] | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return [node.text];
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  return dottedName(node.expression)?.concat(node.name.text);
}
