// Words one group of changes: its own line, what sets it apart, and its places.
import { groupBy } from "../../core/base/collect.js";
import { plural, sharedStart, visibleLine } from "../../core/base/text.js";
import type { ChangeDescription } from "../../core/compare/changes/description.js";
import { alarmsOf, routeOf, traitsOf, type Trait } from "../../core/compare/changes/form.js";
import type { ChangedSnapshot, ChangeGroup } from "../../core/compare/changes/group.js";
import type { Terminal } from "./terminal.js";

type Colors = Terminal["colors"];

/** A snapshot with its changes, and its place as a person would name it. */
export interface PlacedSnapshot extends ChangedSnapshot {
  readonly place: string;
}

/** A group with no more places than this lists them all. */
const MAX_PLACES = 3;
const MAX_COUNTED_VALUES = 4;

export const MAX_VALUE_WIDTH = 44;
const MAX_AROUND_WIDTH = 32;

/** All text of the user's passes through one of these two, which escape what a terminal would obey. */
const keepStart = (text: string, width: number): string =>
  visibleLine(text.length > width ? `${text.slice(0, width - 1)}…` : text);
const keepEnd = (text: string, width: number): string =>
  visibleLine(text.length > width ? `…${text.slice(1 - width)}` : text);

/** Cuts two long values alike, so that the first place where they differ stays in view. */
function shortenBoth(want: string, got: string, width: number): string[] {
  const common = sharedStart(want, got);
  const isLong = Math.max(want.length, got.length) > width;
  return [want, got].map((text) =>
    keepStart(isLong && common > 20 ? `…${text.slice(common - 16)}` : text, width),
  );
}

/** How many different results a function has for the changes of a group. */
const varietyOf = ({ places }: ChangeGroup, of: (change: ChangeDescription) => unknown): number =>
  new Set(places.map(({ change }) => of(change))).size;

export const sidesOf = ({ want, got }: ChangeDescription): string => `${want}\n${got}`;

