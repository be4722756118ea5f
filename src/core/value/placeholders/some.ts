// `expect.some`, the placeholder for one token of text.
//
// It must work inside a template, a key, a header and a URL, so it returns a plain string: a marker
// such as "some3k2j9x1a0007uuid0z". Trees hold the same markers, and the printer spells each as a
// call again. A marker starts with a stamp of this process, so no text from a file, a server or an
// earlier run can be taken for one.
import { toJson } from "../../../platform/json.js";
import { quoted, type Quote } from "../../base/text.js";
import type { Fitting } from "../stand-in.js";
import type { Tree } from "../tree.js";
import { matchesOf, TOKEN_KIND_NAMES, type TokenKindName } from "./token-kinds.js";

export interface Placeholder {
  readonly kind: TokenKindName;
  /** The `n` that links it with other placeholders of its kind; 0 if it has none. */
  readonly link: number;
}

/** A text with placeholders. There is one literal more than there are placeholders, and any may be empty. */
export interface TextPattern {
  readonly literals: readonly string[];
  readonly placeholders: readonly Placeholder[];
}

const fixedWidth = (number: number, width: number): string =>
  number.toString(36).padStart(width, "0").slice(-width);

// The start of the process in microseconds. A random number would disturb a test that seeds or mocks them.
const STAMP = `some${fixedWidth(Math.floor((globalThis.performance?.timeOrigin || 1) * 1000), 8)}`;
const SERIAL_WIDTH = 4;
const MARKER = new RegExp(
  String.raw`${STAMP}\w{${SERIAL_WIDTH}}(?:number(-?\d+)z(?:@|%40)x|(${TOKEN_KIND_NAMES.join("|")})(-?\d+)z)`,
  "g",
);

/** What this process has made so far. Until it makes a placeholder, no text is searched for one. */
const made = { markers: 0, links: false };

export const holdsPlaceholder = (text: unknown): boolean =>
  made.markers > 0 && typeof text === "string" && text.includes(STAMP);

/** Whether this process has made any placeholder that has an `n`. */
export const linksExist = (): boolean => made.links;

export function markerOf({ kind, link }: Placeholder): string {
  made.markers++;
  made.links ||= link !== 0;
  // Two placeholders without a link may stand for two members of a Set, so their markers differ.
  const serial = fixedWidth(link === 0 ? made.markers : 0, SERIAL_WIDTH);
  // A URL rejects letters in its port. With "@x" it reads the marker as a password, and keeps it.
  return `${STAMP}${serial}${kind}${link}z${kind === "number" ? "@x" : ""}`;
}

export function parsePattern(text: string): TextPattern {
  const literals: string[] = [];
  const placeholders: Placeholder[] = [];
  let end = 0;
  for (const match of holdsPlaceholder(text) ? matchesOf(MARKER, text) : []) {
    const kind = (match[2] ?? "number") as TokenKindName;
    literals.push(text.slice(end, match.index));
    placeholders.push({ kind, link: Number(match[1] ?? match[3]) });
    end = match.index + match[0].length;
  }
  literals.push(text.slice(end));
  return { literals, placeholders };
}

/** The text with each placeholder, and each literal between them, rewritten. */
export function mapPattern(
  text: string,
  mapPlaceholder: (placeholder: Placeholder) => string,
  mapLiteral = (literal: string): string => literal,
): string {
  if (!holdsPlaceholder(text)) return mapLiteral(text);
  const { literals, placeholders } = parsePattern(text);
  return literals
    .map((literal, i) => (i > 0 ? mapPlaceholder(placeholders[i - 1]) : "") + mapLiteral(literal))
    .join("");
}

/** The call that makes a placeholder, as source: `expect.some("uuid", 1)`. */
export const placeholderSource = ({ kind, link }: Placeholder, quote?: Quote): string =>
  `expect.some(${quoted(kind, quote)}${link > 0 ? `, ${link}` : ""})`;

/** The text with a short form of each placeholder, for people to read: "/users/<uuid 1>". */
export const withShortPlaceholders = (text: string): string =>
  mapPattern(text, ({ kind, link }) => `<${kind}${link > 0 ? ` ${link}` : ""}>`);

/** JSON never holds a bare control character, so this one can stand for the stamp of any process. */
const PORTABLE_STAMP = "\x01";

/** A tree as text for another process. Equal trees give the same text in every process. */
export function packTree(tree: Tree, mapText?: (text: string) => string): string {
  const json = toJson(tree, mapText);
  if (!holdsPlaceholder(json)) return json;
  return json.replace(new RegExp(String.raw`${STAMP}\w{${SERIAL_WIDTH}}`, "g"), PORTABLE_STAMP);
}

/** The tree that `packTree` has packed, with markers of this process. */
export function unpackTree(packed: string): Tree {
  const json = packed.replaceAll(PORTABLE_STAMP, STAMP + fixedWidth(0, SERIAL_WIDTH));
  if (json.length > packed.length) made.markers++;
  return JSON.parse(json) as Tree;
}

/**
 * Stands for one token of text that varies from run to run. It works alone, and inside any string,
 * key, header, URL, text block or markup of the expected value.
 *
 * @param kind `"word"` is letters, digits, `_` and `-`. `"path"` is a temporary folder.
 * @param n Links placeholders within one value: the same kind and `n` must be the same text, and
 * another `n` must be other text.
 * @example
 * expect({
 *   id: expect.some("uuid", 1),
 *   self: `/users/${expect.some("uuid", 1)}`,
 * }).equal(user);
 */
export function some<Declared>(kind: TokenKindName, n?: number): Fitting<string, Declared> {
  const shown = (value: unknown): string =>
    typeof value === "string"
      ? quoted(value)
      : typeof value === "number"
        ? `${value}`
        : typeof value;
  if (!TOKEN_KIND_NAMES.includes(kind)) {
    const choices = TOKEN_KIND_NAMES.map((name) => quoted(name)).join(", ");
    throw new TypeError(`expect.some() takes one of the kinds ${choices}, but got ${shown(kind)}.`);
  }
  if (n !== undefined && !(Number.isSafeInteger(n) && n > 0)) {
    throw new RangeError(
      `The number in expect.some(${quoted(kind)}, n) must be a whole number such as 1, 2 or 3, or be left out, but got ${shown(n)}.`,
    );
  }
  return markerOf({ kind, link: n ?? 0 }) as never;
}
