// The changes between two texts, as the words that differ. Lines, and then the words of two lines, are
// lined up by the same `align` that the report of a mismatch uses.
import { stripVTControlCharacters } from "node:util";
import { groupBy } from "../../core/base/collect.js";
import { quoted } from "../../core/base/text.js";
import { align, byPosition, indexes, mapGaps, type IndexPair } from "../../core/compare/align.js";
import { pairBySimilarity } from "../../core/compare/similarity.js";
import {
  keyChanges,
  orderChange,
  wordChange,
  type ChangeDescription,
  type KeyedValue,
} from "./description.js";

const ATTRIBUTE = String.raw`(?:^| )[\w:@.#-]{1,200}="[^"]*"`;
const UNSPACED_SCRIPT = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;

/**
 * A token is an attribute with its value, a terminal's colour code, a decimal number, a word, or any one
 * character. So a border that is one character too short is the same change at every width.
 */
const TOKEN = new RegExp(
  String.raw`${ATTRIBUTE}|\x1b\[[\d;?]*[A-Za-z]|\d+(?:\.\d+)+|(?:(?!${UNSPACED_SCRIPT})[\p{L}\p{M}\p{N}_])+|[^]`,
  "gu",
);

const tokensOf = (line: string): string[] => line.match(TOKEN) ?? [];

function attributeIn(token: string): KeyedValue | undefined {
  const match = /^ ?([^="]+)=("[^"]*")$/.exec(token);
  return match ? [match[1], match[2]] : undefined;
}

/** A line that holds one attribute of a tag that is spread over lines, or one property of JSON. */
function keyInLine(line: string): KeyedValue | undefined {
  const match = /^(?:([\w:@.#-]+)=("[^"]*")|"([^"\\]+)": (.*[^,[{]),?)$/.exec(line.trim());
  return match ? [match[1] ?? match[3], match[2] ?? match[4]] : undefined;
}

/** A place where two lists differ: the range in each, of which one may be empty. */
interface Hunk {
  readonly want: [start: number, end: number];
  readonly got: [start: number, end: number];
}

function hunksBetween(wants: readonly string[], gots: readonly string[]): Hunk[] {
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

const quotedIfAny = (text: string): string | undefined => (text === "" ? undefined : quoted(text));

const isColour = (token: string): boolean => token.startsWith("\x1b[");

/** A colour that has changed is one change, and the text that has changed beside it is another. */
function apartFromColours(before: string[], after: string[]): string[][][] {
  const only = (wanted: boolean): string[][] =>
    [before, after].map((tokens) => tokens.filter((token) => isColour(token) === wanted));
  const [old, fresh] = only(true).map((colours) => colours.join(""));
  return old && fresh && old !== fresh ? [only(true), only(false)] : [[before, after]];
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
  place: { key: string; isAttribute?: boolean },
): ChangeDescription[] {
  const [wants, gots] = [tokensOf(want), tokensOf(got)];
  const changes: ChangeDescription[] = [];
  const [lost, gained]: KeyedValue[][] = [[], []];
  for (const hunk of joinPhrases(hunksBetween(wants, gots), wants)) {
    let [before, after] = [wants.slice(...hunk.want), gots.slice(...hunk.got)];
    // An element that comes or goes as a whole keeps its attributes.
    const isWholeElement = [...before, ...after].some((token) => token === "<" || token === ">");
    if (!isWholeElement) {
      for (const attribute of before.map(attributeIn)) if (attribute) lost.push(attribute);
      for (const attribute of after.map(attributeIn)) if (attribute) gained.push(attribute);
      [before, after] = [before, after].map((side) => side.filter((token) => !attributeIn(token)));
    }
    if (before.length + after.length === 0) continue;
    const [start, end] = hunk.got;
    const [left, right] = [
      gots.slice(Math.max(0, start - TOKENS_AROUND), start),
      gots.slice(end, end + TOKENS_AROUND),
    ].map((tokens) => stripVTControlCharacters(tokens.join("")));
    for (const sides of apartFromColours(before, after)) {
      const [old, fresh] = sides.map((tokens) => quotedIfAny(tokens.join("")));
      if (old !== fresh) changes.push(wordChange({ ...place, around: [left, right] }, old, fresh));
    }
  }
  return lost.length + gained.length > 0 ? changes.concat(attributeChanges(lost, gained)) : changes;
}

/** An attribute that is both lost and gained has another value. */
function attributeChanges(lost: KeyedValue[], gained: KeyedValue[]): ChangeDescription[] {
  const gainedByName = groupBy(gained.toReversed(), ([name]) => name);
  const paired = new Set<KeyedValue>();
  const inValues = lost.flatMap((old) => {
    const [key, want] = old;
    const fresh = gainedByName.get(key)?.pop();
    if (!fresh) return [];
    paired.add(old).add(fresh);
    return want === fresh[1]
      ? [orderChange(key)]
      : describeLine(want.slice(1, -1), fresh[1].slice(1, -1), { key, isAttribute: true });
  });
  const unpaired = (all: KeyedValue[]): KeyedValue[] => all.filter((one) => !paired.has(one));
  return [...inValues, ...keyChanges(unpaired(lost), unpaired(gained))];
}

/** Finds which of the changed lines at one place is a version of which. */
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
    cache.get(line) ?? cache.set(line, new Set(tokensOf(line))).get(line)!;
  return pairBySimilarity(left, right, (i, j) => {
    const [words, others] = [wordsOf(wants[i]), wordsOf(gots[j])];
    let shared = 0;
    for (const word of words) if (others.has(word)) shared++;
    return shared / Math.max(1, words.size, others.size);
  });
}

/** Lines that only one side has. Neighbours are one change, whatever their indentation. */
function describeUnpaired(lost: string[], gained: string[], key: string): ChangeDescription[] {
  const keysIn = (lines: string[]): KeyedValue[] =>
    lines.map(keyInLine).filter((keyed) => keyed !== undefined);
  const [lostKeys, gainedKeys] = [keysIn(lost), keysIn(gained)];
  if (lostKeys.length === lost.length && gainedKeys.length === gained.length)
    return keyChanges(lostKeys, gainedKeys);
  const block = (lines: string[]): string | undefined =>
    quotedIfAny(lines.map((line) => `${line.trimStart()}\n`).join(""));
  return [wordChange({ key }, block(lost), block(gained))];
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

/** @param key The key that holds the text, if any. */
export function describeText(want: string, got: string, key: string): ChangeDescription[] {
  const [wants, gots] = [want.split("\n"), got.split("\n")];
  const hunks = hunksBetween(wants, gots);
  const pairs = isChangedInPlace(wants, gots, hunks)
    ? [byPosition(indexes(wants.length), indexes(gots.length))]
    : hunks.map((hunk) => pairLines(hunk, wants, gots));
  const changes: ChangeDescription[][] = [];
  for (const run of pairs) {
    const edited = mapGaps(run, (lost, gained) => {
      const [before, after] = [lost.map((i) => wants[i]), gained.map((j) => gots[j])];
      changes.push(describeUnpaired(before, after, key));
      return [];
    });
    for (const { want: i, got: j } of edited)
      if (wants[i] !== gots[j]) changes.push(describeLine(wants[i], gots[j], { key }));
  }
  return changes.flat();
}
