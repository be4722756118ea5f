// The end of a run: from what the workers recorded to what is on disk.
import type { TestProject, Vitest } from "vitest/node";
import type { Visit } from "../record/record.js";
import { isInside, realPath, removeAndPrune } from "../update/disk.js";
import { planGoldens } from "../update/plan-goldens.js";
import { planSources, type SourceHost } from "../update/plan-sources.js";
import { applyPlan, problemOf, type Plan, type Problem } from "../update/plan.js";
import { findUnused } from "../update/unused.js";
import type { Flags } from "./flags.js";
import { storesOf, type RunResult } from "./ownership.js";
import { review } from "./review.js";
import { hasFailed, printSummary } from "./summary.js";
import { terminalOf } from "./terminal.js";

export interface FinishedRun extends RunResult {
  readonly vitest: Vitest;
  readonly flags: Flags;
  readonly visits: readonly Visit[];
  readonly warnings: readonly Problem[];
  sourceHost(): SourceHost;
  folderOf(project: TestProject): string;
  onWrite(file: string): void;
}

/** Adds the removal of unused goldens to the plan, or lists them to fail on. */
function planCleaning(
  run: FinishedRun,
  plan: Plan,
  warnings: Problem[],
): { kept: string[]; unused: string[] } {
  let kept: string[] = [];
  let unused: string[] = [];
  for (const store of storesOf(run.vitest, (project) => run.folderOf(project), run)) {
    const { folder, roots } = store;
    if (
      roots.some((root) => isInside(root, folder) && !isInside(realPath(root), realPath(folder)))
    ) {
      warnings.push({
        file: folder,
        message: "This is a link out of the project, so it was not searched for unused goldens.",
      });
      continue;
    }
    try {
      const found = findUnused(store);
      kept = kept.concat(found.kept);
      if (!run.flags.clean) unused = unused.concat(found.orphans);
      for (const file of run.flags.clean ? found.orphans : []) {
        plan.files.push({
          file,
          proposals: [{ action: "remove", file }],
          apply: () => void removeAndPrune(file, folder),
        });
      }
    } catch (error) {
      plan.problems.push(problemOf(folder, error));
    }
  }
  // Asking whether a path is a test file's makes Vitest list it as one, even if it is gone.
  run.vitest.clearSpecificationsCache();
  return { kept, unused };
}

export async function finishRun(run: FinishedRun): Promise<void> {
  const { vitest, flags, visits } = run;
  const terminal = terminalOf(vitest);
  const plan: Plan = { files: [], problems: [] };
  const warnings = [...run.warnings];
  const sites = visits.filter((visit) => visit.type === "site");
  if (sites.some(({ difference }) => difference !== undefined))
    await planSources(sites, run.sourceHost(), plan);
  planGoldens(
    visits.filter((visit) => visit.type === "golden"),
    realPath(vitest.config.root),
    plan,
  );
  const cleaning =
    flags.clean || flags.failOnUnused
      ? planCleaning(run, plan, warnings)
      : { kept: [], unused: [] };

  const proposals = plan.files.flatMap((file) => file.proposals);
  const { accepted, wasInterrupted } = flags.review
    ? await review(proposals, terminal)
    : { accepted: new Set(proposals), wasInterrupted: false };
  const outcome = await applyPlan(plan, accepted, (file) => run.onWrite(file));
  const summary = {
    ...outcome,
    ...cleaning,
    warnings: [...warnings, ...outcome.warnings],
    declined: proposals.length - accepted.size,
    failsOnUpdate: flags.failOnUpdate === true && outcome.done.length > 0,
  };
  printSummary(summary, terminal);
  if (hasFailed(summary)) process.exitCode = wasInterrupted ? 130 : 1;
}
