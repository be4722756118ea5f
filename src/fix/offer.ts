// The end of `autogold fix`: asks about the edits, shows them or writes them, and lists what is left.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { ascending } from "../core/base/collect.js";
import { plural, visible } from "../core/base/text.js";
import { valueWarnings, type FinishedRun } from "../main/plugin/finish.js";
import { listChanges, type Wording } from "../main/terminal/change-list.js";
import { review } from "../main/terminal/review.js";
import { hasFailed, printSummary } from "../main/terminal/summary.js";
import { terminalOf, type Terminal } from "../main/terminal/terminal.js";
import { applyPlan, problemOf, type Plan, type Proposal } from "../main/update/plan.js";
import type { Problem } from "../protocol/record.js";
import type { FixRounds } from "./fix-rounds.js";
import { planEdits } from "./plan-edits.js";

/** `"list"` is what is left with no flag and no terminal to ask at. */
export type FixMode = "ask" | "yes" | "dry-run" | "list";

const WORDING: Wording = {
  snapshot: "expected value",
  toSeeEach: "read the diff",
  problem: "left",
};

/** Prints the whole plan as a unified diff, which `git apply` takes. */
async function printDiff(plan: Plan, { place }: Terminal): Promise<void> {
  for (const { file, proposals, preview } of plan.files) {
    if (proposals.length === 0 || !preview) continue;
    try {
      const name = place({ file });
      const texts = await preview();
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

function printUnwritten(proposals: readonly Proposal[], mode: FixMode, terminal: Terminal): void {
  const files = new Set(proposals.map(({ file }) => file));
  const found = `${terminal.colors.bold("autogold:")} ${plural(proposals.length, "value")} in ${plural(files.size, "file")} can be fixed. Nothing was written`;
  const lines =
    mode === "dry-run"
      ? [`${found}.`]
      : [
          `${found}, since there is no terminal to ask at. To see the edits, add --dry-run. To write them, add --yes.`,
          ...listChanges(proposals, terminal, WORDING).lines,
        ];
  terminal.error(`${lines.join("\n")}\n`);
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
): Promise<number> {
  const own = terminalOf(run.vitest);
  const terminal = mode === "dry-run" ? own : { ...own, log: console.log };
  const plan = await planEdits(run, rounds);
  const proposals = plan.files.flatMap((file) => file.proposals);
  if (proposals.length + plan.problems.length === 0) {
    const ran = run.modules.flatMap((module) => [...module.children.allTests("passed")]).length;
    const result = ran > 0 ? `${plural(ran, "test")} passed` : "no test ran";
    terminal.log(`${terminal.colors.bold("autogold:")} ${result}, so there is nothing to fix.`);
    return 0;
  }
  if (mode === "dry-run") await printDiff(plan, terminal);
  const isWriting = mode === "ask" || mode === "yes";
  if (!isWriting && proposals.length > 0) printUnwritten(proposals, mode, terminal);
  const { accepted, wasInterrupted } =
    mode === "ask"
      ? await review(proposals, terminal)
      : { accepted: new Set(isWriting ? proposals : []), wasInterrupted: false };
  const outcome = await applyPlan(plan, accepted, () => undefined);
  const summary = {
    done: outcome.done,
    problems: sorted(outcome.problems),
    warnings: [
      ...run.warnings,
      ...valueWarnings(run.assertions, outcome.done),
      ...outcome.warnings,
    ],
    kept: [],
    unused: [],
    declined: isWriting ? proposals.length - accepted.size : 0,
    failsOnUpdate: false,
    wording: WORDING,
    isOnlyReport: true,
  };
  await printSummary(summary, terminal);
  if (wasInterrupted) return 130;
  return hasFailed(summary) || mode === "list" ? 1 : 0;
}
