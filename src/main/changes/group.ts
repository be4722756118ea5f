// Sorts the changes of many snapshots into groups, and picks the groups that a short summary shows.
import { groupBy } from "../../core/base/collect.js";
import type { ChangeDescription } from "./description.js";

/** A snapshot, with its place as a person would name it. */
export interface ChangedSnapshot {
  readonly place: string;
  readonly changes: readonly ChangeDescription[];
}

export interface ChangeGroup {
  /** The first of its changes, which was found in the first of its snapshots. */
  readonly example: ChangeDescription;
  readonly snapshots: ChangedSnapshot[];
  /** How often it occurs, which may be many times in one snapshot. */
  times: number;
  /** Its changes do not all have the example's key. */
  hasOtherKeys: boolean;
  /** They do not all have the example's values, as when a key is added. */
  hasOtherValues: boolean;
  /** How many different changes it holds. That is 1, unless similar ones were merged to save room. */
  readonly changeCount: number;
}

const largestFirst = (a: ChangeGroup, b: ChangeGroup): number =>
  b.snapshots.length - a.snapshots.length || b.times - a.times;

/** One group for each different change. The largest comes first. */
export function groupChanges(snapshots: readonly ChangedSnapshot[]): ChangeGroup[] {
  const groups = new Map<string, ChangeGroup>();
  for (const snapshot of snapshots) {
    for (const change of snapshot.changes) {
      const group = groups.get(change.id) ?? {
        example: change,
        snapshots: [],
        times: 0,
        hasOtherKeys: false,
        hasOtherValues: false,
        changeCount: 1,
      };
      groups.set(change.id, group);
      if (group.snapshots.at(-1) !== snapshot) group.snapshots.push(snapshot);
      group.times++;
      const { key, want, got } = group.example;
      group.hasOtherKeys ||= change.key !== key;
      group.hasOtherValues ||= change.want !== want || change.got !== got;
    }
  }
  return [...groups.values()].sort(largestFirst);
}

/** The two sides as numbers, also where they are digits in a text. Otherwise `NaN`. */
const numbersOf = ({ want, got }: ChangeDescription): number[] =>
  [want, got].map((source) => Number(/^"?(-?\d+(?:\.\d+)?)"?$/.exec(source ?? "")?.[1]));

