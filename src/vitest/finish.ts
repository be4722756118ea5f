// The end of a run: from what the workers recorded to what is on disk.
import type { Vitest } from "vitest/node";
import type { Visit } from "../record/record.js";
import { realPath } from "../update/disk.js";
import { planGoldens } from "../update/plan-goldens.js";
import { planSources, type SourceHost } from "../update/plan-sources.js";
import { applyPlan, type Plan, type Problem } from "../update/plan.js";
import { planCleaning } from "./cleaning.js";
import type { Flags } from "./flags.js";
import type { RunResult } from "./ownership.js";
import { review } from "./review.js";
import { hasFailed, printSummary } from "./summary.js";
import { terminalOf } from "./terminal.js";

export interface FinishedRun extends RunResult {
  readonly vitest: Vitest;
  readonly flags: Flags;
  readonly visits: readonly Visit[];
  readonly warnings: readonly Problem[];
  sourceHost(): SourceHost;
  onWrite(file: string): void;
}

export async function finishRun(run: FinishedRun): Promise<void> {
  const { vitest, flags, visits } = run;
  const terminal = terminalOf(vitest);
  const plan: Plan = { files: [], problems: [] };
  const sites = visits.filter((visit) => visit.type === "site");
  if (sites.some(({ difference }) => difference !== undefined))
    await planSources(sites, run.sourceHost(), plan);
  planGoldens(
    visits.filter((visit) => visit.type === "golden"),
    realPath(vitest.config.root),
    plan,
  );
  const cleaning = await planCleaning(vitest, flags, run, plan);

  const proposals = plan.files.flatMap((file) => file.proposals);
  const { accepted, wasInterrupted } = flags.review
    ? await review(proposals, terminal)
    : { accepted: new Set(proposals), wasInterrupted: false };
  const outcome = await applyPlan(plan, accepted, (file) => run.onWrite(file));
  const summary = {
    ...outcome,
    ...cleaning,
    warnings: [...run.warnings, ...cleaning.warnings, ...outcome.warnings],
    declined: proposals.length - accepted.size,
    failsOnUpdate: flags.failOnUpdate === true && outcome.done.length > 0,
  };
  printSummary(summary, terminal);
  if (hasFailed(summary)) process.exitCode = wasInterrupted ? 130 : 1;
}
