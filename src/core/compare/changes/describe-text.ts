// The changes between two texts, as the words that differ. Lines, and then the words of two lines, are
// lined up by the same `align` that the report of a mismatch uses.
import { groupBy } from "../../base/collect.js";
import { quoted } from "../../base/text.js";
import { align, byPosition, indexes, type IndexPair } from "../align.js";
import { pairBySimilarity } from "../similarity.js";
import {
  keyChanges,
  orderChange,
  versionChange,
  type ChangeDescription,
  type KeyedValue,
  type Spot,
  type Version,
} from "./description.js";
import { DATE } from "./form.js";

const ATTRIBUTE = String.raw`(?:^| )[\w:@.#-]{1,200}="[^"]*"`;
const UNSPACED_SCRIPT = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;

/**
 * A token is an attribute with its value, a terminal's colour code, a date, a decimal number, a word, or
 * a run of any one other character.
 */
const TOKEN = new RegExp(
  String.raw`${ATTRIBUTE}|\x1b\[[\d;?]*[A-Za-z]|${DATE.source}|\d+(?:\.\d+)+|(?:(?!${UNSPACED_SCRIPT})[\p{L}\p{M}\p{N}_])+|([^])\1*`,
  "gu",
);

const tokensOf = (line: string): string[] => line.match(TOKEN) ?? [];

/** @param source The value, which is in quotes if it is a string. */
function memberOf(key: string, source: string, spot: Spot): KeyedValue {
  const value = source.startsWith('"') ? source.slice(1, -1) : source;
  return { source, value, spot: { ...spot, key } };
}

