// The end of `autogold fix`: asks about the edits, shows them or writes them, and lists what is left.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { ascending } from "../core/base/collect.js";
import { plural, visible } from "../core/base/text.js";
import { choose, conclude, type Consent } from "../main/plugin/conclude.js";
import type { FinishedRun } from "../main/plugin/finish.js";
import type { Wording } from "../main/terminal/change-list.js";
import { exitCodeOf, printSummary } from "../main/terminal/summary.js";
import { terminalOf, type Terminal } from "../main/terminal/terminal.js";
import { problemOf, proposalsOf, type Plan, type Proposal } from "../main/update/plan.js";
import type { Problem } from "../protocol/record.js";
import type { FixRounds } from "./fix-rounds.js";
import { planEdits } from "./plan-edits.js";

/** `"list"` is what is left with no flag and no terminal to ask at. */
export type FixMode = "ask" | "yes" | "accept" | "dry-run" | "list";

const WORDING: Wording = {
  snapshot: "expected value",
  toSeeEach: "read the diff",
  problem: "left",
};

/** Prints the chosen edits as a unified diff, which `git apply` takes. */
async function printDiff(
  plan: Plan,
  chosen: ReadonlySet<Proposal>,
  { place }: Terminal,
): Promise<void> {
  for (const { file, proposals, preview } of plan.files) {
    if (!preview || !proposals.some((proposal) => chosen.has(proposal))) continue;
    try {
      const name = place({ file });
      const texts = await preview(chosen);
      const from = proposals[0].action === "create" ? "/dev/null" : `a/${name}`;
      const patch = texts
        ? createTwoFilesPatch(from, `b/${name}`, ...texts, undefined, undefined, {
            context: 3,
            headerOptions: FILE_HEADERS_ONLY,
          })
        : `Binary files ${from} and b/${name} differ\n`;
      process.stdout.write(process.stdout.isTTY ? visible(patch) : patch);
    } catch (error) {
      plan.problems.push(problemOf(file, error));
    }
  }
}

function unwrittenHeading(proposals: readonly Proposal[], { colors }: Terminal): string {
  const files = new Set(proposals.map(({ file }) => file));
  return `${colors.bold("autogold:")} ${plural(proposals.length, "value")} in ${plural(files.size, "file")} can be fixed. Nothing was written`;
}

const NO_TERMINAL =
  "since there is no terminal to ask at. To see the edits, add --dry-run. To write them, add --yes. To write only some, add --accept=ID,ID.";

/** The doubtful edits that this run has not tried. They cannot be written now, but their ids are listed. */
const untriedEdits = ({ problems }: Plan): Proposal[] =>
  problems.flatMap(({ file, line, changes }) =>
    changes === undefined ? [] : { action: "rewrite", file, line, changes, isDoubtful: true },
  );

function consentOf(mode: FixMode, ids: readonly string[]): Consent {
  if (mode === "ask") return "ask";
  return { ids, coversSafe: mode === "yes" || (mode === "dry-run" && ids.length === 0) };
}

/** In the order of the source. One that several tests or projects share is listed once. */
function sorted(problems: readonly Problem[]): Problem[] {
  const byText = new Map(problems.map((one) => [[one.file, one.line, one.message].join(), one]));
  return [...byText.values()].sort(
    (a, b) => ascending(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0),
  );
}

/** Resolves to the exit code. */
export async function offerEdits(
  run: FinishedRun,
  rounds: FixRounds,
  mode: FixMode,
  ids: readonly string[],
): Promise<number> {
  const own = terminalOf(run.vitest);
  const terminal = mode === "dry-run" ? own : { ...own, log: console.log };
  const plan = await planEdits(run, rounds);
  const proposals = proposalsOf(plan);
  if (proposals.length + plan.problems.length + ids.length === 0) {
    const ran = run.modules.flatMap((module) => [...module.children.allTests("passed")]).length;
    const result = ran > 0 ? `${plural(ran, "test")} passed` : "no test ran";
    terminal.log(`${terminal.colors.bold("autogold:")} ${result}, so there is nothing to fix.`);
    return 0;
  }
  const offered = [...proposals, ...untriedEdits(plan)];
  let choice = await choose(offered, consentOf(mode, ids), terminal, WORDING);
  const chosen = proposals.filter((proposal) => choice.accepted.has(proposal));
  if (mode === "dry-run") {
    await printDiff(plan, choice.accepted, terminal);
    if (chosen.length > 0) terminal.error(`${unwrittenHeading(chosen, terminal)}.\n`);
    choice = { ...choice, accepted: new Set() };
  } else if (mode === "list" && proposals.length > 0) {
    const heading = `${unwrittenHeading(proposals, terminal)}, ${NO_TERMINAL}`;
    terminal.error(`${[heading, ...(choice.leftLines ?? [])].join("\n")}\n`);
    choice = { ...choice, leftLines: [] };
  }
  const concluded = await conclude(run, plan, choice);
  const summary = {
    ...concluded,
    problems: sorted(concluded.problems),
    declined: mode === "dry-run" || mode === "list" ? [] : concluded.declined,
    wording: WORDING,
    isOnlyReport: true,
  };
  await printSummary(summary, terminal);
  return mode === "list" ? 1 : exitCodeOf(summary);
}
