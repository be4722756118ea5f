// A formatter may move the line that an `expect.text` or `expect.markup` block starts on, but it never
// touches the lines inside a template. This file moves those lines along, after formatting.
import { applySplices, type Splice } from "./splice.js";
import { SourceIndex } from "./source-index.js";
import { ts } from "./typescript.js";

/**
 * Indents each new block to match the line that it now starts on. No value changes, because our
 * two tags drop the indentation that a block's lines share.
 *
 * @param before The file before the update. A block that it already held is left as it is.
 * @param callees How the file spells `expect`. A template with any other tag is left as it is,
 * since its indentation may be part of its value.
 */
export function alignBlocks(
  path: string,
  before: string,
  text: string,
  callees: readonly string[],
): string {
  const tags = callees
    .map((callee) => callee.replace(/\.soft$/, ""))
    .flatMap((callee) => [`${callee}.text`, `${callee}.markup`]);
  const index = new SourceIndex(path, text);
  const marginOfClosingLine = new Map<number, string>();
  const splices: Splice[] = [];
  function visit(node: ts.Node): void {
    if (!ts.isTaggedTemplateExpression(node) || !tags.includes(index.textOf(node.tag)))
      return ts.forEachChild(node, visit);
    const [start, block] = [index.startOf(node.template), index.textOf(node.template)];
    const [, oldMargin] = /^`\r?\n[^]*\n([ \t]*)`$/.exec(block) ?? [];
    const lines = block.split("\n");
    if (oldMargin === undefined || before.includes(block)) return;
    if (!lines.slice(1).every((line) => line.startsWith(oldMargin) || line.trim() === "")) return;
    // A block may start on the closing line of another, whose margin has just been changed.
    const margin = marginOfClosingLine.get(index.lineOf(start)) ?? index.marginAt(start);
    marginOfClosingLine.set(index.lineOf(node.end), margin);
    const moved = lines.map((line, i) =>
      i === 0 || /^\r?$/.test(line) ? line : margin + line.slice(oldMargin.length),
    );
    splices.push({ start, end: node.end, text: moved.join("\n") });
  }
  visit(index.file);
  return applySplices(text, splices);
}
