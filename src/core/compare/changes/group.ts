// Sorts changes into groups, each of which a person can judge by one of its members. The unit is the change:
// it makes no difference whether a hundred of them are in one snapshot or in a hundred.
//
//   1. kinship.ts finds the changes that are one: `+ role: "user"`, `+ role: "admin"`, `+ role: 7`.
//   2. Each form gets a group of its own, so the 7 leaves. Varied data has too many forms for that, and
//      there only the rare ones leave.
//   3. Where nearly all members agree in a detail, the others leave: the one "admin" among twenty "user".
import { addTo, groupBy } from "../../base/collect.js";
import { withoutIds, type ChangeDescription } from "./description.js";
import { isOfForm, routeOf, traitsOf, type Trait } from "./form.js";
import { findOddities, MISSING, slotOf, type TraitedCase } from "./oddities.js";
import { kinsOf, sortByKin, totalOf, type Case, type Kin } from "./kinship.js";

export interface ChangedSnapshot {
  readonly changes: readonly ChangeDescription[];
  /** Why its changes must not share a group, or an id, with those of other snapshots. */
  readonly apart?: string;
}

export interface ChangeGroup<T extends ChangedSnapshot = ChangedSnapshot> {
  /** Six hex digits. They follow from what all its members have in common, and from nothing else. */
  readonly id: string;
  /** The change at its first place. */
  readonly example: ChangeDescription;
  /** In the order of the snapshots. One snapshot may have many. */
  readonly places: readonly { readonly snapshot: T; readonly change: ChangeDescription }[];
  readonly snapshots: readonly T[];
  readonly basis: Kin["basis"];
  /** If it was split from a larger group: the traits that set it apart. */
  readonly oddities: readonly Trait[];
  /** It is like a much larger group, which does not vouch for it. */
  readonly standsApart: boolean;
}

/** FNV-1a, folded to 24 bits. */
function idOf(name: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return (((hash >>> 24) ^ hash) & 0xffffff).toString(16).padStart(6, "0");
}

const nameOf = (trait: Trait): string => `${slotOf(trait)}\0${trait.text}`;

const formOf = (traits: readonly Trait[]): string =>
  [...new Set(traits.filter(isOfForm).map(nameOf))].sort().join("\n");

function caseOf(change: ChangeDescription, { apart = "" }: ChangedSnapshot): Case {
  const { action, unit, edit, spot } = change;
  // The route leaves out the digits of a key, but `line2` among `line1` is still another change.
  const key = spot.key === withoutIds(spot.key) ? "" : spot.key;
  const identity = [apart, action, unit, routeOf(change), key, spot.indentation, edit].join("\0");
  return { change, identity, apart, count: 0 };
}

/** Up to this many forms of one change get a line each. */
const MAX_FORMS = 4;

/** The members of a future group, and the text that its id is made from. */
interface Part {
  readonly name: string;
  readonly members: readonly TraitedCase[];
  readonly oddities: readonly Trait[];
}

function splitKin(kin: Kin, cases: readonly Case[]): Part[] {
  const members = cases.map((one) => ({
    ...one,
    traits: cases.length > 1 ? traitsOf(one.change, kin.basis === "place") : [],
  }));
  const forms = groupBy(members, ({ traits }) => formOf(traits));
  const alike = forms.size <= MAX_FORMS ? forms : new Map([["", members]]);
  return [...alike].flatMap(([form, some]) => {
    const oddities = findOddities(some);
    const byOddities = groupBy(some, (one) => oddities.get(one)?.map(nameOf).sort().join() ?? "");
    return Array.from(byOddities, ([odd, same]) => ({
      name: same.length === 1 ? same[0].identity : `${kin.name}\n${form}${odd}`,
      members: same,
      oddities: oddities.get(same[0]) ?? [],
    }));
  });
}

/** The traits in which the form of one member differs from that of another. */
function contrast({ traits }: TraitedCase, other: TraitedCase): Trait[] {
  const names = new Set(other.traits.map(nameOf));
  const slots = new Set(traits.map(slotOf));
  return [
    ...traits.filter((trait) => !names.has(nameOf(trait))),
    ...other.traits
      .filter((trait) => !slots.has(slotOf(trait)))
      .map((trait) => ({ ...trait, text: MISSING })),
  ].filter(isOfForm);
}

export const largestFirst = (a: ChangeGroup, b: ChangeGroup): number =>
  b.places.length - a.places.length;

