// Finds where the placeholders of a few changed lines have gone, so that an update can keep them.
//
// A uuid, a time or a temporary folder is known by its form. A number or a word is not: to keep its
// placeholder in the wrong place would silently stop checking something that is steady. So it is
// kept only where the text next to it is still the same.
import { withBlankCodes } from "../../base/terminal-codes.js";
import type { Placeholder, TextPattern } from "../../value/placeholders/some.js";
import {
  DISTINCT_KINDS,
  findDistinctTokens,
  kindOfToken,
  matchesOf,
  type FoundToken,
} from "../../value/placeholders/token-kinds.js";
import type { Links } from "./links.js";

/** A token of the new text that a placeholder could stand for. */
export interface Candidate extends FoundToken {
  /** The placeholder's index in its pattern. */
  readonly index: number;
  readonly score: number;
}

/** In a very long line, a placeholder is looked for only this many tokens before and after its old place. */
const WINDOW = 30;
const MAX_PAIRS = 100_000;

/** A word, a number, or any one other character. */
const PIECE = /[^\W_]+|[^]/g;
const CONTEXT_PIECES = 6;
const CONTEXT_CHARACTERS = 60;

/**
 * How well the text on one side of a token agrees with the literal on that side of a placeholder.
 * It is 1 or more only if a word or the end of the line is part of the agreement.
 *
 * @param pieces The literal's pieces, the nearest first.
 * @param isNext Takes a piece off the new text, if it is there.
 */
function agreement(pieces: readonly string[], isNext: (piece: string) => boolean): number {
  let score = 0;
  for (const [distance, piece] of pieces.entries()) {
    if (!isNext(piece)) break;
    if (piece === "\n") return score + 1;
    // A word that touches the token, such as a unit, says the most.
    score += /[^\W_]/.test(piece) ? (distance === 0 ? 3 : 1) : 0.05;
  }
  return score;
}

/** The tokens of a placeholder's kind. In `field-${word}`, the word is what follows the first dash. */
function tokensFor({ kind }: Placeholder, glued: readonly string[], text: string): FoundToken[] {
  const [before, after] = glued.map((part) =>
    part.replace(/[^\W_]+(?=[-_])|(?<=[-_])[^\W_]+/g, String.raw`[^\W_]+`),
  );
  const inner = kind === "word" && before + after !== "" && new RegExp(`^(${before})(.+)${after}$`);
  return matchesOf(kindOfToken(kind).search, withBlankCodes(text)).flatMap(
    ({ 0: token, index }) => {
      if (!inner) return { kind, start: index, end: index + token.length };
      const match = inner.exec(token);
      const start = index + (match?.[1].length ?? 0);
      return match ? { kind, start, end: start + match[2].length } : [];
    },
  );
}

/** For each position in a text, 1 if it lies within a uuid, a time or a temporary folder. */
function insideDistinctTokens(text: string): Uint8Array {
  const isInside = new Uint8Array(text.length + 1);
  for (const { start, end } of findDistinctTokens(text)) isInside.fill(1, start + 1, end);
  return isInside;
}

function candidatesIn(pattern: TextPattern, text: string, links: Links): Candidate[] {
  const { literals, placeholders } = pattern;
  const isInside = insideDistinctTokens(text);
  const tokensByForm = new Map<string, FoundToken[]>();
  return placeholders.flatMap((placeholder, index) => {
    const before = literals[index].slice(-CONTEXT_CHARACTERS);
    const after = literals[index + 1].slice(0, CONTEXT_CHARACTERS);
    const glued = [
      /[\w-]*$/.exec(withBlankCodes(before))?.[0] ?? "",
      /^[\w-]*/.exec(after)?.[0] ?? "",
    ];
    const form = [placeholder.kind, ...glued].join();
    const tokens =
      tokensByForm.get(form) ??
      tokensFor(placeholder, glued, text).filter(
        ({ start, end }) => !isInside[start] && !isInside[end],
      );
    tokensByForm.set(form, tokens);
    const piecesBefore = (before.match(PIECE) ?? []).slice(-CONTEXT_PIECES).reverse();
    const piecesAfter = (after.match(PIECE) ?? []).slice(0, CONTEXT_PIECES);
    const oldPlace = (index + 0.5) / placeholders.length;
    const middle = Math.floor(oldPlace * tokens.length);
    const isLong = placeholders.length * tokens.length > MAX_PAIRS;
    const first = isLong ? Math.max(0, middle - WINDOW) : 0;
    return tokens.slice(first, isLong ? middle + WINDOW : undefined).flatMap((token, n) => {
      let { start: left, end: right } = token;
      const found = text.slice(left, right);
      const evidence =
        agreement(piecesBefore, (piece) => text.startsWith(piece, (left -= piece.length))) +
        agreement(piecesAfter, (piece) => text.endsWith(piece, (right += piece.length))) +
        (DISTINCT_KINDS.includes(token.kind) ? 50 : 0) +
        (links.textOf(placeholder) === found ? 100 : 0);
      if (evidence < 1) return [];
      // Between equals, a token with a digit is the likelier id, and then the one nearer the old place.
      const distance = Math.abs((first + n + 0.5) / tokens.length - oldPlace);
      return { ...token, index, score: evidence + (/\d/.test(found) ? 1.5 : 0) - distance / 100 };
    });
  });
}

/** Whether the old text has this token, after the same word, as a literal. Then it is steady. */
function wasLiteral({ start, end }: FoundToken, text: string, oldLiterals: string): boolean {
  const before = text.slice(Math.max(0, start - CONTEXT_CHARACTERS), start);
  const lead = /(?:\n|[^\W_]+)[^\n\da-z]*$/i.exec(before)?.[0] ?? before;
  return oldLiterals.includes(lead + text.slice(start, end + 1));
}

/**
 * The tokens that keep their placeholders, in the order of the text. Both the pattern and the text
 * must start and end with a line break.
 *
 * @example
 * `built 3 files in ${number}ms` and "built 4 files in 12ms" give the 12, next to "in" and "ms".
 */
export function findTokens(pattern: TextPattern, text: string, links: Links): Candidate[] {
  const oldLiterals = pattern.literals.join("\0");
  const isTaken = new Uint8Array(text.length);
  const chosen = new Map<number, Candidate>();
  for (const candidate of candidatesIn(pattern, text, links).sort((a, b) => b.score - a.score)) {
    const { index, start, end } = candidate;
    if (chosen.has(index) || isTaken.subarray(start, end).includes(1)) continue;
    if (wasLiteral(candidate, text, oldLiterals)) continue;
    isTaken.fill(1, start, end);
    chosen.set(index, candidate);
  }
  return [...chosen.values()].sort((a, b) => a.start - b.start);
}
