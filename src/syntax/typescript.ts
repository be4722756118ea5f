import { ts } from "ts-morph";

// Sites are found on the compiler's own nodes, which ts-morph bundles. Its wrappers cost more than
// the parse itself, and its editing methods parse the file again after each edit.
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

export function countSyntaxErrors(file: ts.SourceFile): number {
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
  return ts.createProgram([], options, host).getSyntacticDiagnostics(file).length;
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
