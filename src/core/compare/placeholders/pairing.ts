// How links take part in pairing. A pair that is only tried must leave no link behind, and so a pair
// that is chosen must be compared once more, to make its links.
import type { Sequences } from "../align.js";
import { tryPairing, type WalkContext } from "../context.js";
import { matchUnordered } from "../unordered.js";
import { deduceLinks, guessLinks } from "./link-search.js";

/** Compares a part of `want` with a part of `got`, by their indexes, and keeps the links that it makes. */
export type PartsEqual = (verdictOnly: WalkContext, want: number, got: number) => boolean;

/** Tries a pair, and takes back its links even if it is equal. */
export function probePair(
  context: WalkContext,
  isEqual: PartsEqual,
  i: number,
  j: number,
): boolean {
  const { links } = context;
  const { size } = links;
  const verdict = tryPairing(context, (verdictOnly) => isEqual(verdictOnly, i, j));
  if (links.size > size) links.rollBack(size);
  return verdict;
}

/** Whether each part of `want` has an equal partner in `got`, in any order. `got` may have more parts. */
export function eachHasPartner(
  context: WalkContext,
  parts: Sequences,
  isEqual: PartsEqual,
): boolean {
  const { links } = context;
  const confirm = (i: number, j: number): boolean =>
    tryPairing(context, (verdictOnly) => isEqual(verdictOnly, i, j));
  const makes = links.search?.makes;
  if (makes === "likely") return guessLinks(parts, confirm);
  if (makes === "certain") return deduceLinks(links, parts, confirm);
  const wantOf = matchUnordered(parts, parts.wants.length === parts.gots.length ? "all" : "most");
  links.hasGuessed ||= links.isUsed;
  return (
    wantOf.size === parts.wants.length &&
    (!links.isUsed || makes === "none" || [...wantOf].every(([j, i]) => confirm(i, j)))
  );
}
