// The checks before a write. Each compares the text before a change with the text after it, whether
// the change was made by our editor, by a formatter or by Vitest.
import { sharedIndent } from "../core/base/text-block.js";
import { sideOf, type Tree } from "../core/value/tree.js";
import { couldGive, type Strictness } from "./could-give.js";
import { applySplices, type Splice } from "./splice.js";
import { countSyntaxErrors, parse, ts } from "./typescript.js";

/**
 * Whether an expression's new text spells the `got` side of the difference, as far as its literals
 * tell. Text that parses can still have another value, as when the comma of a hole is lost. The strict
 * check is used if the old text passed it too.
 */
export function spellsNewValue(
  path: string,
  old: ts.Expression,
  text: string,
  difference: Tree,
): boolean {
  const [statement] = parse(path, `(${text}\n)`).statements;
  if (!ts.isExpressionStatement(statement)) return false;
  const spells = (how: Strictness): boolean =>
    couldGive(statement.expression, sideOf(difference, "got"), how);
  return (
    spells("strict") || (spells("lenient") && !couldGive(old, sideOf(difference, "want"), "strict"))
  );
}

function callsIn(
  file: ts.SourceFile,
  isWanted: (call: ts.CallExpression) => boolean,
): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    ts.forEachChild(node, visit);
    if (ts.isCallExpression(node) && isWanted(node)) calls.push(node);
  };
  visit(file);
  return calls;
}

const isBlock = ({ tag }: ts.TaggedTemplateExpression): boolean =>
  ts.isPropertyAccessExpression(tag) && /^(?:text|markup)$/.test(tag.name.text);

/** A block's text without its substitutions, and without the indentation that its lines share. */
function blockIn(template: ts.TemplateLiteral): string {
  const parts = ts.isTemplateExpression(template)
    ? [template.head, ...template.templateSpans.map(({ literal }) => literal)]
    : [template];
  const [first, ...lines] = parts
    .map(({ rawText }) => rawText)
    .join("${}")
    .split(/\r?\n/);
  if (lines.at(-1)?.trim() === "") lines[lines.length - 1] = "";
  const { length } = sharedIndent(lines);
  return [first, ...lines.map((line) => line.slice(length))].join("\n");
}

const WORDS = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword];

/** What a node means by itself, in a form that no spelling of it changes; `undefined` for mere syntax. */
function meaningOf(node: ts.Node): string | undefined {
  if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) return `"${node.text}`;
  if (ts.isMemberName(node) || ts.isNumericLiteral(node)) return node.text;
  if (ts.isBigIntLiteral(node)) return `${BigInt(node.text.slice(0, -1))}n`;
  if (ts.isRegularExpressionLiteral(node))
    return node.text.replace(/\w*$/, (flags) => [...flags].sort().join(""));
  if (ts.isArrayLiteralExpression(node)) return `[${node.elements.length}`;
  if (ts.isObjectLiteralExpression(node)) return `{${node.properties.length}`;
  if (ts.isPrefixUnaryExpression(node)) return ts.tokenToString(node.operator);
  if (ts.isOmittedExpression(node)) return ",";
  const isWord = WORDS.includes(node.kind) || ts.isBinaryOperatorToken(node);
  return isWord ? ts.tokenToString(node.kind) : undefined;
}

/** All the names, literals and operators of a file, in order, as one text to compare. */
function valuesIn(file: ts.SourceFile): string {
  const values: string[] = [];
  const visit = (node: ts.Node): void => {
    // A formatter may sort imports, and wrap the text of JSX with the help of {" "}.
    const isLayout =
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isTypeNode(node) ||
      (ts.isJsxExpression(node) && /^\{["'] ["']\}$/.test(node.getText(file)));
    if (isLayout) return;
    if (ts.isTaggedTemplateExpression(node) && isBlock(node)) {
      const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
      values.push(blockIn(node.template));
      return spans.forEach(({ expression }) => visit(expression));
    }
    const meaning = meaningOf(node);
    if (meaning !== undefined) values.push(meaning);
    // A formatter may quote or unquote a key.
    const { name } = node as ts.NamedDeclaration;
    ts.forEachChild(node, (child) =>
      child === name && ts.isStringLiteral(name) ? void values.push(name.text) : visit(child),
    );
  };
  visit(file);
  return JSON.stringify(values);
}

/**
 * Says how the new text of a file is worse than the old, as the end of a sentence; `undefined` if it is not.
 *
 * @param keepsValues For a formatter's result. The whole file is checked, since a formatter may also
 * lay out the HTML in a template that a test takes as its input.
 */
export function findDamage(
  path: string,
  before: string,
  after: string,
  { keepsValues = false } = {},
): string | undefined {
  const file = parse(path, after);
  const errors = countSyntaxErrors(file);
  if (errors > 0 && errors > countSyntaxErrors(parse(path, before))) return "does not parse";
  const isChanged = keepsValues && valuesIn(file) !== valuesIn(parse(path, before));
  return isChanged ? "changes a value" : undefined;
}

/**
 * The edits that Vitest made when it wrote its own inline snapshots into the file, so that ours can be
 * merged with them. `undefined` if anything else has changed.
 */
export function snapshotEdits(path: string, before: string, after: string): Splice[] | undefined {
  const isSnapshot = ({ expression }: ts.CallExpression): boolean =>
    ts.isPropertyAccessExpression(expression) && /Inline\w*Snapshot/.test(expression.name.text);
  // Vitest writes a template as the last argument, after any property matchers.
  const [old, fresh] = [before, after].map((text) =>
    callsIn(parse(path, text), isSnapshot).map(({ arguments: args, end }) => {
      const start = args.findLast((arg) => !ts.isStringLiteralLike(arg))?.end ?? args.pos;
      return { start, end: end - 1, text: text.slice(start, end - 1) };
    }),
  );
  if (old.length !== fresh.length) return undefined;
  const edits = old.flatMap((range, i) =>
    range.text === fresh[i].text ? [] : [{ ...range, text: fresh[i].text }],
  );
  return applySplices(before, edits) === after ? edits : undefined;
}
