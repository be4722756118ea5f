// What we print at the end of a run, after Vitest's own summary.
import { groupBy } from "../../core/base/collect.js";
import { plural } from "../../core/base/text.js";
import { commandWith } from "../../protocol/commands.js";
import type { Problem } from "../../protocol/record.js";
import { isOnlyRenamed, type Outcome, type Proposal } from "../update/plan.js";
import type { ListedSnapshot, Wording } from "./change-list.js";
import { placeholderLines } from "./placeholder-list.js";
import type { Terminal } from "./terminal.js";

/** All that the end of a run has to tell. */
export interface Summary extends Outcome {
  /** The snapshots whose mismatch failed a test. */
  readonly failed?: readonly ListedSnapshot[];
  /** Goldens that no test used, but that a test which did not pass may own. */
  readonly kept?: readonly string[];
  /** Unused goldens that fail the run. */
  readonly unused?: readonly string[];
  /** What was rejected in a review, or left when it was quit, or not named by `--accept`. */
  readonly declined: readonly Proposal[];
  /** After `--accept`: the changes that are left, with their ids. */
  readonly leftLines?: readonly string[];
  /** The ids that named no change, which kept all from being written. */
  readonly unknownIds?: readonly string[];
  /** All was written, and nobody was asked. */
  readonly wasBlind?: boolean;
  /** The review was ended by Ctrl-C. */
  readonly wasInterrupted?: boolean;
  /** The run fails because it changed something. */
  readonly failsOnUpdate?: boolean;
  readonly wording?: Wording;
  /** No reporter has shown the failures, so the list of problems must not be cut. */
  readonly isOnlyReport?: boolean;
}

const MAX_LISTED = 10;
const MAX_PROBLEMS = 20;

function capped(lines: readonly string[], limit: number, noun: string): string[] {
  const more = lines.length - limit;
  return more > 1 ? [...lines.slice(0, limit), `  … and ${plural(more, noun)}`] : [...lines];
}

/** A problem's place, and its message on the lines below. */
export const problemText = (problem: Problem, place: Terminal["place"]): string =>
  `${place(problem)}\n  ${problem.message.replaceAll("\n", "\n  ")}`;

/** The groups of changes among some snapshots. */
async function changeGroups(
  snapshots: readonly ListedSnapshot[],
  terminal: Terminal,
  wording?: Wording,
): Promise<{ cause: string; lines: string[]; changeCount?: number; isToldByDiff?: boolean }> {
  if (snapshots.every(({ changes }) => changes === undefined)) return { cause: "", lines: [] };
  // Imported only now, so that a run that passes does not load the code for it.
  const { listChanges } = await import("./change-list.js");
  const listed = listChanges(snapshots, terminal, wording);
  const { changeCount } = listed;
  return { cause: changeCount > 0 ? `, by ${plural(changeCount, "change")}` : "", ...listed };
}

/** Ends a list of several groups. */
function pickingLines(opening: string, { changeCount = 0 }, { colors }: Terminal): string[] {
  const advice = `${opening} ${commandWith("accept", "ID,ID")}, or ${commandWith("review")}`;
  return changeCount > 1 ? ["", `  ${colors.dim(advice)}`] : [];
}

async function doneLines(
  { done, wording, wasBlind }: Summary,
  terminal: Terminal,
): Promise<string[]> {
  if (done.length === 0) return [];
  const { colors, place } = terminal;
  const byAction = groupBy(done, ({ action, from }) => (from === undefined ? action : "carry"));
  const [rewritten, created, replaced, renamed, recased, moved, removed] = (
    ["rewrite", "create", "replace", "carry", "rename", "move", "remove"] as const
  ).map((action) => byAction.get(action) ?? []);
  const sources = groupBy(rewritten, ({ file }) => file);
  const alsoChanged = renamed.filter((proposal) => !isOnlyRenamed(proposal));
  const renamedNote = ` (${alsoChanged.length || "none"} with a new value)`;
  const counts = [
    rewritten.length > 0 &&
      `${plural(rewritten.length, wording?.snapshot ?? "inline value")} updated in ${plural(sources.size, "file")}`,
    created.length > 0 && `${plural(created.length, "golden")} created`,
    replaced.length > 0 && `${plural(replaced.length, "golden")} updated`,
    renamed.length > 0 && `${plural(renamed.length, "golden")} renamed${renamedNote}`,
    recased.length > 0 && `${plural(recased.length, "name")} changed in case`,
    moved.length > 0 && `${plural(moved.length, "golden")} moved`,
    removed.length > 0 && `${plural(removed.length, "unused golden")} removed`,
  ].filter(Boolean);
  const written = [
    ...Array.from(
      sources,
      ([file, sites]) =>
        `  updated ${place({ file })} ${colors.dim(`(${plural(sites.length, "value")})`)}`,
    ),
    ...moved.map((proposal) => `  moved to ${place(proposal)}`),
    ...renamed.map(
      ({ from = "", file }) => `  renamed ${place({ file: from })} → ${place({ file })}`,
    ),
    ...created.map((proposal) => `  created ${place(proposal)}`),
    ...replaced.map((proposal) => `  updated ${place(proposal)}`),
  ];
  const groups = await changeGroups([...rewritten, ...replaced, ...alsoChanged], terminal, wording);
  return [
    `${colors.bold("autogold:")} ${colors.green(counts.join(", ") + groups.cause)}`,
    ...capped(written, groups.lines.length > 0 ? MAX_LISTED / 2 : MAX_LISTED, "more file"),
    ...removed.map((proposal) => `  removed ${place(proposal)}`),
    ...groups.lines,
    ...(wasBlind ? pickingLines("To take only some, undo this and run:", groups, terminal) : []),
  ];
}

