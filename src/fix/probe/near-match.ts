// Finds what has become of a text that `toContain` or `toMatch` looks for. The new text must check
// about as much as the old, so it is never cut down to whatever happens to be there.
import { wordsOf } from "../../core/compare/words.js";
import { leave } from "./plain-tree.js";

/** The search takes the product of the two numbers of words. */
const MAX_STEPS = 5_000_000;

/** A changed word costs less than a lost one, so that a place is as long as the old text if it can be. */
const COST = { added: 2, changed: 3, lost: 4 };

/** The share of an old text's letters that must stay. It takes more if words have also come or gone. */
const KEPT = { least: 0.4, ifReshaped: 0.6 };

/** A second place that costs up to this many times the best one makes the choice a guess. */
const RIVAL = 3;

/** Some words of the value, up to `end`, as a version of the old text's words so far. */
interface Place {
  readonly start: number;
  readonly end: number;
  readonly cost: number;
  /** How many letters have stayed. */
  readonly kept: number;
  readonly isReshaped?: boolean;
}

const NOWHERE: Place = { start: 0, end: 0, cost: Infinity, kept: 0 };

const lettersIn = (text: string): number => text.replace(/[^\p{L}\p{N}]/gu, "").length;

/**
 * For each word of `gots`, the cheapest place that ends there. This is an edit distance whose start is
 * free, in which the first and the last word of `wants` may not be lost. Only a word of letters may
 * change into another, so a text that ends with a bracket still does.
 */
function placesOf(wants: readonly string[], gots: readonly string[]): Place[] {
  const hasLetters = gots.map((word) => lettersIn(word) > 0);
  let row = [...gots, ""].map((_, end): Place => ({ start: end, end, cost: 0, kept: 0 }));
  for (const [i, word] of wants.entries()) {
    const [above, letters] = [row, lettersIn(word)];
    const isLast = i === wants.length - 1;
    row = [NOWHERE];
    for (let end = 1; end <= gots.length; end++) {
      let best = NOWHERE;
      const offer = (from: Place, price: number, gain = 0): void => {
        if (from.cost + price >= best.cost) return;
        const isReshaped = from.isReshaped || price === COST.added || price === COST.lost;
        best = {
          start: from.start,
          end,
          cost: from.cost + price,
          kept: from.kept + gain,
          isReshaped,
        };
      };
      if (gots[end - 1] === word) offer(above[end - 1], 0, letters);
      else if (letters > 0 && hasLetters[end - 1]) offer(above[end - 1], COST.changed);
      if (!isLast) offer(row[end - 1], COST.added);
      if (!isLast && i > 0) offer(above[end], COST.lost);
      row.push(best);
    }
  }
  return row.filter((place) => place !== NOWHERE);
}

/** How many letters of `wants` are in words that `gots` has too. */
function sharedLetters(wants: readonly string[], gots: readonly string[]): number {
  const found = new Set(gots);
  return lettersIn(wants.filter((word) => found.has(word)).join(""));
}

/**
 * The one part of `got` that is nearly `want`, or else all of `got` if that is.
 *
 * @example
 * nearMatch("total: 5", "3 items, total: 7 euros"); // "total: 7"
 * nearMatch("audio/ogg; rate=8000", "audio/ogg"); // "audio/ogg", since there is no more to check
 * @param otherwise The answer if nothing is near.
 * @throws NoEdit if there is no answer, or more than one.
 */
export function nearMatch(want: string, got: string, otherwise?: string): string {
  const [wants, gots] = [wordsOf(want), wordsOf(got)];
  if (wants.length * gots.length > MAX_STEPS)
    leave("The value is too long to search for a text like this one.");
  const letters = Math.max(1, lettersIn(want));
  const textOf = ({ start, end }: Place): string => gots.slice(start, end).join("");
  const isMuchLonger = (text: string, kept: number): boolean =>
    kept < KEPT.least * lettersIn(text) || (text.includes("\n") && !want.includes("\n"));
  const isNear = (place: Place): boolean => {
    if (!place.isReshaped) return place.kept >= KEPT.least * letters;
    if (place.kept < KEPT.ifReshaped * letters) return false;
    return !isMuchLonger(textOf(place), place.kept) && !want.includes(textOf(place));
  };
  const [best, ...others] = placesOf(wants, gots)
    .filter(isNear)
    .sort((a, b) => a.cost - b.cost);
  const isRival = ({ start, end, cost }: Place): boolean =>
    cost <= RIVAL * best.cost && (start >= best.end || end <= best.start);
  if (others.some(isRival))
    leave("The value nearly has this text in several places, and it is not plain which is meant.");
  if (best) return textOf(best);
  const shared = sharedLetters(wants, gots);
  const isMostlyOld = shared >= KEPT.ifReshaped * lettersIn(got) && !isMuchLonger(got, shared);
  if (shared >= KEPT.least * letters && isMostlyOld) return got;
  return otherwise || leave("No part of the value is much like this text.");
}
