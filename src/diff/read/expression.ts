// Reads an inline value from its source, without running it. What a golden could hold is read as in a golden.
// Any other code, such as a constant or a call of the user's, stays as it is written.
import { blockText } from "../../core/base/text-block.js";
import { quoted } from "../../core/base/text.js";
import { ReadError } from "../../core/format/scanner.js";
import { BLOCK_TAGS } from "../../core/format/strings.js";
import type { SourceIndex } from "../../syntax/source-index.js";
import { dottedName, ts, unwrap } from "../../syntax/typescript.js";
import { inertCall, inertCode, readAsWritten } from "./as-written.js";

/** A name as this package exports it, however the file imports it: `want.any` is `expect.any`. */
export function exportedName(node: ts.Expression, index: SourceIndex): string | undefined {
  const [first, ...rest] = dottedName(node) ?? [];
  if (first === undefined) return undefined;
  const binding = index.bindingAt(first, node.end);
  const start = binding?.module?.startsWith("vitest-autogold") ? (binding.imported ?? []) : first;
  return [start, ...rest].flat().join(".");
}

function tokensOf(node: ts.Node, index: SourceIndex): string[] {
  if (ts.isStringLiteralLike(node)) return [quoted(node.text)];
  if (ts.isToken(node)) return [index.textOf(node)];
  return node.getChildren(index.file).flatMap((child) => tokensOf(child, index));
}

/** Code on one line, in a way that does not depend on its formatter. */
export function plainSource(node: ts.Node, index: SourceIndex): string {
  const tokens = tokensOf(node, index);
  return tokens.reduce((source, token, i) => {
    if (token === "," && /^[)\]}]$/.test(tokens[i + 1] ?? "")) return source;
    const isJoined =
      i === 0 ||
      /^(?:[([.!]|\.\.\.|\?\.)$|\$\{$/.test(tokens[i - 1]) ||
      /^(?:[()[\].,:;]|\?\.)$|^\}./s.test(token);
    return source + (isJoined ? "" : " ") + token;
  }, "");
}

function propertyOf(node: ts.ObjectLiteralElementLike, index: SourceIndex): [string, unknown] {
  if (ts.isSpreadAssignment(node))
    return [plainSource(node, index), valueOfExpression(node.expression, index)];
  const { name } = node;
  const key = ts.isComputedPropertyName(name) ? plainSource(name, index) : name.text;
  return ts.isPropertyAssignment(node)
    ? [key, valueOfExpression(node.initializer, index)]
    : [key, inertCode(plainSource(node, index))];
}

/** The pieces of a template, and the text of each `${…}` between them. */
function templateParts(
  node: ts.TemplateLiteral,
  index: SourceIndex,
): [pieces: ts.TemplateLiteralLikeNode[], values: string[]] {
  if (!ts.isTemplateExpression(node)) return [[node], []];
  const values = node.templateSpans.map(({ expression }) => {
    const value = valueOfExpression(expression, index);
    return typeof value === "string" ? value : `\${${plainSource(expression, index)}}`;
  });
  return [[node.head, ...node.templateSpans.map(({ literal }) => literal)], values];
}

function valueByParts(node: ts.Expression, index: SourceIndex): unknown {
  const valueOf = (part: ts.Expression): unknown => valueOfExpression(part, index);
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(valueOf);
  if (ts.isObjectLiteralExpression(node))
    return Object.fromEntries(node.properties.map((property) => propertyOf(property, index)));
  if (ts.isTemplateLiteral(node)) {
    const [pieces, values] = templateParts(node, index);
    return pieces.map(({ text }, i) => text + (values[i] ?? "")).join("");
  }
  if (ts.isTaggedTemplateExpression(node)) {
    const tag = exportedName(node.tag, index) ?? plainSource(node.tag, index);
    if (!BLOCK_TAGS.has(tag)) return inertCall(tag, [valueOf(node.template)]);
    const [pieces, values] = templateParts(node.template, index);
    const raw = pieces.map(({ rawText = "" }) => rawText);
    return tag === "expect.text"
      ? blockText(raw, values)
      : inertCall(tag, [blockText(raw, values)]);
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    const [left, right] = [valueOf(node.left), valueOf(node.right)];
    if (typeof left === "string" && typeof right === "string") return left + right;
  } else if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const name = exportedName(node.expression, index) ?? plainSource(node.expression, index);
    const callee = ts.isNewExpression(node) ? `new ${name}` : name;
    return inertCall(callee, node.arguments?.map(valueOf) ?? []);
  }
  return inertCode(plainSource(node, index));
}

export function valueOfExpression(expression: ts.Expression, index: SourceIndex): unknown {
  const node = unwrap(expression);
  try {
    return readAsWritten(index.textOf(node));
  } catch (error) {
    if (error instanceof ReadError) return valueByParts(node, index);
    throw error;
  }
}
