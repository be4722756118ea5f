// Links inside collections whose order does not count. There, the first pairing that fits may make
// a link that fails later, though another pairing would pass:
//
//   want  { ids: anyOrder([uuid 1, uuid 2]), owner: uuid 1 }
//   got   { ids: [A, B], owner: B }
//
// This file only proposes links. An ordinary walk checks them, so it cannot cause a false pass.
import { toJson } from "../../../platform/json.js";
import type { Sequences } from "../align.js";
import type { Link, Links, LinkSearch } from "./links.js";

/** How many pairs of items the search may try in all. Past that, the values count as different. */
const MAX_ATTEMPTS = 300_000;
const MAX_WALKS = 300;

/**
 * Takes the place of pairing a collection while the search runs. An item whose possible partners all
 * give the same links gets those links. Of the other items, the one with the fewest choices is noted.
 *
 * @param isEqual Compares two items, and keeps the links that it makes.
 * @returns `false` if some item has no partner at all.
 */
export function deduceLinks(
  links: Links,
  { wants, gots }: Sequences,
  isEqual: (want: number, got: number) => boolean,
): boolean {
  const search = links.search as LinkSearch;
  for (const want of wants) {
    if ((search.attemptsLeft -= gots.length) < 0) return false;
    const { choices: noted } = search;
    const choices = new Map<string, Link[]>();
    const partners = gots.filter((got) => {
      const { size } = links;
      const isPartner = isEqual(want, got);
      const made = links.rollBack(size);
      if (isPartner) choices.set(toJson(made.map(({ link, text }) => [link, text])), made);
      return isPartner;
    });
    // What a collection inside a mere candidate has noted does not hold.
    search.choices = noted;
    if (choices.size === 0) return false;
    if (choices.size === 1) isEqual(want, partners[0]);
    else if (!noted || choices.size < noted.length) search.choices = [...choices.values()];
  }
  return true;
}

/**
 * Looks for links under which two values are equal, and leaves them in `links` if there are any.
 * It makes all links that are certain, then tries each choice for one item that is still open.
 *
 * @param walk Compares the whole values for a verdict, with `links` as they are.
 */
export function searchLinks(links: Links, walk: () => boolean): boolean {
  const search: LinkSearch = { attemptsLeft: MAX_ATTEMPTS, isDeducing: false };
  let walksLeft = MAX_WALKS;

  function solve(): boolean {
    search.isDeducing = true;
    for (let size = -1; size < links.size;) {
      size = links.size;
      search.choices = undefined;
      if (--walksLeft < 0 || !walk()) return false;
    }
    search.isDeducing = false;
    const { size } = links;
    // With no further choice, the first pairing that fits is often right by now.
    return [[], ...(search.choices ?? [])].some((choice) => {
      links.rollBack(size);
      links.restore(choice);
      return choice.length === 0 ? walk() : solve();
    });
  }

  if (walk()) return true;
  links.rollBack(0);
  if (!links.hasGuessed) return false;
  links.search = search;
  const isSolved = solve();
  links.search = undefined;
  if (!isSolved) links.rollBack(0);
  return isSolved;
}
