// Makes one text with placeholders out of several samples of it.
//
// The samples are cut into the same columns, from coarse to fine: lines; uuids, times and temporary
// folders; runs of word characters; then the parts of a run. A column that is the same in all samples
// stays as it is, and any other becomes the narrowest kind of token that fits:
//
//   GET /users/9f3a1c 200 12.5ms
//   GET /users/04be77 200 9ms        →  GET /users/${hex} 200 ${number}ms
import { CONTROL_SEQUENCE } from "../../base/terminal-codes.js";
import { holdsPlaceholder, parsePattern } from "../../value/placeholders/some.js";
import {
  findDistinctTokens,
  kindOfToken,
  type TokenKindName,
} from "../../value/placeholders/token-kinds.js";

/** The same part of each sample. */
type Column = readonly string[];

/** Gives the marker for a column of tokens. */
export type MakeMarker = (kind: TokenKindName, tokens: Column) => string;

/** Gives the merged text of a column; `undefined` if no placeholder can spell how it differs. */
type Merge = (column: Column, mark: MakeMarker) => string | undefined;

const isSteady = (column: readonly unknown[]): boolean => column.every((one) => one === column[0]);

/** `undefined` unless all rows are equally long. */
function columnsOf(rows: readonly Column[]): Column[] | undefined {
  if (!isSteady(rows.map(({ length }) => length))) return undefined;
  return rows[0].map((_, i) => rows.map((row) => row[i]));
}

function mergeEach(
  columns: readonly Column[] | undefined,
  merge: (column: Column, index: number) => string | undefined,
  separator = "",
): string | undefined {
  const parts: string[] = [];
  for (const [index, column] of (columns ?? []).entries()) {
    const part = isSteady(column) ? column[0] : merge(column, index);
    if (part === undefined) return undefined;
    parts.push(part);
  }
  return columns && parts.join(separator);
}

/** The kinds that accept all that a kind does. A sample may hold a placeholder that is too narrow for the others. */
const WIDER_KINDS: Partial<Record<TokenKindName, readonly TokenKindName[]>> = {
  uuid: ["word", "base64"],
  number: ["hex", "word", "base64"],
  hex: ["word", "base64"],
  word: ["base64"],
};

function fits(kind: TokenKindName, token: string): boolean {
  if (!holdsPlaceholder(token)) return kindOfToken(kind).whole.test(token);
  const { literals, placeholders } = parsePattern(token);
  const own = placeholders[0].kind;
  const isAlone = placeholders.length === 1 && literals.join("") === "";
  return isAlone && (own === kind || WIDER_KINDS[own]?.includes(kind) === true);
}

function asToken(
  kinds: readonly TokenKindName[],
  column: Column,
  mark: MakeMarker,
): string | undefined {
  const kind = kinds.find((one) => column.every((token) => fits(one, token)));
  return kind && mark(kind, column);
}

/** A token between a steady start and a steady end, which are the first and third group of `form`. */
function between(
  form: RegExp,
  kind: TokenKindName,
  column: Column,
  mark: MakeMarker,
): string | undefined {
  const matches = column.map((text) => form.exec(text)?.slice(1, 4));
  if (!matches.every((match) => match !== undefined)) return undefined;
  return mergeEach(columnsOf(matches), (part, i) =>
    i === 1 ? asToken([kind], part, mark) : undefined,
  );
}

/** "12", "-1.5e-7", "12.5ms", "v2" or "0x1f". */
const mergeNumber: Merge = (column, mark) =>
  asToken(["number"], column, mark) ??
  between(/^(\D{2,}|[^\d-]?)(-?\d+(?:\.\d+)?)(\D*)$/, "number", column, mark) ??
  between(/^(0x)([\da-fA-F]+)()$/, "hex", column, mark);

const hasBothCases = (text: string): boolean => /[a-z]/.test(text) && /[A-Z]/.test(text);

/**
 * Hashes of 160 and 256 bits have these lengths in base64, as in an ETag or a signed cookie. A few
 * samples of one often hold no `+` or `/`, and a word would then fail on a later run.
 */
const isBareHash = (text: string): boolean =>
  /^(?:[^\W_]{27}|[^\W_]{43})$/.test(text) && hasBothCases(text);

/** A run with no separator in it. */
const mergePiece: Merge = (column, mark) =>
  mergeNumber(column, mark) ??
  asToken(column.every(isBareHash) ? ["base64"] : ["hex", "word"], column, mark);

/** The high digits of a time in a JWT are steady for a while, so long random-looking text is not cut off. */
const isPlain = (piece: string): boolean =>
  piece.length <= 16 || !hasBothCases(piece) || !/\d/.test(piece) || holdsPlaceholder(piece);

/**
 * Merges runs whose separators may be structure, as in "field-a1b2", or chance, as in a random
 * "x7_Kq-9". Steady pieces at either end are kept. The rest is cut at its separators only if they are
 * the same in all samples, and one piece between them shows that this is no accident.
 *
 * @param separator Has one group, so that `split` keeps the separators at the odd indexes.
 * @param asWhole Merges the rest as one token.
 */
