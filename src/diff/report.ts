// Words the findings of `autogold-diff` as text, as Markdown or as JSON.
import picocolors from "picocolors";
import { groupBy } from "../core/base/collect.js";
import { plural, shorten, visibleLine } from "../core/base/text.js";
import { groupChanges, type ChangeGroup } from "../core/compare/changes/group.js";
import { listGroups } from "../main/terminal/change-list.js";
import { changeText } from "../main/terminal/group-lines.js";
import { wantsColor, type Terminal } from "../main/terminal/terminal.js";
import type { Changed, Findings } from "./compare.js";
import type { Stored } from "./read/stored.js";

interface Section {
  readonly heading: string;
  readonly lines: readonly string[];
}

/** No report of Vitest's comes before the groups, so they have more room than in a run. */
const MAX_GROUP_LINES = 64;
const MAX_LISTED = 6;
const MAX_TITLE_WIDTH = 80;

const place: Terminal["place"] = ({ file, line }) =>
  visibleLine(file) + (line === undefined ? "" : `:${line}`);

const terminalFor = (hasColor: boolean, isExpanded: boolean): Terminal => ({
  colors: picocolors.createColors(hasColor),
  log: console.log,
  error: console.error,
  place,
  isExpanded,
});

const placed = (changed: readonly Changed[]): (Changed & { place: string })[] =>
  changed.map((snapshot) => ({ ...snapshot, place: place(snapshot) }));

function groupSection(heading: string, changed: readonly Changed[], terminal: Terminal): Section {
  const groups = groupChanges(placed(changed));
  return {
    heading: `${plural(changed.length, "snapshot")} ${heading}, by ${plural(groups.length, "change")}`,
    lines: listGroups(groups, terminal, { toSeeEach: "add --all" }, MAX_GROUP_LINES),
  };
}

/** A golden's path has its title already. */
function named(snapshot: Stored, { isExpanded }: Terminal): string {
  const title = snapshot.line === undefined ? "" : visibleLine(snapshot.title);
  return `${place(snapshot)}  ${isExpanded ? title : shorten(title, MAX_TITLE_WIDTH)}`.trimEnd();
}

/** A line for each item. If those are too many, it is a line for each test file, with its count. */
function listOf<T>(
  items: readonly T[],
  lineOf: (item: T) => string,
  placeOf: (item: T) => { file: string; line?: number },
  { isExpanded }: Terminal,
): string[] {
  if (isExpanded || items.length <= MAX_LISTED) return items.map((item) => `  ${lineOf(item)}`);
  const homes = [
    ...groupBy(items, (item) => {
      const { file, line } = placeOf(item);
      return (line === undefined && /^.*\.[cm]?[jt]sx?\//s.exec(file)?.[0]) || file;
    }),
  ];
  const unlisted = homes.slice(MAX_LISTED).flatMap(([, own]) => own).length;
  return [
    ...homes
      .slice(0, MAX_LISTED)
      .map(
        ([file, own]) =>
          `  ${own.length > 1 ? `${place({ file })} (${own.length})` : lineOf(own[0])}`,
      ),
    ...(unlisted > 0
      ? [`  … and ${plural(unlisted, "more", "more")}. To see each, add --all.`]
      : []),
  ];
}

/** The sections that have anything to say, the weightiest first. */
function sectionsOf(findings: Findings, terminal: Terminal): Section[] {
  const { changed, loosened, removed, added, moved, reformatted, unreadable } = findings;
  const snapshots = (items: readonly Stored[], heading: string): Section => ({
    heading: `${plural(items.length, "snapshot")} ${heading}`,
    lines: listOf(
      items,
      (one) => named(one, terminal),
      (one) => one,
      terminal,
    ),
  });
  const sections: Section[] = [
    groupSection("changed", changed, terminal),
    groupSection("loosened", loosened, terminal),
    {
      heading: `${plural(unreadable.length, "file")} could not be read in full`,
      lines: listOf(
        unreadable,
        (one) => `${place(one)}: ${visibleLine(one.message)}`,
        (one) => one,
        terminal,
      ),
    },
    snapshots(removed, "removed"),
    snapshots(added, "added"),
    {
      heading: `${plural(moved.length, "snapshot")} renamed or moved`,
      lines: listOf(
        moved,
        ([before, after]) => `${named(before, terminal)}\n    → ${named(after, terminal)}`,
        ([, after]) => after,
        terminal,
      ),
    },
    snapshots(reformatted, "changed in layout only"),
  ];
  return sections.filter(({ lines }) => lines.length > 0);
}

const NO_CHANGE = "No snapshot has changed.";

function asText(findings: Findings, isUncut: boolean): string {
  const terminal = terminalFor(wantsColor(), isUncut);
  const sections = sectionsOf(findings, terminal).map(({ heading, lines }) =>
    [terminal.colors.bold(heading), ...lines].join("\n"),
  );
  return sections.join("\n\n") || NO_CHANGE;
}

/** GitHub takes 65,536 characters in a comment. A report that is cut has about 210 lines at most. */
const MAX_MARKDOWN_LINE = 280;

/** All text of the user's is inside a fence that it cannot close, where GitHub reads no HTML and no `@name`. */
function asMarkdown(findings: Findings, isUncut: boolean): string {
  const sections = sectionsOf(findings, terminalFor(false, isUncut)).map(({ heading, lines }) => {
    const shown = isUncut
      ? lines
      : lines.map((line) => line.replace(/.+/g, (one) => shorten(one, MAX_MARKDOWN_LINE)));
    const body = shown.join("\n").replace(/^\n/, "");
    const longest = (body.match(/`+/g) ?? []).reduce(
      (most, { length }) => Math.max(most, length),
      2,
    );
    const fence = "`".repeat(longest + 1);
    return `### ${heading}\n\n${fence}text\n${body}\n${fence}`;
  });
  return sections.join("\n\n") || NO_CHANGE;
}

function asJson(findings: Findings): string {
  const colors = picocolors.createColors(false);
  const groupOf = (group: ChangeGroup<Changed>): object => ({
    id: group.id,
    description: changeText(group, colors, Infinity),
    places: group.places.map(({ snapshot: { file, line }, change: { path, want, got } }) => ({
      file,
      line,
      path,
      before: want,
      after: got,
    })),
  });
  const snapshotOf = ({ file, line, title }: Stored): object => ({ file, line, title });
  const report = {
    groups: groupChanges(findings.changed).map(groupOf),
    added: findings.added.map(snapshotOf),
    removed: findings.removed.map(snapshotOf),
    loosened: findings.loosened.flatMap(({ file, line, changes }) =>
      changes.map(({ path, want, got }) => ({ file, line, path, before: want, after: got })),
    ),
    moved: findings.moved.map(([from, to]) => ({ ...snapshotOf(to), from: snapshotOf(from) })),
    reformatted: findings.reformatted.map(snapshotOf),
    unreadable: findings.unreadable,
  };
  return JSON.stringify(report, undefined, 2);
}

/** By the value of `--format`. */
export const REPORTS: ReadonlyMap<string, (findings: Findings, isUncut: boolean) => string> =
  new Map([
    ["text", asText],
    ["markdown", asMarkdown],
    ["json", asJson],
  ]);