const ONLY_ATTRIBUTE = /^ ?([^="]+)=("[^"]*")$/;

function attributesIn(tokens: readonly string[], spot: Spot): KeyedValue[] {
  const matches = tokens.map((token) => ONLY_ATTRIBUTE.exec(token));
  return matches.flatMap((match) => (match ? [memberOf(match[1], match[2], spot)] : []));
}

/** A line that holds one attribute of a tag that is spread over lines, or one property of JSON. */
function memberInLine(line: string, spot: Spot): KeyedValue | undefined {
  const match = /^(?:([\w:@.#-]+)=("[^"]*")|"([^"\\]+)": (.*[^,[{]),?)$/.exec(line.trim());
  return match ? memberOf(match[1] ?? match[3], match[2] ?? match[4], spot) : undefined;
}

/** A place where two lists differ: the range in each, of which one may be empty. */
interface Hunk {
  readonly want: [start: number, end: number];
  readonly got: [start: number, end: number];
}

export function hunksBetween(wants: readonly string[], gots: readonly string[]): Hunk[] {
  const pairs = align({
    wants: indexes(wants.length),
    gots: indexes(gots.length),
    same: (i, j) => wants[i] === gots[j],
    fingerprint: (side, index) => (side === "want" ? wants : gots)[index],
  });
  const hunks: Hunk[] = [];
  let [i, j] = [0, 0];
  for (const pair of [...pairs, { want: wants.length, got: gots.length }]) {
    if (pair.want < 0 || pair.got < 0) continue;
    if (pair.want > i || pair.got > j) hunks.push({ want: [i, pair.want], got: [j, pair.got] });
    [i, j] = [pair.want + 1, pair.got + 1];
  }
  return hunks;
}

/**
 * Joins hunks that make one phrase, as in "Hello world" → "Goodbye earth", or one name, as in a UUID.
 * A number stays apart from the word beside it, since it usually changes for a reason of its own.
 */
function joinPhrases(hunks: readonly Hunk[], wants: readonly string[]): Hunk[] {
  const startsWithDigit = ({ want: [start, end] }: Hunk): boolean =>
    end > start && /^\d/.test(wants[start]);
  const joined: Hunk[] = [];
  for (const hunk of hunks) {
    const last = joined.at(-1);
    const between = last && hunk.want[0] - last.want[1] === 1 ? wants[last.want[1]] : "";
    const isJoined =
      last &&
      (between === "-" || (between === " " && startsWithDigit(last) === startsWithDigit(hunk)));
    if (isJoined) [last.want[1], last.got[1]] = [hunk.want[1], hunk.got[1]];
    else joined.push(hunk);
  }
  return joined;
}

/** How many tokens on either side of a change are kept, to show where it is. */
const TOKENS_AROUND = 24;

const versionOf = (text: string): Version | undefined =>
  text === "" ? undefined : { source: quoted(text), value: text };

const isColour = (token: string): boolean => token.startsWith("\x1b[");

/** A colour that has changed is one change, and the text that has changed beside it is another. */
function apartFromColours(before: string[], after: string[]): string[][][] {
  const only = (wanted: boolean): string[][] =>
    [before, after].map((tokens) => tokens.filter((token) => isColour(token) === wanted));
  const [old, fresh] = only(true).map((colours) => colours.join(""));
  return old && fresh && old !== fresh ? [only(true), only(false)] : [[before, after]];
}

/**
 * The signs and spaces that two texts both start with, and both end with. Without them, a border or a margin
 * that is one character too short is the same change at every width.
 */
function commonSigns(old: string, fresh: string): [head: string, tail: string] {
  const isShared = (a = "", b = ""): boolean => a === b && /[^_\p{L}\p{N}\p{Cs}\p{Cc}]/u.test(a);
  const room = Math.min(old.length, fresh.length);
  let [start, end] = [0, 0];
  while (start < room && isShared(old[start], fresh[start])) start++;
  while (start + end < room && isShared(old.at(-1 - end), fresh.at(-1 - end))) end++;
  return [old.slice(0, start), old.slice(old.length - end)];
}

/**
 * The changes between two versions of one line.
 *
 * @example
 * describeLine('<a class="btn big">Buy now</a>', '<a class="button big" id="7">Buy today</a>', …);
 * // class: "btn" → "button", a new attribute id, and "now" → "today"
 */
function describeLine(
  want: string,
  got: string,
  spot: Spot,
  unit: ChangeDescription["unit"] = "words",
): ChangeDescription[] {
  const [wants, gots] = [tokensOf(want), tokensOf(got)];
  const changes: ChangeDescription[] = [];
  const [lost, gained]: KeyedValue[][] = [[], []];
  for (const hunk of joinPhrases(hunksBetween(wants, gots), wants)) {
    let [before, after] = [wants.slice(...hunk.want), gots.slice(...hunk.got)];
    // An element that comes or goes as a whole keeps its attributes.
    const isWholeElement = [...before, ...after].some((token) => token === "<" || token === ">");
    if (!isWholeElement) {
      for (const attribute of attributesIn(before, spot)) lost.push(attribute);
      for (const attribute of attributesIn(after, spot)) gained.push(attribute);
      [before, after] = [before, after].map((side) =>
        side.filter((token) => !ONLY_ATTRIBUTE.test(token)),
      );
    }
    if (before.length + after.length === 0) continue;
    const [start, end] = hunk.got;
    const [left, right] = [
      gots.slice(Math.max(0, start - TOKENS_AROUND), start),
      gots.slice(end, end + TOKENS_AROUND),
    ].map((tokens) => tokens.filter((token) => !isColour(token)).join(""));
    for (const sides of apartFromColours(before, after)) {
      const texts = sides.map((tokens) => tokens.join(""));
      if (texts[0] === texts[1]) continue;
      const [head, tail] = commonSigns(texts[0], texts[1]);
      const [old, fresh] = texts.map((text) =>
        versionOf(text.slice(head.length, text.length - tail.length)),
      );
      changes.push(versionChange(unit, spot, old, fresh, [left + head, tail + right]));
    }
  }
  return lost.length + gained.length > 0 ? changes.concat(attributeChanges(lost, gained)) : changes;
}

/** An attribute that is both lost and gained has another value. */
function attributeChanges(lost: KeyedValue[], gained: KeyedValue[]): ChangeDescription[] {
  const gainedByName = groupBy(gained.toReversed(), ({ spot }) => spot.key);
  const paired = new Set<KeyedValue>();
  const inValues = lost.flatMap((old) => {
    const { spot, source } = old;
    const fresh = gainedByName.get(spot.key)?.pop();
    if (!fresh) return [];
    paired.add(old).add(fresh);
    return source === fresh.source
      ? [orderChange(spot)]
      : describeLine(source.slice(1, -1), fresh.source.slice(1, -1), spot, "attribute's words");
  });
  const unpaired = (all: KeyedValue[]): KeyedValue[] => all.filter((one) => !paired.has(one));
  return [...inValues, ...keyChanges(unpaired(lost), unpaired(gained))];
}

/** Finds which of the changed lines at one place is a version of which. The others get no pair. */
function pairLines(
  { want, got }: Hunk,
  wants: readonly string[],
  gots: readonly string[],
): IndexPair[] {
  const [left, right] = [want, got].map(([start, end]) =>
    indexes(end - start).map((n) => start + n),
  );
  if (left.length === right.length) return byPosition(left, right);
  const cache = new Map<string, Set<string>>();
  const wordsOf = (line: string): Set<string> =>
    cache.get(line) ??
    cache.set(line, new Set(tokensOf(line).filter((token) => token.trim()))).get(line)!;
  const similarity = (i: number, j: number): number => {
    const [words, others] = [wordsOf(wants[i]), wordsOf(gots[j])];
    let shared = 0;
    for (const word of words) if (others.has(word)) shared++;
    return shared / Math.max(1, words.size, others.size);
  };
  return pairBySimilarity(left, right, similarity).filter(
    (pair) => pair.want >= 0 && pair.got >= 0 && similarity(pair.want, pair.got) > 1 / 3,
  );
}

const depthOf = (line: string): number => line.length - line.trimStart().length;

/** Lines that only one side has. Neighbours are one change, whose first line gives the indentation. */
function describeUnpaired(
  wants: readonly string[],
  gots: readonly string[],
  lines: NonNullable<Spot["lines"]>,
  spotAt: (lines: NonNullable<Spot["lines"]>) => Spot,
): ChangeDescription[] {
  const [lost, gained] = [wants.slice(...lines.want), gots.slice(...lines.got)];
  const indentationOf = (block: string[]): number =>
    depthOf(block.find((line) => line.trim() !== "") ?? "");
  const depth = indentationOf(gained);
  const step = depth - depthOf(gots[lines.got[0] - 1] ?? "");
  const spot: Spot = {
    ...spotAt(lines),
    indentation: gained.length > 0 ? [depth, step] : undefined,
  };
  const membersIn = (block: string[]): KeyedValue[] =>
    block.flatMap((line) => memberInLine(line, spot) ?? []);
  const [lostKeys, gainedKeys] = [membersIn(lost), membersIn(gained)];
  if (lostKeys.length === lost.length && gainedKeys.length === gained.length)
    return keyChanges(lostKeys, gainedKeys);
  const [old, fresh] = [lost, gained].map((block) => {
    const margin = indentationOf(block);
    return block.map((line) => `${line.slice(Math.min(margin, depthOf(line)))}\n`).join("");
  });
  return [versionChange("lines", spot, versionOf(old), versionOf(fresh))];
}

/** Whether taking the lines in their places needs no more edits than the alignment has found. */
function isChangedInPlace(
  wants: readonly string[],
  gots: readonly string[],
  hunks: Hunk[],
): boolean {
  if (wants.length !== gots.length) return false;
  const removed = hunks.reduce((sum, { want: [start, end] }) => sum + end - start, 0);
  return wants.filter((line, i) => line !== gots[i]).length <= removed;
}

/** @param spot Where the text is. */
export function describeText(want: string, got: string, spot: Spot): ChangeDescription[] {
  const [wants, gots] = [want.split("\n"), got.split("\n")];
  const isOneLine = wants.length === 1 && gots.length === 1;
  return isOneLine ? describeLine(want, got, spot) : describeLines(wants, gots, spot);
}

/** The changes between two lists of lines. The spot of each says which lines it takes. */
export function describeLines(
  wants: readonly string[],
  gots: readonly string[],
  spot: Spot,
): ChangeDescription[] {
  const spotAt = (lines: NonNullable<Spot["lines"]>): Spot => ({
    ...spot,
    lines,
    path: `${spot.path && `${spot.path}, `}line ${lines.got[0] + 1}`,
  });
  const found = hunksBetween(wants, gots);
  const hunks: Hunk[] = isChangedInPlace(wants, gots, found)
    ? [{ want: [0, wants.length], got: [0, gots.length] }]
    : found;
  const changes: ChangeDescription[][] = [];
  for (const hunk of hunks) {
    let [i, j] = [hunk.want[0], hunk.got[0]];
    const paired = pairLines(hunk, wants, gots);
    for (const next of [...paired, { want: hunk.want[1], got: hunk.got[1] }]) {
      if (next.want > i || next.got > j) {
        const lines = { want: [i, next.want], got: [j, next.got] } as const;
        changes.push(describeUnpaired(wants, gots, lines, spotAt));
      }
      [i, j] = [next.want + 1, next.got + 1];
      if (next.want === hunk.want[1] || wants[next.want] === gots[next.got]) continue;
      const lines = { want: [next.want, i], got: [next.got, j] } as const;
      changes.push(describeLine(wants[next.want], gots[next.got], spotAt(lines)));
    }
  }
  return changes.flat();
}
