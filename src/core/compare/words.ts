// Splits a text into the units by which an edit of it is made.

const UNSPACED_SCRIPT = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;

/** The source of a pattern for a decimal number, a word, or else any one character. */
export const WORD: string = String.raw`\d+(?:\.\d+)+|(?:(?!${UNSPACED_SCRIPT})[\p{L}\p{M}\p{N}_])+|[^]`;

const WORDS = new RegExp(WORD, "gu");

/** Joined, they give the text again. */
export const wordsOf = (text: string): string[] => text.match(WORDS) ?? [];