async function failedLines(
  failed: readonly ListedSnapshot[],
  terminal: Terminal,
): Promise<string[]> {
  const { bold, red } = terminal.colors;
  const groups = await changeGroups(failed, terminal);
  if (groups.lines.length === 0 || (groups.isToldByDiff && failed.length === 1)) return [];
  return [
    `${bold("autogold:")} ${red(`${plural(failed.length, "snapshot")} mismatched${groups.cause}`)}`,
    ...groups.lines,
    ...pickingLines("To accept only some, run:", groups, terminal),
  ];
}

function leftSection({ leftLines = [] }: Summary, { colors }: Terminal): string[] {
  const heading = "these are left. To write one, name its id in --accept, or use a review.";
  return leftLines.length > 0
    ? [`${colors.bold("autogold:")} ${colors.red(heading)}`, ...leftLines]
    : [];
}

const fileLines = (files: readonly string[], label: string, { place }: Terminal): string[] =>
  files.map((file) => `  ${label} ${place({ file })}`);

function keptLines(kept: readonly string[], terminal: Terminal): string[] {
  if (kept.length === 0) return [];
  return [
    `${terminal.colors.bold("autogold:")} kept ${plural(kept.length, "golden")} that no test used, since their tests may be among those that did not pass (skipped, failed, filtered, or in another shard or project), or a worker's fixture may check them`,
    ...capped(fileLines(kept, "kept", terminal), MAX_LISTED / 2, "more file"),
  ];
}

function errorLines(summary: Summary, terminal: Terminal): string[] {
  const { unused = [], unknownIds = [], declined, problems, warnings } = summary;
  const { bold, red, yellow } = terminal.colors;
  const name = bold("autogold:");
  const labelled = (label: string) => (problem: Problem) =>
    `${name} ${label} ${problemText(problem, terminal.place)}`;
  const lines = [
    ...capped(
      [...new Set(warnings.map(labelled(yellow("warning about"))))],
      MAX_PROBLEMS,
      "more warning",
    ),
    ...capped(
      problems.map(labelled(red(summary.wording?.problem ?? "could not update"))),
      summary.isOnlyReport ? Infinity : MAX_PROBLEMS,
      "more problem",
    ),
  ];
  if (unused.length > 0) {
    lines.push(
      `${name} ${red(plural(unused.length, "unused golden"))}. To remove what no test uses, run: ${commandWith("clean")}`,
      ...fileLines(unused, "unused", terminal),
    );
  }
  if (unknownIds.length > 0)
    lines.push(
      `${name} ${red(`no change has the id ${unknownIds.join(" or ")}`)}, so nothing was written. It may be written already, or in a test that did not run.`,
    );
  else if (declined.length > 0)
    lines.push(
      `${name} ${red(`${plural(declined.length, "change")} rejected or left`)}, so the run fails.`,
    );
  if (summary.failsOnUpdate)
    lines.push(
      `${name} ${red("files changed")}, so --fail-on-update fails the run. Review and commit them.`,
    );
  return lines;
}

export function exitCodeOf(summary: Summary): number {
  const {
    problems,
    unused = [],
    unknownIds = [],
    declined,
    failsOnUpdate,
    wasInterrupted,
  } = summary;
  if (wasInterrupted) return 130;
  return problems.length + unused.length + unknownIds.length + declined.length > 0 || failsOnUpdate
    ? 1
    : 0;
}

/** Prints nothing after a run that changed nothing, met no problem and had at most one small mismatch. */
export async function printSummary(summary: Summary, terminal: Terminal): Promise<void> {
  const sections = [
    keptLines(summary.kept ?? [], terminal),
    await doneLines(summary, terminal),
    placeholderLines(summary.done, terminal),
    await failedLines(summary.failed ?? [], terminal),
    leftSection(summary, terminal),
  ];
  for (const lines of sections) if (lines.length > 0) terminal.log(`${lines.join("\n")}\n`);
  const errors = errorLines(summary, terminal);
  if (errors.length > 0) terminal.error(`${errors.join("\n")}\n`);
}
