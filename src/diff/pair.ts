// Decides which snapshot of the new side is a version of which of the old: first by test and order, and
// then, among those that are left, across renamed tests and moved files.
import { posix } from "node:path";
import { groupBy } from "../core/base/collect.js";
import { align, byPosition, indexes, mapGaps, type IndexPair } from "../core/compare/align.js";
import { pairClose } from "../core/compare/changes/pair-close.js";
import { pairBySimilarity } from "../core/compare/similarity.js";
import type { Stored } from "./read/stored.js";

export type StoredPair = readonly [before: Stored, after: Stored];

export interface Paired {
  readonly pairs: readonly StoredPair[];
  readonly removed: readonly Stored[];
  readonly added: readonly Stored[];
}

const wordsOf = ({ text }: Stored): Set<string> => new Set(text.match(/[\p{L}\p{N}_]+/gu));

/** Lines up the snapshots of one test, so that one that was put in does not change all that follow it. */
function lineUp(olds: readonly Stored[], news: readonly Stored[]): IndexPair[] {
  const [wants, gots] = [indexes(olds.length), indexes(news.length)];
  const inOrder = byPosition(wants, gots);
  if (inOrder.length === 1) return inOrder;
  const same = (i: number, j: number): boolean => olds[i].text === news[j].text;
  const fingerprint = (side: string, i: number): string => (side === "want" ? olds : news)[i].text;
  const aligned = align({ wants, gots, same, fingerprint });
  // Two values that have swapped places are two changes, and not a move.
  const edits = aligned.filter(({ isSame }) => !isSame).length;
  if (wants.length === gots.length && wants.filter((i) => !same(i, i)).length <= 2 * edits)
    return inOrder;
  const [oldWords, newWords] = [olds.map(wordsOf), news.map(wordsOf)];
  const sharedWords = (i: number, j: number): number =>
    [...oldWords[i]].filter((word) => newWords[j].has(word)).length;
  return mapGaps(aligned, (lost, gained) => pairBySimilarity(lost, gained, sharedWords));
}

function withPairs({ pairs, removed, added }: Paired, more: readonly StoredPair[]): Paired {
  const taken = new Set(more.flat());
  const isLeft = (snapshot: Stored): boolean => !taken.has(snapshot);
  return {
    pairs: [...pairs, ...more],
    removed: removed.filter(isLeft),
    added: added.filter(isLeft),
  };
}

/** Pairs those of the remaining snapshots that have the same key, unless that is empty. */
function pairBy(paired: Paired, keyOf: (snapshot: Stored) => string): Paired {
  const pairs: StoredPair[] = [];
  const gained = groupBy(paired.added, keyOf);
  for (const [key, olds] of groupBy(paired.removed, keyOf)) {
    const news = (key !== "" && gained.get(key)) || [];
    for (const { want, got } of news.length > 0 ? lineUp(olds, news) : [])
      if (want >= 0 && got >= 0) pairs.push([olds[want], news[got]]);
  }
  return withPairs(paired, pairs);
}

/** The same text for the snapshots of one test. */
export const testOf = ({ file, testFile, title }: Stored): string =>
  `${posix.dirname(file)}\0${testFile}\0${title}`;

const ownTitleOf = ({ title, line }: Stored): string =>
  title.split(line === undefined ? "/" : " > ").at(-1) ?? "";

/**
 * From the surest to the least sure. Titles come before values, or two tests that have swapped their values would
 * count as renamed. A wrong pair shows changes that nobody made, but a missed pair would hide real ones.
 */
const KEYS: ((snapshot: Stored) => string)[] = [
  testOf,
  // The test file has moved to another folder.
  ({ testFile, title }) => `${testFile}\0${title}`,
  // It has another name, or the test is in another file.
  ({ title }) => title,
  // A suite has been renamed.
  (snapshot) => `${snapshot.testFile}\0${ownTitleOf(snapshot)}`,
  ownTitleOf,
  ({ text }) => text,
];

/** For each old test file, the new one that has most of its snapshots. */
function successorsIn(pairs: readonly StoredPair[]): Map<string, string> {
  return new Map(
    Array.from(
      groupBy(pairs, ([before]) => before.testFile),
      ([old, own]) => {
        const counts = [...groupBy(own, ([, after]) => after.testFile)];
        return [old, counts.sort(([, a], [, b]) => b.length - a.length)[0][0]];
      },
    ),
  );
}

/** Pairs snapshots that have another title and another value. Look-alikes in unrelated files stay apart. */
function pairByCloseness(paired: Paired): Paired {
  const [lost, gained] = [paired.removed, paired.added].map((side) =>
    side.map((stored) => ({
      stored,
      name: `${stored.testFile}/${stored.title}`,
      text: stored.text,
    })),
  );
  const close = pairClose(lost, gained).map(([old, fresh]): StoredPair => [
    old.stored,
    fresh.stored,
  ]);
  const successors = successorsIn([...paired.pairs, ...close]);
  const isRelated = ([{ testFile }, after]: StoredPair): boolean =>
    after.testFile === testFile || after.testFile === successors.get(testFile);
  return withPairs(paired, close.filter(isRelated));
}

export const pairSnapshots = (olds: readonly Stored[], news: readonly Stored[]): Paired =>
  pairByCloseness(KEYS.reduce(pairBy, { pairs: [], removed: olds, added: news }));
