// A formatter moves the code around a template, and leaves the template's own lines where they were.
import { applySplices, type Splice } from "./splice.js";
import { SourceIndex } from "./source-index.js";
import { ts } from "./typescript.js";

/**
 * Indents each new text block with the line that it now starts on. That changes no value.
 *
 * @param callees How the file spells `expect`. Under any other tag, indentation may count.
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
  const edges = new Map<number, string>();
  const splices: Splice[] = [];
  function visit(node: ts.Node): void {
    if (!ts.isTaggedTemplateExpression(node) || !tags.includes(index.textOf(node.tag)))
      return ts.forEachChild(node, visit);
    const [start, block] = [index.startOf(node.template), index.textOf(node.template)];
    const [, old] = /^`\r?\n[^]*\n([ \t]*)`$/.exec(block) ?? [];
    const lines = block.split("\n");
    if (old === undefined || before.includes(block)) return;
    if (!lines.slice(1).every((line) => line.startsWith(old) || line.trim() === "")) return;
    // It may start on the line where another block ends.
    const margin = edges.get(index.lineOf(start)) ?? index.marginAt(start);
    edges.set(index.lineOf(node.end), margin);
    const moved = lines.map((line, i) =>
      i === 0 || /^\r?$/.test(line) ? line : margin + line.slice(old.length),
    );
    splices.push({ start, end: node.end, text: moved.join("\n") });
  }
  visit(index.file);
  return applySplices(text, splices);
}