function mergeAround(
  separator: RegExp,
  column: Column,
  mergeOnePiece: (pieces: Column) => string | undefined,
  asWhole: (rest: Column) => string | undefined,
): string | undefined {
  const rows = column.map((text) => text.split(separator));
  const shortest = Math.min(...rows.map(({ length }) => length));
  const isSteadyAt = (at: number): boolean =>
    isSteady(rows.map((row) => row.at(at))) && isPlain(rows[0].at(at) ?? "");
  let [head, tail] = [0, 0];
  while (head + 2 < shortest && isSteadyAt(head) && isSteadyAt(head + 1)) head += 2;
  while (head + tail + 2 < shortest && isSteadyAt(-tail - 1) && isSteadyAt(-tail - 2)) tail += 2;
  const rests = rows.map((row) => row.slice(head, row.length - tail));
  const columns = columnsOf(rests);
  const byPiece = (): string | undefined =>
    mergeEach(columns, (pieces, i) => (i % 2 === 0 ? mergeOnePiece(pieces) : undefined));
  const showsStructure = (pieces: Column, i: number): boolean =>
    i % 2 === 0 &&
    (isSteady(pieces)
      ? pieces[0].length > 1 && isPlain(pieces[0])
      : pieces.every((piece) => /^(?:\d+|[\da-f]{4,})$/.test(piece)));
  const whole = (): string | undefined => asWhole(rests.map((row) => row.join("")));
  const isCut = columns?.length === 1 || columns?.some(showsStructure);
  const rest = isCut ? (byPiece() ?? whole()) : (whole() ?? byPiece());
  if (rest === undefined) return undefined;
  const [first] = rows;
  return first.slice(0, head).join("") + rest + first.slice(first.length - tail).join("");
}

/** A run that may hold `-` and `_`. */
const mergeWord: Merge = (column, mark) =>
  mergeNumber(column, mark) ??
  asToken(["uuid", "time", "path"], column, mark) ??
  mergeAround(
    /([-_])/,
    column,
    (pieces) => mergePiece(pieces, mark),
    (rest) => asToken(["word"], rest, mark),
  );

const unescaped = (text: string): string => text.replace(/%2[BF]/g, "+").replaceAll("%3D", "=");

/** Encoded bytes have a steady length and both cases. A path seldom has both. */
function looksEncoded(column: Column): boolean {
  const texts = column.filter((text) => !holdsPlaceholder(text)).map(unescaped);
  return texts.every(
    (text) =>
      text.length >= 16 && Math.abs(text.length - texts[0].length) <= 1 && hasBothCases(text),
  );
}

const arePadded = (column: Column): boolean =>
  column
    .map(unescaped)
    .every((text) => text.length % 4 === 0 && /^[A-Za-z\d+/]{6,}={1,2}$/.test(text));

/** Base64, after any steady label such as "sha384-". The label fits base64 too, but must stay exact. */
function mergeEncoded(
  column: Column,
  isEncoded: (rests: Column) => boolean,
  mark: MakeMarker,
): string | undefined {
  const labels = column[0].match(/[^\W_]{2,16}[-_]/gy) ?? [];
  while (!column.every((text) => text.startsWith(labels.join("")))) labels.pop();
  const label = labels.join("");
  const rests = column.map((text) => text.slice(label.length));
  const token = isEncoded(rests) ? asToken(["base64"], rests, mark) : undefined;
  return token && label + token;
}

/** A run that may also hold `+`, `/` and padding: the segments of a path, or base64. */
const mergeRun: Merge = (column, mark) =>
  mergeNumber(column, mark) ??
  mergeEncoded(column, arePadded, mark) ??
  mergeAround(
    /([+/]|%2[BF])/,
    column,
    (pieces) =>
      mergeEncoded(pieces, arePadded, mark) ??
      between(/^()(.*?)((?:=|%3D)+)$/, "word", pieces, mark) ??
      mergeWord(pieces, mark),
    (rest) => mergeEncoded(rest, looksEncoded, mark),
  );

// The "@x" is the end of a number's marker.
const RUN_PART = String.raw`[\p{L}\p{N}_+/-]|%2[BF]|(?<=\dz)@x`;
const DECIMAL_POINT = String.raw`\.(?<=(?<![\d.])\d+\.)(?=\d+(?!\d|\.\d))`;

const runsOrOthers = (part: string): RegExp =>
  new RegExp(
    String.raw`(?:${part})+(?:(?:=|%3D){1,2}(?!=|${RUN_PART}))?|%[\dA-F]{2}|${CONTROL_SEQUENCE}|[^]`,
    "gu",
  );

/** In "12.5ms" the dot is part of a number. Between the parts of a JWT it may look so by chance. */
const WAYS_TO_CUT = [runsOrOthers(`${RUN_PART}|${DECIMAL_POINT}`), runsOrOthers(RUN_PART)];

const mergeRuns: Merge = (column, mark) => {
  for (const way of WAYS_TO_CUT) {
    const columns = columnsOf(column.map((text) => text.match(way) ?? []));
    const merged = mergeEach(columns, (runs) => mergeRun(runs, mark));
    if (merged !== undefined) return merged;
  }
  return undefined;
};

const mergeLine: Merge = (column, mark) => {
  // Each row is text, token, text, token, …, text.
  const rows = column.map((line) => {
    const cuts = [0, ...findDistinctTokens(line).flatMap(({ start, end }) => [start, end])];
    return cuts.map((start, i) => line.slice(start, cuts[i + 1]));
  });
  const merged = mergeEach(columnsOf(rows), (parts, i) =>
    i % 2 === 0
      ? mergeRuns(parts, mark)
      : (between(/^()(.*)(\.[a-z]{1,5})$/, "path", parts, mark) ??
        asToken(["uuid", "time", "path"], parts, mark)),
  );
  // Random text may look like a time by chance.
  return merged ?? mergeRuns(column, mark);
};

/** The text that matches all samples; `undefined` if they differ in more than tokens. */
export const mergeTexts: Merge = (samples, mark) =>
  mergeEach(
    columnsOf(samples.map((text) => text.split("\n"))),
    (lines) => mergeLine(lines, mark),
    "\n",
  );
