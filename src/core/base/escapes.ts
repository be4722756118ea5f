// The escape sequences of JavaScript's string literals, in both directions.

/** Each character that has a one-letter escape, by that letter. */
const BY_LETTER: Readonly<Record<string, string>> = {
  b: "\b",
  t: "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
};

const LETTERS = new Map(
  Object.entries(BY_LETTER).map(([letter, character]) => [character, letter]),
);

/** The shortest usual escape of one character: `\n`, `\x1b`, `\u200b` or `\u{e0001}`. */
export function escapeCharacter(character: string): string {
  const point = character.codePointAt(0) ?? 0;
  const hex = point.toString(16);
  if (point > 0xffff) return `\\u{${hex}}`;
  if (point > 0xff) return `\\u${hex.padStart(4, "0")}`;
  return `\\${LETTERS.get(character) ?? `x${hex.padStart(2, "0")}`}`;
}

/** Matches one escape sequence, valid or not. */
export const ESCAPE_SEQUENCE: RegExp =
  /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|[^])/;

const EACH_ESCAPE_SEQUENCE = new RegExp(ESCAPE_SEQUENCE, "g");

/** The text that a match of `ESCAPE_SEQUENCE` stands for; `undefined` if it is invalid, as `\u12` is. */
export function decodeEscape(sequence: string): string | undefined {
  if (sequence.length > 2) {
    const point = parseInt(sequence.slice(2).replace("{", ""), 16);
    return point <= 0x10ffff ? String.fromCodePoint(point) : undefined;
  }
  const letter = sequence[1];
  if (/[xu1-9]/.test(letter)) return undefined;
  // A backslash before a line break continues the line.
  return letter === "\n" ? "" : letter === "0" ? "\0" : (BY_LETTER[letter] ?? letter);
}

/** Decodes a template's raw text. The language lets an invalid escape reach a tag, so this checks them. */
export function unescapeTemplate(raw: string): string {
  return raw.replace(EACH_ESCAPE_SEQUENCE, (sequence) => {
    const text = decodeEscape(sequence);
    if (text !== undefined) return text;
    throw new SyntaxError(`${sequence} is no escape sequence. For a backslash, write \\\\.`);
  });
}
