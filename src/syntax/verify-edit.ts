// The checks before a write. Each compares the text before a change with the text after it, whether
// the change was made by our editor, by a formatter or by Vitest.
import { sharedIndent } from "../core/base/text-block.js";
import { sideOf, type Tree } from "../core/value/tree.js";
import { couldGive, type Strictness } from "./could-give.js";
import { applySplices, type Splice } from "./splice.js";
import { countSyntaxErrors, dottedName, parse, ts } from "./typescript.js";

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

/** All the strings and keys in the expected values of these callees, as one text to compare. */
function textsIn(file: ts.SourceFile, callees: readonly string[]): string {
  const texts: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isTaggedTemplateExpression(node)) {
      const raw = file.text
        .slice(node.template.getStart(file) + 1, node.end - 1)
        .replace(/\r\n?/g, "\n");
      const lines = raw.split("\n").slice(1, -1);
      // A block's value does not depend on the indentation that its lines share.
      const { length } = sharedIndent(lines);
      return void texts.push(
        lines.length > 0 ? lines.map((line) => line.slice(length)).join("\n") : raw,
      );
    }
    // A formatter may quote or unquote a key.
    if (ts.isPropertyAssignment(node) && !ts.isComputedPropertyName(node.name))
      texts.push(node.name.text);
    else if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) texts.push(node.text);
    if (ts.isPropertyAssignment(node)) visit(node.initializer);
    else ts.forEachChild(node, visit);
  };
  const isOurs = ({ expression }: ts.CallExpression): boolean =>
    callees.includes(dottedName(expression)?.join(".") ?? "");
  for (const call of callsIn(file, isOurs)) call.arguments.slice(0, 1).forEach(visit);
  return JSON.stringify(texts);
}

/**
 * Says how the new text of a file is worse than the old, as the end of a sentence; `undefined` if it is not.
 *
 * @param callees For a formatter's result: the spellings of `expect` whose strings must stay the same.
 */
export function findDamage(
  path: string,
  before: string,
  after: string,
  callees: readonly string[],
): string | undefined {
  const file = parse(path, after);
  const errors = countSyntaxErrors(file);
  if (errors > 0 && errors > countSyntaxErrors(parse(path, before))) return "does not parse";
  const isChanged =
    callees.length > 0 && textsIn(file, callees) !== textsIn(parse(path, before), callees);
  return isChanged ? "changes the text of an expected value" : undefined;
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
