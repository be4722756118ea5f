// Edits an `expect.text` or `expect.markup` block line by line, so that it keeps its margin, and each
// unchanged line keeps its escapes and substitutions.
import { addTo } from "../core/base/collect.js";
import { blockLines, sharedIndent } from "../core/base/text-block.js";
import { blockOf, columnsOf } from "../core/format/layout.js";
import { blockLiteral, linesOfBlock } from "../core/format/strings.js";
import type { Change, Tree } from "../core/value/tree.js";
import { OwnCode, type EditContext } from "./context.js";
import { findOwnCode, printedName } from "./own-code.js";
import { ts } from "./typescript.js";

/** A template's text as it is typed, with its substitutions, and with line feeds. */
const typedText = (template: ts.TemplateLiteral, { index }: EditContext): string =>
  index.textOf(template).slice(1, -1).replace(/\r\n?/g, "\n");

/**
 * How each line of the old value is typed in the source: "Hello, Jane" may be `Hello, ${NAME}`. The
 * map is empty if the value and the source have different numbers of lines.
 */
export function spellings(want: Tree | undefined, typed: readonly string[]): Map<string, string[]> {
  const lines = typeof want === "string" ? want.split("\n") : [];
  const byLine = new Map<string, string[]>();
  if (lines.length === typed.length) lines.forEach((line, i) => addTo(byLine, line, typed[i]));
  return byLine;
}

/** @throws OwnCode if a substitution of the user's own code was on a line that changed, and so occurs less often. */
function ensureKeepsOwnCode(
  template: ts.TemplateLiteral,
  fresh: string,
  change: Change,
  context: EditContext,
): void {
  const typed = typedText(template, context);
  const count = (within: string, part: string): number => within.split(part).length;
  for (const { expression } of ts.isTemplateExpression(template) ? template.templateSpans : []) {
    const own = findOwnCode(expression, context);
    const part = `\${${context.index.textOf(expression)}}`;
    if (own && count(fresh, part) < Math.max(2, count(typed, part))) throw new OwnCode(own, change);
  }
}

/** The block's new text; `undefined` if the node is no block, or the new value needs another tag or none. */
export function rewriteBlock(
  node: ts.Expression,
  change: Change,
  context: EditContext,
): string | undefined {
  const block = blockOf(change.got);
  if (!block || !ts.isTaggedTemplateExpression(node) || printedName(node.tag, context) !== block[0])
    return undefined;
  const { index, style, lineEnding } = context;
  const { template } = node;
  const typed = typedText(template, context);
  const all = typed.split("\n");
  if (all.length < 3 || all.slice(1, -1).every((line) => line.trim() === "")) return undefined;
  const margin = sharedIndent(all.slice(1, -1));
  const [tag, text] = block;
  const known = spellings(change.want, blockLines(typed));
  const values = text.split("\n");
  const lines = linesOfBlock(tag, text, style, style.width - columnsOf(margin)).map(
    (fresh, i) => (tag === "expect.text" && known.get(values[i])?.shift()) || fresh,
  );
  ensureKeepsOwnCode(template, lines.join("\n"), change, context);
  const literal = blockLiteral(lines, margin, all[all.length - 1]).replaceAll("\n", lineEnding);
  return index.text.slice(index.startOf(node), index.startOf(template)) + literal;
}
