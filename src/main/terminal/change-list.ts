// Prints groups of changes, for the summary of a run and for the questions of a review.
import { plural, visibleLine } from "../../core/base/text.js";
import { describeChanges } from "../changes/describe-difference.js";
import { findOddValue, groupChanges, pickGroups, type ChangeGroup } from "../changes/group.js";
import type { Terminal } from "./terminal.js";

type Colors = Terminal["colors"];

/** A snapshot whose changes are to be listed. */
export interface ListedSnapshot {
  readonly file: string;
  readonly line?: number;
  /** What `changedParts` gave for its difference. */
  readonly changes?: string;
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

/** A group takes up to four lines, so this many fit on two small screens. */
const MAX_GROUPS = 12;

const MAX_VALUE_WIDTH = 44;
const MAX_AROUND_WIDTH = 32;

/** All text of the user's passes through one of these two, which escape what a terminal would obey. */
const keepStart = (text: string, width: number): string =>
  visibleLine(text.length > width ? `${text.slice(0, width - 1)}…` : text);
const keepEnd = (text: string, width: number): string =>
  visibleLine(text.length > width ? `…${text.slice(1 - width)}` : text);

/** Cuts two long values alike, so that the first place where they differ stays in view. */
function shortenBoth(want: string, got: string): string[] {
  let common = 0;
  while (common < want.length && want[common] === got[common]) common++;
  const isLong = Math.max(want.length, got.length) > MAX_VALUE_WIDTH;
  return [want, got].map((text) =>
    keepStart(isLong && common > 20 ? `…${text.slice(common - 16)}` : text, MAX_VALUE_WIDTH),
  );
}

/** A group's change on one line, such as `kind: "btn" → "button"` or `+ currency: "EUR"`. */
export function changeText(group: ChangeGroup, { red, green, dim }: Colors): string {
  const { action, key, want = "", got = "" } = group.example;
  const name = group.hasOtherKeys && group.changeCount === 1 ? "" : keepStart(key, MAX_VALUE_WIDTH);
  const label = name && `${name}: `;
  const [old, fresh] = shortenBoth(want, got);
  const text = {
    replace: `${label}${red(old)} → ${green(fresh)}`,
    add: green(`+ ${label}${keepStart(got, 2 * MAX_VALUE_WIDTH)}`),
    remove: red(`- ${label}${keepStart(want, 2 * MAX_VALUE_WIDTH)}`),
    rename: `${red(old)} is renamed to ${green(fresh)}`,
    move: `${label}the order has changed`,
  }[action];
  if (group.changeCount > 1)
    return text + dim(`, and ${plural(group.changeCount - 1, "more change")} like it`);
  return group.hasOtherValues ? text + dim(", and the same with other values") : text;
}

/** For a new key, the line that points at a value which is unlike the others, if there is one. */
export function oddValueLine(group: ChangeGroup, { yellow }: Colors): string[] {
  const odd = findOddValue(group);
  return odd ? [yellow(`but it is ${keepStart(odd.value, MAX_VALUE_WIDTH)} in ${odd.place}`)] : [];
}

/** For words in a text, one line that they are in. The old words are in [-…-], and the new in {+…+}. */
function exampleLine({ example }: ChangeGroup, { red, green, dim }: Colors): string[] {
  const [before = "", after = ""] = example.around ?? [];
  if ((before + after).trim() === "") return [];
  const words = (source: string): string => keepStart(source.slice(1, -1), MAX_AROUND_WIDTH);
  return [
    dim(`in ${keepEnd(before.trimStart(), MAX_AROUND_WIDTH)}`) +
      (example.want === undefined ? "" : red(`[-${words(example.want)}-]`)) +
      (example.got === undefined ? "" : green(`{+${words(example.got)}+}`)) +
      dim(keepStart(after.trimEnd(), MAX_AROUND_WIDTH)),
  ];
}

function groupLines(group: ChangeGroup, countWidth: number, colors: Colors): string[] {
  const { snapshots, times } = group;
  const count = plural(snapshots.length, "×", "×").padStart(countWidth);
  const more = snapshots.length > 1 ? `, and ${plural(snapshots.length - 1, "more", "more")}` : "";
  const repeats = times > snapshots.length ? ` (${plural(times, "time")} in all)` : "";
  const details = [
    ...exampleLine(group, colors),
    snapshots[0].place + colors.dim(more + repeats),
    ...oddValueLine(group, colors),
  ];
  return [
    "",
    `  ${colors.bold(count)}  ${changeText(group, colors)}`,
    ...details.map((line) => " ".repeat(countWidth + 4) + line),
  ];
}

/** The groups of changes among some snapshots, with the rarest last, and how many different changes there are. */
export function listChanges(
  snapshots: readonly ListedSnapshot[],
  { colors, place }: Terminal,
  { snapshot = "snapshot", toSeeEach = "run with -- --review" }: Wording = {},
): { changeCount: number; lines: string[] } {
  const described = snapshots.map((snapshot) => ({
    place: place(snapshot),
    changes: describeChanges(snapshot.changes),
  }));
  const groups = groupChanges(described);
  if (groups.length === 0) return { changeCount: 0, lines: [] };
  const { shown, leftOut } = pickGroups(groups, MAX_GROUPS);
  const countWidth = plural(shown[0].snapshots.length, "×", "×").length;
  const notes: string[] = [];
  if (leftOut.length > 0) {
    const changes = leftOut.reduce((sum, { changeCount }) => sum + changeCount, 0);
    const touched = new Set(leftOut.flatMap((group) => group.snapshots)).size;
    notes.push(
      `Not shown: ${plural(changes, "more change")} in ${plural(touched, snapshot)}. To see each, ${toSeeEach}.`,
    );
  }
  const undescribed = described.filter(({ changes }) => changes.length === 0);
  if (undescribed.length > 0) {
    notes.push(
      `Not listed: ${plural(undescribed.length, snapshot)} with no old value, or too large to list, such as ${undescribed[0].place}.`,
    );
  }
  return {
    changeCount: groups.length,
    lines: [
      ...notes.map((note) => `  ${colors.dim(note)}`),
      ...shown.flatMap((group) => groupLines(group, countWidth, colors)),
    ],
  };
}
