// The first step of grouping: finds the changes that have different values and are yet one change, as when
// all prices rise by a tenth. Without it, such a change would be hundreds of rare ones, and hide the one that
// matters. group.ts then takes out what stands apart.
import { groupBy } from "../../base/collect.js";
import { withoutIds, type ChangeDescription } from "./description.js";
import { alarmsOf, rulesOf } from "./form.js";

/** Changes that agree in all that grouping goes by. They always end in one group. */
export interface Case {
  readonly change: ChangeDescription;
  /** The same text for these changes, and for no others. */
  readonly identity: string;
  /** The `apart` of their snapshots. */
  readonly apart: string;
  count: number;
}

/** What makes some cases one change. */
export interface Kin {
  readonly name: string;
  /** The same edit, one rule for the new values, or only the same place. */
  readonly basis: "edit" | "rule" | "place";
}

const isText = ({ unit }: ChangeDescription): boolean => unit === "words" || unit === "lines";

/** What two changes must share to be akin at all. Words are the same change under any key. */
function familyOf({ change, apart }: Case, key = withoutIds(change.spot.key)): string {
  const { action, unit } = change;
  return [apart, action, unit, isText(change) ? "" : key, ...alarmsOf(change)].join("\0");
}

/** The word that names a place in a text: the one before the change, or the first of a new line. */
function labelOf({ unit, around, got, want }: ChangeDescription): string {
  const words = (unit === "lines" ? (got ?? want) : around?.[0])?.match(/\p{L}+/gu);
  return (unit === "lines" ? words?.[0] : words?.at(-1)) ?? "";
}

/** The places that a change shares with others, the narrowest first. */
function placesOf(change: ChangeDescription): (string | undefined)[] {
  const { unit, spot, value } = change;
  if (value === undefined) return [];
  if (!isText(change)) return [""];
  // In a table, the word before a number or an id differs from row to row. A short text is known by its key.
  const isNumbered = (unit === "lines" ? /^\P{L}*\d/u : /\d/).test(value as string);
  const isKnown = isNumbered || (spot.key !== "" && !spot.lines);
  return [`${withoutIds(spot.key)} ${labelOf(change)}`, isKnown ? withoutIds(spot.key) : undefined];
}

/** The kins that a change may belong to, by level, the closest first. Its own edit comes last. */
export function kinsOf(one: Case, isInDictionary: boolean): (Kin | undefined)[] {
  const { change } = one;
  const family = familyOf(one, isInDictionary ? `${change.spot.owner}.*` : undefined);
  const kin = (basis: Kin["basis"], trait: string | undefined): Kin | undefined =>
    trait === undefined ? undefined : { basis, name: `${family}\0${basis} ${trait}` };
  const rules = rulesOf(change);
  // Two values under different keys may have changed for different reasons.
  const places = isInDictionary && change.unit !== "key" ? [] : placesOf(change);
  return [
    kin("rule", rules[0]),
    kin("rule", rules[1]),
    kin("place", places[0]),
    kin("place", places[1]),
    kin("edit", change.edit),
  ];
}

export const totalOf = (cases: readonly Case[]): number =>
  cases.reduce((sum, { count }) => sum + count, 0);

/** An object in which more keys than this change, each only now and then, has names or words as its keys. */
const MAX_PROPERTIES = 12;

function casesInDictionaries(cases: readonly Case[]): Set<Case> {
  const keyed = cases.filter(({ change }) => !isText(change));
  const byOwner = groupBy(keyed, ({ change }) => `${change.action} ${change.spot.owner}`);
  return new Set(
    [...byOwner.values()].flatMap((siblings) => {
      const byKey = groupBy(siblings, ({ change }) => withoutIds(change.spot.key));
      const occasional = [...byKey.values()].filter((same) => totalOf(same) <= 3);
      return occasional.length > MAX_PROPERTIES ? occasional.flat() : [];
    }),
  );
}

/** With fewer different edits than this, each keeps a line of its own. A new key is one change at once. */
const minEdits = ({ basis }: Kin, { unit }: ChangeDescription): number =>
  unit === "key" ? 2 : basis === "rule" ? 3 : 7;

/** Sorts cases by their kin. */
export function sortByKin(cases: readonly Case[]): { kin: Kin; cases: Case[] }[] {
  const inDictionaries = casesInDictionaries(cases);
  const all = cases.map((one) => ({ one, kins: kinsOf(one, inDictionaries.has(one)) }));
  // The cases of one edit stay together, wherever they are.
  const edits = [...groupBy(all, ({ kins }) => kins.at(-1)?.name).values()].map((same) => {
    const members = same.map(({ one }) => one);
    return { kins: same[0].kins, members, count: totalOf(members) };
  });
  const left = new Set(edits);
  const sorted: { kin: Kin; cases: Case[] }[] = [];
  for (let level = 0; level < 4; level++) {
    const candidates = [...left].filter(({ kins }) => kins[level]);
    const byFamily = groupBy(candidates, ({ members }) => familyOf(members[0]));
    for (const alike of groupBy(candidates, ({ kins }) => kins[level]?.name).values()) {
      const [{ kins, members }] = alike;
      const kin = kins[level]!;
      const total = alike.reduce((sum, { count }) => sum + count, 0);
      // An edit that is common by itself keeps its line.
      const joining = alike.filter(
        ({ count }) => members[0].change.unit === "key" || count < 3 || count * 4 <= total,
      );
      if (joining.length < minEdits(kin, members[0].change)) continue;
      // Among many random numbers, a few follow one rule by chance.
      const family = byFamily.get(familyOf(members[0])) ?? [];
      if (kin.basis === "rule" && alike.length * 5 < family.length) continue;
      sorted.push({ kin, cases: joining.flatMap((edit) => edit.members) });
      for (const edit of joining) left.delete(edit);
    }
  }
  for (const { kins, members } of left) sorted.push({ kin: kins.at(-1)!, cases: members });
  return sorted;
}