/** What sort of value some source text is. Each value that usually means a bug is a sort of its own. */
function sortOf(source: string | undefined): string | undefined {
  if (
    source === undefined ||
    /^(?:"?(?:-?0|null|undefined|NaN|true|false)"?|""|\[]|{})$/.test(source)
  )
    return source;
  return /^"?-?[\d.]+"?$/.test(source) ? "number" : /^[\w .]+\(|^./.exec(source)?.[0];
}

/**
 * A new key is one change whatever its values. This finds the place where its value is of another sort than
 * nearly everywhere else, such as the one `NaN` among numbers.
 */
export function findOddValue(group: ChangeGroup): { value: string; place: string } | undefined {
  const { example, hasOtherValues, snapshots } = group;
  if (example.action !== "add" || !hasOtherValues) return undefined;
  const values = snapshots.flatMap(({ place, changes }) =>
    changes.filter(({ id }) => id === example.id).map(({ got = "" }) => ({ value: got, place })),
  );
  const rare = [...groupBy(values, ({ value }) => sortOf(value)).values()]
    .filter(({ length }) => length * 10 <= values.length)
    .sort((a, b) => a.length - b.length)
    .map(([first]) => first);
  return rare.find(({ value }) => /^"?(?:NaN|undefined|null)"?$/.test(value)) ?? rare[0];
}

const ifFinite = (number: number, ...rest: unknown[]): unknown[] | undefined =>
  Number.isFinite(number) ? [number.toPrecision(6), ...rest] : undefined;

/**
 * The ways in which different changes can be similar, from the closest to the loosest. Each gives what
 * similar changes have in common. If all prices rise by 10 and one drops, the first leaves that one out.
 */
const SIMILARITIES: ((change: ChangeDescription) => unknown[] | undefined)[] = [
  (change) => ifFinite(numbersOf(change)[1] - numbersOf(change)[0], change.key),
  (change) => ifFinite(numbersOf(change)[1] / numbersOf(change)[0] || NaN, change.key),
  ({ key, want, got }) => (want?.toLowerCase() === got?.toLowerCase() ? ["case", key] : undefined),
  ({ action, want, got }) => [action, want, got],
  ({ action, key, want, got, around }) => [
    action,
    key,
    sortOf(want),
    sortOf(got),
    wordBefore(around),
  ],
  ({ action, key, want, got }) => [action, key, sortOf(want), sortOf(got)],
];

const wordBefore = (around: ChangeDescription["around"]): string | undefined =>
  around?.[0].match(/\p{L}+/gu)?.at(-1);

const MIN_SIMILAR = 5;

function merge(groups: readonly ChangeGroup[]): ChangeGroup {
  const sum = (count: (group: ChangeGroup) => number): number =>
    groups.reduce((total, group) => total + count(group), 0);
  const { example } = groups[0];
  return {
    example,
    snapshots: [...new Set(groups.flatMap(({ snapshots }) => snapshots))],
    times: sum(({ times }) => times),
    hasOtherKeys: groups.some((group) => group.hasOtherKeys || group.example.key !== example.key),
    hasOtherValues: false,
    changeCount: sum(({ changeCount }) => changeCount),
  };
}

/**
 * Merges similar groups until at most `limit` are left, if that can be done. Without this, an id that
 * differs in every snapshot would give hundreds of rare changes, and hide the one that matters.
 */
function mergeSimilar(all: readonly ChangeGroup[], limit: number): readonly ChangeGroup[] {
  let groups = all;
  for (const inCommon of SIMILARITIES) {
    if (groups.length <= limit) break;
    const families = groupBy(groups, (group) => {
      const common = inCommon(group.example);
      return common ? JSON.stringify(common) : group;
    });
    groups = [...families.values()].flatMap((family) => {
      // A change that is common by itself keeps its own line.
      const total = family.reduce((sum, { times }) => sum + times, 0);
      const isCommon = ({ times }: ChangeGroup): boolean => times * 4 > total;
      const rare = family.filter((group) => !isCommon(group));
      return rare.length < MIN_SIMILAR ? family : [...family.filter(isCommon), merge(rare)];
    });
    groups = groups.toSorted(largestFirst);
  }
  return groups;
}

/**
 * At most `limit` groups to show, largest first, and the groups that are left out.
 *
 * A third of the room goes to the largest. The rest goes to the rarest, and first to those in a snapshot
 * that one of the largest also touched: whoever accepts the common change accepts these unseen.
 */
export function pickGroups(
  all: readonly ChangeGroup[],
  limit: number,
): { shown: ChangeGroup[]; leftOut: ChangeGroup[] } {
  const groups = mergeSimilar(all, limit);
  const largest = groups.slice(0, Math.ceil(limit / 3));
  const commonlyChanged = new Set(
    largest.flatMap(({ snapshots }) => (snapshots.length > 1 ? snapshots : [])),
  );
  // One snapshot with a hundred changes of its own must not crowd out the others, so they take turns.
  const turns = new Map<ChangedSnapshot, number>();
  const ranked = groups.slice(largest.length).map((group) => {
    const [first] = group.snapshots;
    const turn = turns.get(first) ?? 0;
    turns.set(first, turn + 1);
    return { group, turn, isHidden: group.snapshots.some((one) => commonlyChanged.has(one)) };
  });
  ranked.sort(
    (a, b) =>
      Number(b.isHidden) - Number(a.isHidden) || a.turn - b.turn || largestFirst(b.group, a.group),
  );
  const rarest = ranked.slice(0, limit - largest.length).map(({ group }) => group);
  const picked = new Set([...largest, ...rarest]);
  return {
    // Among groups of one size, the best ranked comes last, nearest the prompt.
    shown: [...largest, ...rarest.reverse()].sort(largestFirst),
    leftOut: groups.filter((group) => !picked.has(group)),
  };
}

/**
 * Sorts snapshots by their set of changes, for a review to ask once about each set. The largest group
 * comes first. A snapshot with no changes, such as a new one, is a group by itself.
 */
export function groupBySameChanges<T extends Pick<ChangedSnapshot, "changes">>(
  snapshots: readonly T[],
): T[][] {
  const groups = groupBy(snapshots, (snapshot) =>
    snapshot.changes.length === 0
      ? snapshot
      : [...new Set(snapshot.changes.map(({ id }) => id))].sort().join("\n"),
  );
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
