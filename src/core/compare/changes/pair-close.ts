// Finds which new snapshot is an old one under another name, as after a test's title has changed.
import { addTo } from "../../base/collect.js";
import { kindOfToken } from "../../value/placeholders/token-kinds.js";
import { DATE } from "./form.js";

export interface NamedText {
  /** A path, or titles joined by `/` or ` > `. */
  readonly name: string;
  readonly text: string;
}

interface Profile<T> {
  readonly item: T;
  /** The last step of its name. */
  readonly title: string;
  readonly nameWords: ReadonlySet<string>;
  readonly words: ReadonlySet<string>;
  /** What to look it up by: its words, and the ends of its name. */
  readonly keys: readonly string[];
}

const VARYING = new RegExp(
  String.raw`expect\.(?:some|any)\([^)]*\)|${kindOfToken("uuid").search.source}|${DATE.source}`,
  "g",
);

const WORD = /[\p{L}\p{N}]+/gu;

function profileOf<T extends NamedText>(item: T): Profile<T> {
  const steps = item.name.split(/[\\/]| > /);
  // Pairs of words count too: "dark true > wide false" has the same words as "dark false > wide true".
  const inName = item.name.match(WORD) ?? [];
  const nameWords = new Set(inName.flatMap((word, i) => [word, `${inName[i - 1]} ${word}`]));
  // A placeholder and the token that it stands for must not count as a difference.
  const words = new Set(item.text.replace(VARYING, " ").match(WORD));
  const ends = steps.map((_, i) => `/${steps.slice(i).join("/")}`);
  const keys = [...ends, ...words, ...Array.from(nameWords, (word) => `>${word}`)];
  return { item, title: steps.at(-1) ?? "", nameWords, words, keys };
}

/** From 0 for no common word to 1 for the same words. */
function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return a.size + b.size === 0 ? 1 : (2 * shared) / (a.size + b.size);
}

/** How likely one is the other. It is 0 if they are not close. */
function scoreOf(old: Profile<NamedText>, fresh: Profile<NamedText>): number {
  const closeness = overlap(old.words, fresh.words);
  const hasSameTitle = old.title === fresh.title;
  // A value of a word or two has nothing left in common with itself once it changes.
  const isTiny = Math.max(old.words.size, fresh.words.size) <= 3;
  const isClose = closeness > 0.6 || (hasSameTitle && (isTiny || closeness > 0.25));
  if (!isClose) return 0;
  const isSame = old.item.text === fresh.item.text;
  return +hasSameTitle + closeness + +isSame / 10 + overlap(old.nameWords, fresh.nameWords);
}

/** Each new snapshot is compared with no more old ones than this, so the work is linear. */
const MAX_CANDIDATES = 24;
/** Two scores that are nearer than this leave it open which is right. */
const MARGIN = 0.02;

/** The old snapshots that share the rarest words with a new one. */
function candidatesFor<T>({ keys }: Profile<unknown>, byKey: ReadonlyMap<string, T[]>): Set<T> {
  const lists = keys.map((key) => byKey.get(key) ?? []).sort((a, b) => a.length - b.length);
  const candidates = new Set<T>();
  for (const list of lists) {
    if (Math.max(list.length, candidates.size) > MAX_CANDIDATES) break;
    for (const old of list) candidates.add(old);
  }
  return candidates;
}

/**
 * Pairs each new snapshot with the old one that it is closest to, if that is closest to it too, and
 * neither has a rival that is about as close. Where it is in doubt, there is no pair.
 */
export function pairClose<Old extends NamedText, New extends NamedText>(
  olds: readonly Old[],
  news: readonly New[],
): [Old, New][] {
  const pairs: [Old, New][] = [];
  if (olds.length === 0 || news.length === 0) return pairs;
  const [leftOld, leftNew] = [new Set(olds.map(profileOf)), new Set(news.map(profileOf))];
  // A rival that has found its own pair is no rival in the next pass.
  for (let pass = 0; pass < 3; pass++) {
    const byKey = new Map<string, Profile<Old>[]>();
    for (const old of leftOld) for (const key of old.keys) addTo(byKey, key, old);
    const offers = [...leftNew].flatMap((fresh) =>
      Array.from(candidatesFor(fresh, byKey), (old) => ({
        old,
        fresh,
        score: scoreOf(old, fresh),
      })),
    );
    const scores = new Map<unknown, number[]>();
    for (const { old, fresh, score } of offers)
      for (const side of [old, fresh]) addTo(scores, side, score);
    for (const list of scores.values()) list.sort((a, b) => b - a);
    for (const { old, fresh, score } of offers) {
      const isClearBest = (side: unknown): boolean => score > (scores.get(side)?.[1] ?? 0) + MARGIN;
      if (!isClearBest(old) || !isClearBest(fresh)) continue;
      pairs.push([old.item, fresh.item]);
      leftOld.delete(old);
      leftNew.delete(fresh);
    }
  }
  return pairs;
}
