// Links inside collections whose order does not count. There, the first pairing that fits may make
// a link that fails later, though another pairing would pass:
//
//   want  { ids: anyOrder([uuid 1, uuid 2]), owner: uuid 1 }
//   got   { ids: [A, B], owner: B }
//
// The search makes the links of the ordered parts first, and tries the likely ones for the rest. If those
// fail, it makes the links that are certain, and tries each choice that is left. It only proposes links.
// An ordinary walk checks them, so it cannot cause a false pass.
import { toJson } from "../../../platform/json.js";
import { groupBy } from "../../base/collect.js";
import { PrintError } from "../../value/path.js";
import type { Sequences } from "../align.js";
import type { Link, Links, LinkSearch } from "./links.js";

/** How many pairs of items the search may try in all, and how often it may go over the values. */
const MAX_ATTEMPTS = 1_000_000;
const MAX_WALKS = 300;

const TOO_MANY_CHOICES =
  "leaves too many choices for its numbered placeholders inside collections in any order, so it is not known whether it matches. Sort those collections before the assertion, or take the numbers out of the placeholders in them.";

/** Links the items that their steady parts tell apart. That takes one try for each, but may be wrong. */
export function guessLinks(
  { wants, gots, fingerprint }: Sequences,
  isEqual: (want: number, got: number) => boolean,
): true {
  const gotsByPrint = groupBy(gots, (got) => fingerprint("got", got));
  for (const [print, alike] of groupBy(wants, (want) => fingerprint("want", want))) {
    const partners = gotsByPrint.get(print);
    if (alike.length === 1 && partners?.length === 1) isEqual(alike[0], partners[0]);
  }
  return true;
}

const idOf = ({ kind, link }: Link): string => `${kind} ${link}`;

/** Notes the texts that each link of one item may stand for, given the sets of links that the item could make. */
function narrowCandidates({ candidates }: LinkSearch, choices: readonly Link[][]): void {
  for (const [id, links] of groupBy(choices.flat(), idOf)) {
    // A link that some choice does not make may still stand for anything.
    if (links.length < choices.length) continue;
    const known = candidates.get(id);
    const texts = links.map(({ kind, text }) => `${kind} ${text}`);
    candidates.set(id, new Set(known ? texts.filter((text) => known.has(text)) : texts));
  }
}

/** Each link needs a text of its own. This spares trying every order of ids that look alike, if one is missing. */
function hasEnoughTexts({ candidates }: LinkSearch): boolean {
  const all = new Set<string>();
  for (const texts of candidates.values()) for (const text of texts) all.add(text);
  return all.size >= candidates.size;
}

/**
 * Takes the place of pairing a collection while the search runs. An item whose possible partners all
 * give the same links gets those links. Of the other items, the one with the fewest choices is noted.
 *
 * @param isEqual Compares two items, and keeps the links that it makes.
 * @returns `false` if some item has no partner at all, or no attempts are left.
 */
export function deduceLinks(
  links: Links,
  { wants, gots }: Sequences,
  isEqual: (want: number, got: number) => boolean,
): boolean {
  const search = links.search as LinkSearch;
  for (const want of wants) {
    if ((search.attemptsLeft -= gots.length) < 0) return false;
    // Discard what nested collections record during the trials.
    const { choices: noted, candidates } = search;
    search.candidates = new Map();
    const choices = new Map<string, Link[]>();
    const partners = gots.filter((got) => {
      const { size } = links;
      const isPartner = isEqual(want, got);
      const made = links.rollBack(size);
      if (isPartner) choices.set(toJson(made.map(({ link, text }) => [link, text])), made);
      return isPartner;
    });
    Object.assign(search, { choices: noted, candidates });
    if (choices.size === 0) return false;
    narrowCandidates(search, [...choices.values()]);
    if (choices.size === 1) isEqual(want, partners[0]);
    else if (!noted || choices.size < noted.length) search.choices = [...choices.values()];
  }
  return true;
}

/** Runs a walk that makes only some of the links inside collections in any order. */
function walkMaking(
  makes: LinkSearch["makes"],
  links: Links,
  walk: () => boolean,
  attemptsLeft = 0,
): LinkSearch & { isPossible: boolean } {
  const search = (links.search = { makes, attemptsLeft, candidates: new Map() });
  const isPossible = walk();
  links.search = undefined;
  return { ...search, isPossible };
}

/**
 * Looks for links under which two values are equal, and leaves them in `links` if there are any.
 *
 * @param walk Compares the whole values for a verdict, with `links` as they are.
 * @throws PrintError if the search ends with no answer.
 */
export function searchLinks(links: Links, walk: () => boolean): boolean {
  let [walksLeft, attemptsLeft] = [MAX_WALKS, MAX_ATTEMPTS];

  function guess(): boolean {
    const { size } = links;
    walkMaking("likely", links, walk);
    if (links.size > size && walk()) return true;
    links.rollBack(size);
    return false;
  }

  function solve(): boolean {
    const { size, tried } = links;
    // Given the links so far, the first pairing that fits is often right.
    if (walk()) return true;
    // The walk has failed without trying a new link, so no choice would help.
    if (links.tried === tried) return false;
    links.rollBack(size);
    const search = walkMaking("certain", links, walk, attemptsLeft);
    ({ attemptsLeft } = search);
    if (--walksLeft < 0 || attemptsLeft < 0) throw new PrintError([], TOO_MANY_CHOICES);
    if (!search.isPossible || !hasEnoughTexts(search)) return false;
    if (links.size > size) return solve();
    return (search.choices ?? []).some((choice) => {
      links.rollBack(size);
      links.restore(choice);
      return solve();
    });
  }

  if (walk()) return true;
  links.rollBack(0);
  if (!links.hasGuessed) return false;
  const isSolved = walkMaking("none", links, walk).isPossible && (guess() || solve());
  if (!isSolved) links.rollBack(0);
  return isSolved;
}

/**
 * For values that differ: makes the links of the ordered parts, and the likely ones of the rest. The
 * report then blames what has changed, and not the first pairing that happened to fit.
 *
 * @param walk Goes over the whole values, past their differences.
 */
export function makeLikelyLinks(links: Links, walk: () => boolean): void {
  walkMaking("none", links, walk);
  walkMaking("likely", links, walk);
  links.strays.length = 0;
}
