// Helpers that make text safe to put into source code or a terminal, and a few for messages.
import { escapeCharacter } from "./escapes.js";
import { lazyPattern } from "./lazy-pattern.js";

export type Quote = '"' | "'";

const HIDDEN = String.raw`[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{Default_Ignorable_Code_Point}\p{Noncharacter_Code_Point}]`;
// Joiners and selectors are invisible too, but inside an emoji they are what the reader sees.
const EMOJI = String.raw`\p{Extended_Pictographic}[\ufe0f\p{Emoji_Modifier}]?(?:\u200d\p{Extended_Pictographic}[\ufe0f\p{Emoji_Modifier}]?)*`;
const HIDDEN_OR_EMOJI = lazyPattern(`(${EMOJI})|(?![ \\n])${HIDDEN}`, "gu");
// Vitest and Vite find these comments by searching a file's text, strings included.
const PRAGMA = /@(?=(?:vitest|jest)-environment|module-tag)|(?<=sourceMappingURL)=/g;
const NEEDS_CARE = /[^ !#-&(-<>?A-[\]-~]/;

/** Escapes what a reader cannot see or a terminal would obey. Line feeds stay. */
export function visible(text: string): string {
  if (!/[^\n -~]/.test(text)) return text;
  return text.replace(
    HIDDEN_OR_EMOJI(),
    (match, emoji?: string) => emoji ?? escapeCharacter(match),
  );
}

/** Like `visible`, for text that must stay on one line. */
export function visibleLine(text: string): string {
  return visible(text).replaceAll("\n", "\\n");
}

/** A string literal on one line, in the other quotes if they need fewer escapes. */
export function quoted(text: string, preferred: Quote = '"'): string {
  if (!NEEDS_CARE.test(text)) return preferred + text + preferred;
  const other = preferred === '"' ? "'" : '"';
  const count = (mark: string): number => text.split(mark).length;
  const quote = count(preferred) > count(other) ? other : preferred;
  const body = text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`);
  return quote + visibleLine(body).replace(PRAGMA, escapeCharacter) + quote;
}

/** Text as it goes between backticks. A space that ends a line is escaped, because editors trim it. */
export function templateBody(text: string): string {
  return visible(text.replace(/[\\`]|\$(?=\{)/g, "\\$&"))
    .replaceAll(" \n", "\\x20\n")
    .replace(PRAGMA, escapeCharacter);
}

export function isMultiLine(text: string): boolean {
  return text.includes("\n") && /\n[^\n]/.test(text);
}

/** ASCII only: which other letters make a name depends on the tool and its Unicode version. */
export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

/** Whether JavaScript treats a key as an array index, and so lists it first. */
export function isIndex(key: string): boolean {
  const first = key.charCodeAt(0);
  if (!(first >= 48 && first <= 57)) return false;
  return /^(?:0|[1-9]\d{0,9})$/.test(key) && Number(key) < 2 ** 32 - 1;
}

/** Cuts the middle out of a long text. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const half = Math.floor(limit / 2);
  return visible(`${text.slice(0, half)}…${text.slice(-half)}`);
}

/** `plural(1200, "line")` is "1,200 lines". */
export function plural(count: number, one: string, many = `${one}s`): string {
  const digits = String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
  return `${digits} ${count === 1 ? one : many}`;
}

/** The message of anything thrown, safe to show. */
export function messageOf(thrown: unknown): string {
  const { message } = Object(thrown) as { message?: unknown };
  if (typeof message === "string") return visible(message);
  return Object(thrown) === thrown ? "an object" : visible(String(thrown));
}

/** How many characters two texts share at their start. */
export function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** `stem`, or `stem2` and so on: the first that is not taken. */
export function freshName(stem: string, isTaken: (name: string) => boolean): string {
  let name = stem;
  for (let n = 2; isTaken(name); n++) name = `${stem}${n}`;
  return name;
}
