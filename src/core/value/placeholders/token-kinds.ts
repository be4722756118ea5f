// The kinds of token that `expect.some` can stand for. Goldens name these kinds, so a kind must go
// on accepting what it accepts today.
import { machineFolders } from "../../../platform/files.js";
import { withBlankCodes } from "../../base/terminal-codes.js";

export const TOKEN_KIND_NAMES = [
  "uuid",
  "time",
  "number",
  "hex",
  "word",
  "base64",
  "path",
] as const;

export type TokenKindName = (typeof TOKEN_KIND_NAMES)[number];

export interface TokenKind {
  /** How a message speaks of such a token: "a uuid". */
  readonly noun: string;
  /** Matches a text that is one such token and nothing else. */
  readonly whole: RegExp;
  /** Sticky. From where a token starts, it matches at least as far as that token can go. */
  readonly reach: RegExp;
  /** Global. It finds such tokens in a longer text. */
  readonly search: RegExp;
}

export const UUID: string = String.raw`[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}`;
const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`;

function timePattern(): string {
  const [month, day] = ["(?:0[1-9]|1[0-2])", String.raw`(?:0[1-9]|[12]\d|3[01])`];
  const [hour, sixty] = [String.raw`(?:[01]\d|2[0-4])`, String.raw`(?:[0-5]\d|60)`];
  const monthName = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
  const weekday = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)";
  const offset = `[+-]${hour}:?${sixty}`;
  const clock = String.raw`(?:${hour}|\d):${sixty}(?::${sixty}(?:\.\d{1,9}|,\d{3}(?!\d))?)?`;
  const timeOfDay = String.raw`${clock}(?:Z|${offset}|[ \u202f][AP]M)?`;
  const date = String.raw`\d{4}-${month}-${day}`;
  return [
    // ISO 8601, also with a space for the T as in logs, with dashes as in the names of files, and as a URL escapes it.
    `${date}[T ]${timeOfDay}`,
    String.raw`${date}[T_]${hour}-${sixty}-${sixty}(?:[.-]\d{3})?Z?`,
    String.raw`\d{4}${month}${day}T${hour}${sixty}${sixty}(?:\.\d{1,9})?Z?`,
    String.raw`${date}T${hour}%3A${sixty}%3A${sixty}(?:\.\d{1,9})?(?:Z|(?:%2B|-)${hour}%3A${sixty})?`,
    date,
    // HTTP and cookies, `Date.prototype.toString`, access logs, syslog, Go's and nginx's logs, and `toLocaleString`.
    String.raw`${weekday}, ${day}[ -]${monthName}[ -]\d{4} ${clock} (?:GMT|UTC|${offset})`,
    String.raw`${weekday} ${monthName} ${day} \d{4} ${clock} GMT${offset}(?: \([\w ]{1,50}\))?`,
    String.raw`${day}/${monthName}/\d{4}:${clock} ${offset}`,
    String.raw`${monthName} (?:${day}| ?[1-9]) ${clock}`,
    String.raw`\d{4}/${month}/${day} ${timeOfDay}`,
    String.raw`\d\d?[/.]\d\d?[/.]\d{4}, ${timeOfDay}`,
    timeOfDay,
  ].join("|");
}

/** One name directly under this machine's temporary folder, as `mkdtemp` makes it. */
function pathPattern(): string {
  const folders = machineFolders()
    .filter(([name]) => name === "temporary")
    .map(([, folder]) => folder.replace(/[^\w/]/g, "\\$&"));
  return String.raw`(?:${[...folders, "/tmp"].join("|")})[\\/][\w.-]*[\w-]`;
}

/** @param search The pattern with the borders that a token needs inside a longer text. */
const tokenKind = (
  noun: string,
  whole: string,
  reach: string,
  search: string,
  flags = "",
): TokenKind => ({
  noun,
  whole: new RegExp(`^(?:${whole})$`, flags),
  reach: new RegExp(reach, `${flags}y`),
  search: new RegExp(search, `${flags}g`),
});

function makeKinds(): Record<TokenKindName, TokenKind> {
  const [time, path] = [timePattern(), pathPattern()];
  const word = String.raw`[\p{L}\p{N}_-]+`;
  const base64 = String.raw`(?:[\w+/-]|%2[BF])+(?:=|%3D){0,2}`;
  return {
    uuid: tokenKind("a uuid", UUID, String.raw`[\da-fA-F-]{0,36}`, UUID),
    time: tokenKind("a time", time, ".{0,90}", String.raw`(?<!\d)(?:${time})(?!\d)`),
    number: tokenKind(
      "a number",
      NUMBER,
      String.raw`[-+.\deE]*`,
      String.raw`(?<!\d)(?:(?<![\w-])|(?!-))${NUMBER}`,
    ),
    hex: tokenKind(
      "a hexadecimal number",
      String.raw`[\da-fA-F]+`,
      String.raw`[\da-fA-F]*`,
      String.raw`(?<=^|[\W_]|0x)[\da-fA-F]+(?![^\W_])`,
    ),
    word: tokenKind("a word", word, word, word, "u"),
    base64: tokenKind("base64", base64, base64, base64),
    path: tokenKind("a temporary folder", path, path, String.raw`(?<![\w.-])${path}`),
  };
}

let kinds: Record<TokenKindName, TokenKind> | undefined;

/** The patterns are compiled on first use, so a test without placeholders does not pay for them. */
export const kindOfToken = (name: TokenKindName): TokenKind => (kinds ??= makeKinds())[name];

/** The kinds that can be recognised by their form alone. A longer one comes before any that it may hold. */
export const DISTINCT_KINDS: readonly TokenKindName[] = ["path", "uuid", "time"];

export interface FoundToken {
  readonly kind: TokenKindName;
  readonly start: number;
  readonly end: number;
}

/** All matches of a global pattern that never matches "". `matchAll` would copy the pattern for each short line. */
export function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) matches.push(match);
  return matches;
}

let distinctTokens: RegExp | undefined;

/** The temporary folders, uuids and times in a text, in order. */
export function findDistinctTokens(text: string): FoundToken[] {
  distinctTokens ??= new RegExp(
    DISTINCT_KINDS.map((name) => `(${kindOfToken(name).search.source})`).join("|"),
    "g",
  );
  return matchesOf(distinctTokens, withBlankCodes(text)).map((match) => ({
    kind: DISTINCT_KINDS[match.slice(1).findIndex((group) => group !== undefined)],
    start: match.index,
    end: match.index + match[0].length,
  }));
}
