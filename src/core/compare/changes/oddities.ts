// Finds the changes that stand apart from their kin: those with a trait that few have, where the others agree.
import { addTo } from "../../base/collect.js";
import { isOfForm, type Trait } from "./form.js";
import { totalOf, type Case } from "./kinship.js";

export interface TraitedCase extends Case {
  readonly traits: readonly Trait[];
}

/** The text of a trait for a part that a value lacks. */
export const MISSING = "missing";

/** Traits in one slot are answers to one question, such as what sort of value is at `.total`. */
export const slotOf = ({ part, aspect }: Trait): string => `${part}\0${aspect}`;

/** The cases that have one trait. */
interface Tally {
  readonly trait: Trait;
  readonly holders: TraitedCase[];
  count: number;
  /** For a size: the least and the greatest number of that size. */
  range?: [low: number, high: number];
}

/** For each slot, a tally of each trait in it. */
function talliesOf(cases: readonly TraitedCase[]): Tally[][] {
  const slots = new Map<string, Map<string, Tally>>();
  for (const one of cases) {
    for (const trait of one.traits) {
      const [slot, { text, amount }] = [slotOf(trait), trait];
      const tallies = slots.get(slot) ?? slots.set(slot, new Map()).get(slot)!;
      const tally = tallies.get(text) ?? { trait, holders: [], count: 0 };
      tallies.set(text, tally);
      if (amount) {
        const [low, high] = tally.range ?? [amount, amount];
        tally.range = [Math.min(low, amount), Math.max(high, amount)];
      }
      if (tally.holders.at(-1) === one) continue;
      tally.holders.push(one);
      tally.count += one.count;
    }
  }
  return Array.from(slots.values(), (tallies) => [...tallies.values()]);
}

/** A key that few have is as odd as one that few lack, so those that lack a part get a tally too. */
function withMissing(tallies: Tally[], cases: readonly TraitedCase[], total: number): Tally[] {
  const [{ trait }] = tallies;
  if (trait.aspect !== "sort" || trait.part.endsWith("[]")) return tallies;
  const holders = new Set(tallies.flatMap((tally) => tally.holders));
  const count = total - totalOf([...holders]);
  // Where most lack the part they are not odd, and need not be listed.
  const others = count * 2 < total ? cases.filter((one) => !holders.has(one)) : [];
  return count > 0
    ? [...tallies, { trait: { ...trait, text: MISSING }, holders: others, count }]
    : tallies;
}

/** The commonest trait of a slot is at least this many times as common as a rare one. */
const RARITY = 8;
/** A detail that has more usual values than this has no rule to break. */
const MAX_USUAL_VALUES = 8;

/** More rare traits than this are the long tail of varied data. */
const maxRare = (total: number): number => Math.max(3, total / 100);

function rareAmong(tallies: readonly Tally[], total: number): Tally[] {
  const [{ trait }] = tallies;
  const commonest = tallies.reduce((most, { count }) => Math.max(most, count), 0);
  const singles = tallies.filter(({ count }) => count === 1);
  // Among a few changes, a value or a form is rare if it alone does not recur.
  const isTelling = isOfForm(trait) || (trait.aspect === "value" && tallies.length <= 3);
  if (isTelling && singles.length === 1 && commonest > 1 && commonest < RARITY) return singles;
  const rare = tallies.filter(({ count }) => count * RARITY <= commonest);
  const isRegular =
    rare.length <= maxRare(total) &&
    (isOfForm(trait) || tallies.length - rare.length <= MAX_USUAL_VALUES);
  return isRegular ? rare : [];
}

/**
 * The sizes that a gap parts from the commonest. Among the numbers from 8 to 200 few have one digit, and
 * yet they are not odd. A few that are larger than all others need a smaller gap, since no run of
 * ordinary numbers thins out towards its top as it does towards zero.
 */
function beyondGap(tallies: readonly Tally[], rare: readonly Tally[]): Tally[] {
  const sizes = tallies.filter(({ range }) => range).sort((a, b) => a.range![0] - b.range![0]);
  const main = sizes.indexOf(sizes.reduce((a, b) => (b.count > a.count ? b : a)));
  const hasGapBelow = (i: number): boolean => {
    const ratio = Math.abs(Math.log(sizes[i].range![0] / sizes[i - 1].range![1]));
    return !(ratio < Math.log(i > main && rare.includes(sizes[i]) ? 2 : 6));
  };
  let [first, last] = [main, main];
  while (first > 0 && !hasGapBelow(first)) first--;
  while (last + 1 < sizes.length && !hasGapBelow(last + 1)) last++;
  return tallies.filter((tally) => !sizes.slice(first, last + 1).includes(tally));
}

/** For each case that has any: the traits that set it apart. */
export function findOddities(cases: readonly TraitedCase[]): Map<TraitedCase, Trait[]> {
  const oddities = new Map<TraitedCase, Trait[]>();
  const total = totalOf(cases);
  const slots = cases.length > 1 ? talliesOf(cases) : [];
  const isOfRarePart = (slot: Tally[]): boolean =>
    slot[0].trait.aspect === "sort" && slot.reduce((sum, { count }) => sum + count, 0) * 2 < total;
  // Where many values have keys of their own, those keys are data, as in a count of words.
  const withOwnKeys = new Set(
    slots
      .filter(isOfRarePart)
      .flatMap((slot) =>
        slot.flatMap(({ holders, count }) => (count * RARITY <= total ? holders : [])),
      ),
  );
  const hasDataAsKeys = withOwnKeys.size > maxRare(total);
  for (const slot of slots) {
    if (hasDataAsKeys && isOfRarePart(slot)) continue;
    const tallies = withMissing(slot, cases, total);
    let odd = rareAmong(tallies, total);
    if (tallies.some(({ range }) => range)) {
      // A number of another order of size stands apart however many there are. Other sizes must be rare too.
      const isNumber = tallies[0].trait.aspect === "detail size of number";
      odd = beyondGap(tallies, odd).filter((tally) => isNumber || odd.includes(tally));
    }
    for (const { holders, trait } of odd) for (const one of holders) addTo(oddities, one, trait);
  }
  return oddities;
}