/** Every change is in exactly one group. The largest comes first. */
export function groupChanges<T extends ChangedSnapshot>(snapshots: readonly T[]): ChangeGroup<T>[] {
  const cases = new Map<string, Case>();
  const places = snapshots.flatMap((snapshot) =>
    snapshot.changes.map((change) => {
      const fresh = caseOf(change, snapshot);
      const { identity } = fresh;
      const one = cases.get(identity) ?? fresh;
      cases.set(identity, one);
      one.count++;
      return { snapshot, change, identity };
    }),
  );
  type Heading = Pick<ChangeGroup, "id" | "basis" | "oddities" | "standsApart">;
  const headings = new Map<string, Heading>();
  for (const { kin, cases: akin } of sortByKin([...cases.values()])) {
    const parts = splitKin(kin, akin).map((part) => ({ ...part, size: totalOf(part.members) }));
    const main = parts.reduce((a, b) => (b.size > a.size ? b : a));
    for (const { name, members, oddities, size } of parts) {
      const heading = {
        id: idOf(name),
        basis: kin.basis,
        oddities: oddities.length > 0 ? oddities : contrast(members[0], main.members[0]),
        standsApart: oddities.length > 0 || size * 4 <= main.size,
      };
      for (const { identity } of members) headings.set(identity, heading);
    }
  }
  return Array.from(
    groupBy(places, ({ identity }) => headings.get(identity)!),
    ([heading, own]) => ({
      ...heading,
      example: own[0].change,
      places: own,
      snapshots: [...new Set(own.map(({ snapshot }) => snapshot))],
    }),
  ).sort(largestFirst);
}

/** The ids of the wider groups that a change would be in, if more changes were like it. */
function widerIdsOf(one: Case): string[] {
  const kins = [...kinsOf(one, false), ...kinsOf(one, true)].filter((kin) => kin !== undefined);
  return kins.flatMap(({ name, basis }) =>
    ["", formOf(traitsOf(one.change, basis === "place"))].map((form) => idOf(`${name}\n${form}`)),
  );
}

/**
 * The changes that some ids name. The id of a group names its members and no others.
 *
 * A run with other filters has other groups: one test alone gives `+ id: 7`, where all give `+ id` with any
 * number. So an id that no group has here names the changes that fit it, but never one that stands apart.
 */
export function namedChanges(
  groups: readonly ChangeGroup[],
  ids: readonly string[],
): { named: Set<ChangeDescription>; unknown: string[] } {
  const named = new Set<ChangeDescription>();
  const present = new Set(groups.map(({ id }) => id));
  const absent = ids.filter((id) => !present.has(id));
  const unknown = new Set(absent);
  for (const { id, places, standsApart } of groups) {
    for (const { change, snapshot } of places) {
      if (ids.includes(id)) named.add(change);
      if (absent.length === 0) continue;
      const one = caseOf(change, snapshot);
      const own = [idOf(one.identity), ...(standsApart ? [] : widerIdsOf(one))];
      for (const fitting of absent.filter((given) => own.includes(given))) {
        named.add(change);
        unknown.delete(fitting);
      }
    }
  }
  return { named, unknown: [...unknown] };
}

/**
 * Sorts snapshots by the groups that their changes are in, for a review to ask once about each set. The set
 * with most snapshots comes first. A snapshot with no changes, such as a new one, is a set by itself. The
 * groups of a set list only its own places.
 */
export function groupBySameChanges<T extends ChangedSnapshot>(
  snapshots: readonly T[],
): { snapshots: T[]; groups: ChangeGroup<T>[] }[] {
  const all = groupChanges(snapshots);
  const indexesOf = new Map<T, number[]>();
  all.forEach((group, i) => group.snapshots.forEach((one) => addTo(indexesOf, one, i)));
  const sets = [...groupBy(snapshots, (one) => indexesOf.get(one)?.join() ?? one).values()].map(
    (same) => ({ snapshots: same, groups: [] as ChangeGroup<T>[] }),
  );
  const setOf = new Map(sets.flatMap((set) => set.snapshots.map((one) => [one, set])));
  for (const group of all) {
    for (const [set, places] of groupBy(group.places, ({ snapshot }) => setOf.get(snapshot)!))
      set.groups.push({ ...group, example: places[0].change, places, snapshots: set.snapshots });
  }
  return sets.sort((a, b) => b.snapshots.length - a.snapshots.length);
}
