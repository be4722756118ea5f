// Picks what to show where there is no room for all: the groups of a summary, and the places of a long diff.
import type { ChangeDescription } from "./description.js";
import { alarmsOf, isOfForm } from "./form.js";
import { groupChanges, largestFirst, type ChangedSnapshot, type ChangeGroup } from "./group.js";

/**
 * The groups in the order in which they earn a place. One in four places goes to the largest. The others go
 * to the rarest, and first to those in a snapshot that the largest also touched: whoever accepts the common
 * change accepts these unseen.
 */
function byClaim<G extends ChangeGroup>(groups: readonly G[], limit: number): G[] {
  const largest = groups.slice(0, Math.ceil(limit / 4));
  const commonlyChanged = new Set(
    largest.flatMap(({ places, snapshots }) => (places.length > 1 ? snapshots : [])),
  );
  // One snapshot with a hundred changes of its own must not crowd out the others, so they take turns.
  const turns = new Map<ChangedSnapshot, number>();
  const ranked = groups
    .slice(largest.length)
    .sort((a, b) => largestFirst(b, a))
    .map((group) => {
      const { example, snapshots, oddities } = group;
      const turn = turns.get(snapshots[0]) ?? 0;
      turns.set(snapshots[0], turn + 1);
      const isAlarming = alarmsOf(example).some((alarm) => alarm !== "null");
      const isHidden = snapshots.some((one) => commonlyChanged.has(one));
      const isOddInDetailOnly = oddities.length > 0 && !oddities.some(isOfForm);
      return { group, turn, claim: 4 * +isAlarming + 2 * +isHidden - +isOddInDetailOnly };
    });
  ranked.sort((a, b) => b.claim - a.claim || a.turn - b.turn);
  return [...largest, ...ranked.map(({ group }) => group)];
}

/** At most `limit` groups to show, largest first, and the groups that are left out. */
export function pickGroups<G extends ChangeGroup>(
  groups: readonly G[],
  limit: number,
): { shown: G[]; leftOut: G[] } {
  const picked = new Set(groups.length > limit ? byClaim(groups, limit).slice(0, limit) : groups);
  return {
    shown: groups.filter((group) => picked.has(group)),
    leftOut: groups.filter((group) => !picked.has(group)),
  };
}

const MAX_PLACES = 16;
const PLACES_OF_ONE_CHANGE = 3;

/**
 * Cuts a diff that is too long down to a few places of each of its changes, the rare ones included.
 *
 * @param show Gives the diff with only these changes in it.
 */
export function cutToFit<T>(
  changes: readonly ChangeDescription[],
  show: (picked: readonly ChangeDescription[]) => T,
  fits: (diff: T) => boolean,
): T {
  const groups = groupChanges([{ changes }]);
  for (let room = Math.min(MAX_PLACES, PLACES_OF_ONE_CHANGE * groups.length); ; room--) {
    const { shown } = pickGroups(groups, room);
    const each = Math.floor(room / shown.length);
    const diff = show(
      shown.flatMap(({ places }) => places.slice(0, each).map(({ change }) => change)),
    );
    if (room <= 2 || fits(diff)) return diff;
  }
}
