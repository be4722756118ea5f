// Lists the groups of changes that fit, for the summary of a run and for the questions of a review.
import { plural } from "../../core/base/text.js";
import { describeChanges } from "../../core/compare/changes/describe-difference.js";
import type { ChangeDescription } from "../../core/compare/changes/description.js";
import {
  groupChanges,
  type ChangedSnapshot,
  type ChangeGroup,
} from "../../core/compare/changes/group.js";
import { pickGroups } from "../../core/compare/changes/pick.js";
import {
  changeText,
  groupLines,
  groupNotes,
  MAX_VALUE_WIDTH,
  placeLines,
  sidesOf,
  type PlacedSnapshot,
} from "./group-lines.js";
import type { Terminal } from "./terminal.js";

/** A snapshot whose changes are to be listed. */
export interface ListedSnapshot {
  readonly file: string;
  readonly line?: number;
  /** What `changedParts` gave for its difference. */
  readonly changes?: string;
  /** Why its changes must not share a group with those of other snapshots. It is shown under each. */
  readonly apart?: string;
}

/** A command's own words, where those of an update would be wrong. */
export interface Wording {
  /** What to call a snapshot. */
  readonly snapshot?: string;
  /** Ends the sentence "To see each, …". */
  readonly toSeeEach?: string;
  /** The label before the place of a problem. */
  readonly problem?: string;
}

/** With the lines around them, the groups of a summary fit on two small screens. */
const MAX_LINES = 38;

/** As many groups as fit, with the rarest last, below a line that counts the others. */
export function listGroups(
  groups: readonly ChangeGroup<PlacedSnapshot>[],
  terminal: Terminal,
  { snapshot = "snapshot", toSeeEach = "add --expandSnapshotDiff" }: Wording = {},
  maxLines = MAX_LINES,
): string[] {
  if (groups.length === 0) return [];
  const countWidth = plural(groups[0].places.length, "×", "×").length;
  const printed = new Map<ChangeGroup, string[]>();
  const linesOf = (group: ChangeGroup<PlacedSnapshot>): string[] =>
    printed.get(group) ?? printed.set(group, groupLines(group, countWidth, terminal)).get(group)!;
  if (terminal.isExpanded) return groups.flatMap(linesOf);
  // A group takes at least three lines.
  for (let limit = Math.floor(maxLines / 3); ; limit--) {
    const { shown, leftOut } = pickGroups(groups, limit);
    const lines = shown.flatMap(linesOf);
    if (lines.length > maxLines) continue;
    if (leftOut.length === 0) return lines;
    const touched = new Set(leftOut.flatMap((group) => group.snapshots)).size;
    const note = `Not shown: ${plural(leftOut.length, "more change")} in ${plural(touched, snapshot)}. To see each, ${toSeeEach}.`;
    return [`  ${terminal.colors.dim(note)}`, ...lines];
  }
}

const MAX_CHANGES_IN_QUESTION = 8;

/** The groups of one question of a review, with those that were not accepted before last. */
export function listForQuestion(
  groups: readonly ChangeGroup<PlacedSnapshot>[],
  acceptedIds: ReadonlySet<string>,
  terminal: Terminal,
): string[] {
  const { colors, isExpanded } = terminal;
  const limit = isExpanded ? Infinity : MAX_CHANGES_IN_QUESTION;
  const fresh = groups.filter(({ id }) => !acceptedIds.has(id));
  const known = groups.filter(({ id }) => acceptedIds.has(id));
  const picked = pickGroups(fresh, limit).shown;
  const shown = [...known.slice(0, limit - picked.length), ...picked];
  const hidden = groups.length - shown.length;
  const lines = shown.flatMap((group) => {
    const isKnown = acceptedIds.has(group.id);
    const isRepeated = group.places.length > group.snapshots.length;
    const count = isRepeated ? `${plural(group.places.length, "×", "×")}  ` : "";
    const isInside = isRepeated || group.example.path !== group.example.spot.key;
    const needsPlace = isExpanded || (isInside && group.snapshots.length === 1);
    const details = [
      ...groupNotes(group, colors),
      ...(needsPlace ? placeLines(group, terminal) : []),
    ];
    return [
      `  ${count}${changeText(group, colors)}${isKnown ? colors.dim("  (accepted before)") : ""}`,
      ...(isKnown ? [] : details.map((line) => `    ${line}`)),
    ];
  });
  const cut = `  … ${plural(hidden, "more change")}. To see each, add --expandSnapshotDiff.`;
  return hidden > 0 ? [cut, ...lines] : lines;
}

/** Whether there is only one snapshot, whose diff can be taken in at a glance. */
export function isToldByItsDiff(snapshots: readonly ChangedSnapshot[]): boolean {
  if (snapshots.length !== 1) return false;
  const [{ changes }] = snapshots;
  // A diff cuts a long line or a long block, which may hold several changes or a sign of a bug.
  const isInLongLine = ({ around }: ChangeDescription): boolean =>
    (around?.join("").length ?? 0) > MAX_VALUE_WIDTH;
  const isLong = (change: ChangeDescription): boolean =>
    sidesOf(change).length > 10 * MAX_VALUE_WIDTH;
  return (
    changes.length <= MAX_CHANGES_IN_QUESTION &&
    !changes.some(isLong) &&
    changes.filter(isInLongLine).length < 3
  );
}

/** The groups of changes among some snapshots, and how many there are. */
export function listChanges(
  snapshots: readonly ListedSnapshot[],
  terminal: Terminal,
  wording: Wording = {},
): { changeCount: number; lines: string[]; isToldByDiff: boolean } {
  const described = snapshots.map((snapshot) => ({
    place: terminal.place(snapshot),
    changes: describeChanges(snapshot.changes),
    apart: snapshot.apart,
  }));
  const groups = groupChanges(described);
  const lines = listGroups(groups, terminal, wording);
  const undescribed = described.filter(({ changes }) => changes.length === 0);
  if (undescribed.length > 0 && groups.length > 0) {
    const note = `Not listed: ${plural(undescribed.length, wording.snapshot ?? "snapshot")} with no old value, or too large to list, such as ${undescribed[0].place}.`;
    lines.unshift(`  ${terminal.colors.dim(note)}`);
  }
  const changed = described.filter(({ changes }) => changes.length > 0);
  return { changeCount: groups.length, lines, isToldByDiff: isToldByItsDiff(changed) };
}
