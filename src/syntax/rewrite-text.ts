// Edits a text in a file that cannot have a block. The text keeps its form: its kind of literal, the
// pieces that `+` joins, and the code between them.
import { align, indexes } from "../core/compare/align.js";
import { wordsOf } from "../core/compare/words.js";
import { lineLiteral, templateLiteral } from "../core/format/strings.js";
import type { EditContext } from "./context.js";
import { spellings } from "./rewrite-block.js";
import { applySplices, type Splice } from "./splice.js";
import { ts } from "./typescript.js";

/** The text of a literal piece; `undefined` for code. */
type PieceText = string | undefined;

/** The text that each piece gave, with that of the code worked out from the whole. */
function valuesOf(pieces: readonly PieceText[], whole: string): string[] {
  let at = 0;
  return pieces.map((piece, i) => {
    const nextCode = pieces.indexOf(undefined, i + 1);
    const after = (): string => pieces.slice(i + 1, nextCode < 0 ? undefined : nextCode).join("");
    const end = (): number =>
      nextCode < 0 ? whole.length - after().length : whole.indexOf(after(), at);
    const value = piece ?? whole.slice(at, end());
    at += value.length;
    return value;
  });
}

/** For each character of `want`, its offset in `got`; -1 if its word has changed. */
function survivors(want: string, got: string): number[] {
  const [wants, gots] = [wordsOf(want), wordsOf(got)];
  const pairs = align({
    wants: indexes(wants.length),
    gots: indexes(gots.length),
    same: (i, j) => wants[i] === gots[j],
    fingerprint: (side, index) => (side === "want" ? wants : gots)[index],
  });
  let at = 0;
  return pairs.flatMap(({ want: i, got: j, isSame }) => {
    const offsets = indexes(wants[i]?.length ?? 0).map((n) => (isSame ? at + n : -1));
    at += gots[j]?.length ?? 0;
    return offsets;
  });
}

/** Cuts `got` where the words of `want` were cut. `undefined` if what some code gave has changed. */
function cutByWords(pieces: readonly PieceText[], want: string, got: string): string[] | undefined {
  const values = valuesOf(pieces, want);
  const moved = survivors(want, got);
  let at = 0;
  const starts = values.map((value, i) => {
    const start = at;
    at += value.length;
    if (pieces[i] === undefined && value !== "") return moved[at - 1] < 0 ? -1 : moved[start];
    if (start === 0) return 0;
    if (moved[start - 1] >= 0) return moved[start - 1] + 1;
    return moved.slice(start).find((offset) => offset >= 0) ?? got.length;
  });
  const texts = starts.map((start, i) => got.slice(start, starts[i + 1]));
  const keepsCode = pieces.every((piece, i) => piece !== undefined || texts[i] === values[i]);
  const isWhole = values.join("") === want && texts.join("") === got;
  return keepsCode && isWhole && !starts.includes(-1) ? texts : undefined;
}

/** Whether a text can be cut at an offset without cutting a word. */
const isBetweenWords = (text: string, at: number): boolean =>
  at === 0 || at === text.length || wordsOf(text.slice(at - 1, at + 1)).length > 1;

/**
 * The new text of each piece.
 *
 * @example
 * cutLike(["a=1; ", "b=2"], "a=1; b=2", "a=7; b=2"); // ["a=7; ", "b=2"]
 * cutLike(["", undefined, ""], "Ely", "near Ely"); // ["near ", "Ely", ""]
 */
function cutLike(pieces: readonly PieceText[], want: string, got: string): string[] | undefined {
  if (pieces.length === 1 && pieces[0] !== undefined) return [got];
  // Whole pieces are taken off the ends first. Words alone might pair the start of one with that of the next.
  const [first, last] = [pieces[0], pieces.at(-1)];
  if (first && pieces[1] && got.startsWith(first) && isBetweenWords(got, first.length)) {
    const rest = cutLike(pieces.slice(1), want.slice(first.length), got.slice(first.length));
    return rest && [first, ...rest];
  }
  if (
    last &&
    pieces.at(-2) &&
    got.endsWith(last) &&
    isBetweenWords(got, got.length - last.length)
  ) {
    const end = -last.length;
    return cutLike(pieces.slice(0, -1), want.slice(0, end), got.slice(0, end))?.concat(last);
  }
  return cutByWords(pieces, want, got);
}

/** The inside of a template for a new text. Each line that the old text has too keeps its escapes. */
function templateText(fresh: string, context: EditContext, old = "", typed = ""): string {
  const known = spellings(old, typed.split(/\r\n?|\n/));
  const escaped = (part: string): string => templateLiteral(part, context.style).slice(1, -1);
  const lines = fresh.split("\n").map((line, i, { length }) => {
    const text = line.split("\t").map(escaped).join("\t");
    // Editors trim the space at the end of a line.
    return known.get(line)?.shift() ?? (i < length - 1 ? text.replace(/ $/, "\\x20") : text);
  });
  return lines.join(context.lineEnding);
}

type Literal = ts.StringLiteral | ts.TemplateLiteralLikeNode;

function literalFor(node: Literal, fresh: string, context: EditContext): string {
  if (ts.isStringLiteral(node)) return lineLiteral(fresh, context.style);
  const typed = context.index.textOf(node);
  const end = typed.endsWith("`") ? -1 : -2;
  return typed[0] + templateText(fresh, context, node.text, typed.slice(1, end)) + typed.slice(end);
}

const operandsOf = (node: ts.Expression): ts.Expression[] =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken
    ? [...operandsOf(node.left), node.right]
    : [node];

/** The literal pieces of an operand, with `undefined` for each piece of code. */
function literalsOf(node: ts.Expression): (Literal | undefined)[] {
  if (ts.isStringLiteralLike(node)) return [node];
  if (!ts.isTemplateExpression(node)) return [undefined];
  return [node.head, ...node.templateSpans.flatMap(({ literal }) => [undefined, literal])];
}

/** `undefined` if the node has no literal piece, or if the change is in what its code gives. */
export function rewriteText(
  node: ts.Expression,
  want: string,
  got: string,
  context: EditContext,
): string | undefined {
  const { index } = context;
  const literals = operandsOf(node).flatMap(literalsOf);
  const pieces = literals.map((literal) => literal?.text);
  const texts = cutLike(pieces, want, got);
  if (!texts) return undefined;
  const base = index.startOf(node);
  const firstKept = texts.findIndex((text) => text !== "");
  const splices = literals.flatMap((literal, i): Splice[] => {
    if (!literal || literal.text === texts[i]) return [];
    const [start, end] = [index.startOf(literal), literal.end];
    if (texts[i] === "" && firstKept >= 0 && literals.every(Boolean)) {
      // A piece that is now empty goes, with one `+`, unless a comment would go too.
      const [from, to] =
        i < firstKept ? [start, index.startOf(literals[i + 1]!)] : [literals[i - 1]!.end, end];
      if (index.commentsIn(node, from, to).length === 0)
        return [{ start: from - base, end: to - base, text: "" }];
    }
    return [{ start: start - base, end: end - base, text: literalFor(literal, texts[i], context) }];
  });
  return applySplices(index.textOf(node), splices);
}

/** A template around some code, if the new text holds what that code gives: `` `near ${town}` ``. */
export function textAround(
  code: ts.Expression,
  want: string,
  got: string,
  context: EditContext,
): string | undefined {
  const texts = want === "" ? undefined : cutLike(["", undefined, ""], want, got);
  const [before, , after] = texts?.map((text) => templateText(text, context)) ?? [];
  return texts && `\`${before}\${${context.index.textOf(code)}}${after}\``;
}
