// Measures how often the summary names one regression among many intended changes. docs/changes.md has the
// method and the figure. `npm run study` prints it, and with `-- --misses`, each summary that missed.
import { isDeepStrictEqual } from "node:util";
import picocolors from "picocolors";
import { findDifference } from "../../src/core/compare/equal.js";
import { newCaptureMode } from "../../src/core/value/capture-mode.js";
import { listChanges } from "../../src/main/terminal/change-list.js";
import { changedParts } from "../../src/protocol/changed-parts.js";
import { dice, SCENARIOS, withBug } from "./scenarios.js";

const terminal = {
  colors: picocolors.createColors(false),
  place: ({ file }) => file,
  log() {},
  error() {},
};

function changesBetween(want: unknown, got: unknown) {
  const captureMode = newCaptureMode("store");
  const difference = findDifference(want, got, { rules: [], wantIs: "golden", captureMode });
  return difference === undefined ? undefined : changedParts(difference);
}

/** The summary of some values, each in a golden of its own or all in one. */
function summaryOf(olds: unknown[], news: unknown[], isOneGolden: boolean) {
  const whole = (items) => (typeof items[0] === "string" ? items.join("") : items);
  const snapshots = isOneGolden
    ? [{ file: "all.golden", changes: changesBetween(whole(olds), whole(news)) }]
    : olds.map((old, i) => ({ file: `${i}.golden`, changes: changesBetween(old, news[i]) }));
  return listChanges(snapshots, terminal);
}

/** The index of the value that a line of the summary points at. In a text, lines are counted. */
function indexNamedBy(line: string, news: unknown[]) {
  const [, own, item, row] =
    /^ +(?:(\d+)\.golden|all\.golden at (?:\[(\d+)]|line (\d+)))/.exec(line) ?? [];
  if (row === undefined) return Number(own ?? item);
  let end = 0;
  return news.findIndex((text) => (end += (text as string).split("\n").length - 1) >= +row);
}

/** The groups that list all their places, as opposed to one example, and have the value `index` among them. */
const groupsNaming = (lines: string[], news: unknown[], index: number) =>
  lines
    .join("\n")
    .split("\n\n")
    .map((group) => group.trim().split("\n"))
    .filter((group) =>
      group.some((line) => indexNamedBy(line, news) === index && !/ more\b/.test(line)),
    )
    .map(([heading]) => heading);

/** One trial for each scenario, in many goldens and in one. */
export function trials(seed: number) {
  const d = dice(seed);
  return Object.entries(SCENARIOS).flatMap(([sort, scenarios]) =>
    scenarios.flatMap(({ name, versions }) => {
      const pairs = Array.from({ length: d.pick([12, 30, 100]) }, (_, i) => versions(d, i));
      const [olds, intended] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
      const index = d.int(0, pairs.length - 1);
      let spoiled;
      // A bug that leaves the value as it was, or as it should be, changes no snapshot.
      do spoiled = withBug(olds[index], intended[index], d);
      while (pairs[index].some((version) => isDeepStrictEqual(version, spoiled)));
      const news = intended.with(index, spoiled);
      return [false, true].map((isOneGolden) => {
        const clean = summaryOf(olds, intended, isOneGolden);
        const { lines } = summaryOf(olds, news, isOneGolden);
        // A group that is there without the bug has named the place by chance.
        const isNamed = groupsNaming(lines, news, index).some(
          (heading) => !groupsNaming(clean.lines, intended, index).includes(heading),
        );
        const bug = { index, intended: intended[index], spoiled };
        return { sort, name, isOneGolden, isNamed, lines, clean, bug };
      });
    }),
  );
}
