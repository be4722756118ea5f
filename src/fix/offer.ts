// The end of `autogold fix`: asks about the edits, shows them or writes them, and lists what is left.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { ascending } from "../core/base/collect.js";
import { plural, visible } from "../core/base/text.js";
import { conclude, type Consent } from "../main/plugin/conclude.js";
import type { FinishedRun } from "../main/plugin/finish.js";
import { listChanges, type Wording } from "../main/terminal/change-list.js";
import { exitCodeOf, printSummary } from "../main/terminal/summary.js";
import { terminalOf, type Terminal } from "../main/terminal/terminal.js";
import { problemOf, proposalsOf, type Plan, type Proposal } from "../main/update/plan.js";
import type { Problem } from "../protocol/record.js";
import type { FixRounds } from "./fix-rounds.js";
import { planEdits } from "./plan-edits.js";

/** `"list"` is what is left with no flag and no terminal to ask at. */
export type FixMode = "ask" | "yes" | "dry-run" | "list";

const CONSENTS: Record<FixMode, Consent> = {
  ask: "ask",
  yes: "all",
  "dry-run": "none",
  list: "none",
};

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
  const proposals = proposalsOf(plan);
  if (proposals.length + plan.problems.length === 0) {
    const ran = run.modules.flatMap((module) => [...module.children.allTests("passed")]).length;
    const result = ran > 0 ? `${plural(ran, "test")} passed` : "no test ran";
    terminal.log(`${terminal.colors.bold("autogold:")} ${result}, so there is nothing to fix.`);
    return 0;
  }
  if (mode === "dry-run") await printDiff(plan, terminal);
  const consent = CONSENTS[mode];
  if (consent === "none" && proposals.length > 0) printUnwritten(proposals, mode, terminal);
  const summary = await conclude(run, plan, consent, terminal);
  await printSummary(
    { ...summary, problems: sorted(summary.problems), wording: WORDING, isOnlyReport: true },
    terminal,
  );
  return mode === "list" ? 1 : exitCodeOf(summary);
}
