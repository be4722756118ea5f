// Compares two versions of a source file.
import { sharedIndent } from "../core/base/text-block.js";
import { applySplices, type Splice } from "./splice.js";
import { countSyntaxErrors, dottedName, parse, ts } from "./typescript.js";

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

/** The strings in the first arguments of the calls of these names. */
function textsIn(file: ts.SourceFile, callees: readonly string[]): string {
  const texts: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isTaggedTemplateExpression(node)) {
      const raw = file.text
        .slice(node.template.getStart(file) + 1, node.end - 1)
        .replace(/\r\n?/g, "\n");
      const lines = raw.split("\n").slice(1, -1);
      // It may be indented anew, as a whole.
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

/** How the new text is worse than the old, as the end of a sentence; `undefined` if it is not. */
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

/** The edits from one text to the other, if they all lie in the arguments of Vitest's inline snapshots. */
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