/** A group's change on one line, such as `kind: "btn" → "button"` or `+ currency: "EUR"`. */
export function changeText(
  group: ChangeGroup,
  { red, green, dim }: Colors,
  width = MAX_VALUE_WIDTH,
): string {
  const { action, unit, spot, want = "", got = "" } = group.example;
  const hasOtherKeys = varietyOf(group, (change) => change.spot.key) > 1;
  const isText = unit === "words" || unit === "lines";
  const name = hasOtherKeys && isText ? "" : keepStart(spot.key, width);
  const label = name && `${name}: `;
  const [old, fresh] = shortenBoth(want, got, width);
  const text = {
    replace: `${label}${red(old)} → ${green(fresh)}`,
    add: green(`+ ${label}${keepStart(got, 2 * width)}`),
    remove: red(`- ${label}${keepStart(want, 2 * width)}`),
    rename: `${red(old)} is renamed to ${green(fresh)}`,
    move: `${label}the order has changed`,
  }[action];
  const others = [
    ...(hasOtherKeys && !isText ? ["keys"] : []),
    ...(action !== "rename" && varietyOf(group, sidesOf) > 1 ? ["values"] : []),
  ].join(" and ");
  const likeness = group.basis === "rule" ? "the same step from" : "the same with";
  return others ? text + dim(`, and ${likeness} other ${others}`) : text;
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

const partName = ({ spot }: ChangeDescription, part: string): string =>
  keepEnd((spot.key + part.replace(/\(\d+\)/g, "")).replace(/^\./, "") || "it", MAX_VALUE_WIDTH);

/** What sets a group apart, where its own line may not show that: deep in a value, or in its indentation. */
function oddityLine({ example, oddities }: ChangeGroup, { yellow }: Colors): string[] {
  const traits = traitsOf(example, true);
  const alarms = alarmsOf(example).filter((alarm) => alarm !== "null");
  const alarming = traits.filter(
    ({ aspect, text }) => /sort|value/.test(aspect) && alarms.some((one) => text.includes(one)),
  );
  const valueOf = (odd: Trait): string => {
    const values = traits.filter(({ part, aspect }) => part === odd.part && aspect === "value");
    return (values.length === 1 ? values[0] : odd).text;
  };
  const facts = [...alarming, ...oddities].flatMap((trait) => {
    if (trait.aspect === "indentation" || trait.aspect === "detail step")
      return [`it is indented by ${example.spot.indentation?.[0] ?? 0}`];
    const name = partName(example, trait.part);
    return name === partName(example, "")
      ? []
      : [`${name} is ${keepStart(valueOf(trait), MAX_VALUE_WIDTH)}`];
  });
  const start = example.got?.slice(0, MAX_VALUE_WIDTH) ?? "";
  const unseen = alarms.filter((alarm) => ![start, ...facts].some((text) => text.includes(alarm)));
  if (unseen.length > 0) facts.unshift(`it holds ${unseen.join(" and ")}`);
  return facts.length > 0 ? [yellow(`here ${[...new Set(facts)].slice(0, 2).join(", and ")}`)] : [];
}

/** What the example does not tell of the other members: each of a few values, or the range of numbers. */
function valuesLine(group: ChangeGroup, { dim }: Colors): string[] {
  const { places, example, basis } = group;
  if (basis !== "place" || varietyOf(group, sidesOf) < 2) return [];
  const values = places
    .flatMap(({ change }) => traitsOf(change, true))
    .filter(({ aspect }) => aspect === "value");
  const facts = [...groupBy(values, ({ part }) => part)].flatMap(([part, all]) => {
    const counts = [...groupBy(all, ({ text }) => text)].sort((a, b) => b[1].length - a[1].length);
    const label = part && `${partName(example, part)}: `;
    if (counts.length < 2) return [];
    if (counts.length <= MAX_COUNTED_VALUES) {
      const counted = counts.map(
        ([text, { length }]) =>
          `${keepStart(text, MAX_AROUND_WIDTH)} ${length === 1 ? "once" : plural(length, "time")}`,
      );
      return [label + counted.join(", ")];
    }
    const numbers = counts.map(([text]) => Number(text)).sort((a, b) => a - b);
    return numbers.some(Number.isNaN) ? [] : [`${label}from ${numbers[0]} to ${numbers.at(-1)}`];
  });
  return facts.length > 0 ? [dim(facts.slice(0, 3).join("; "))] : [];
}

/** The lines that go under a group's own, before its places. */
export function groupNotes(group: ChangeGroup, colors: Colors): string[] {
  const { apart } = group.snapshots[0];
  return [
    ...exampleLine(group, colors),
    ...oddityLine(group, colors),
    ...valuesLine(group, colors),
    ...(apart ? [colors.yellow(visibleLine(apart))] : []),
  ];
}

export function placeLines(
  group: ChangeGroup<PlacedSnapshot>,
  { colors, isExpanded }: Terminal,
): string[] {
  const { places, snapshots } = group;
  const listed = isExpanded || places.length <= MAX_PLACES ? places : places.slice(0, 1);
  const lines = listed.map(({ snapshot, change }) => {
    const { path, spot } = change;
    const at = path === "" || path === spot.key ? "" : ` at ${keepEnd(path, 2 * MAX_VALUE_WIDTH)}`;
    return snapshot.place + at + (isExpanded ? otherValues(change, group) : "");
  });
  if (listed.length === places.length) return lines;
  const paths = varietyOf(group, routeOf);
  const spread = [
    ...(snapshots.length < places.length ? [`in ${plural(snapshots.length, "snapshot")}`] : []),
    ...(paths > 1 ? [`at ${plural(paths, "path")}`] : []),
  ].join(", ");
  const more = `, and ${plural(places.length - 1, "more", "more")}${spread && ` (${spread})`}`;
  return [lines[0] + colors.dim(more)];
}

/** The values of one member, if the group's line does not show them in full. */
function otherValues(change: ChangeDescription, { example }: ChangeGroup): string {
  const sides = [change.want, change.got].filter((side) => side !== undefined);
  const isShown =
    sidesOf(change) === sidesOf(example) && sides.every(({ length }) => length <= MAX_VALUE_WIDTH);
  return isShown ? "" : `: ${visibleLine(sides.join(" → "))}`;
}

export function groupLines(
  group: ChangeGroup<PlacedSnapshot>,
  countWidth: number,
  terminal: Terminal,
): string[] {
  const { colors } = terminal;
  const count = plural(group.places.length, "×", "×").padStart(countWidth);
  const details = [...groupNotes(group, colors), ...placeLines(group, terminal)];
  return [
    "",
    `  ${colors.bold(count)}  ${changeText(group, colors)}  ${colors.dim(`[${group.id}]`)}`,
    ...details.map((line) => " ".repeat(countWidth + 4) + line),
  ];
}
