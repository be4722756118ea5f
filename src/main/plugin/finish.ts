// The end of a run: from what the workers recorded to what is on disk.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { TestModule, Vitest } from "vitest/node";
import { commandWith } from "../../protocol/commands.js";
import { isStale, type Problem, type UpdateMode } from "../../protocol/record.js";
import { findMisspelled, planRename } from "../update/letter-case.js";
import { planRewrites } from "../update/plan-rewrites.js";
import { asItRan, editSources } from "../update/plan-sources.js";
import { proposalsOf, type Plan } from "../update/plan.js";
import { decodeSource } from "../update/source-file.js";
import { planStores } from "../clean/plan-stores.js";
import { picksChanges, type Flags } from "../../protocol/flags.js";
import type { RunResult } from "../clean/ownership.js";
import { allowsWrites } from "../../vitest-adapter/page-guards.js";
import { failTask, letTerminalReport } from "../../vitest-adapter/run-end.js";
import { exitCodeOf, printSummary, type Summary } from "../terminal/summary.js";
import { terminalOf, type Terminal } from "../terminal/terminal.js";
import { choose, conclude, type Consent, type RecordedRun } from "./conclude.js";
import { failedSnapshots } from "./failures.js";

export interface FinishedRun extends RunResult, RecordedRun {
  readonly vitest: Vitest;
  readonly flags: Flags;
  readonly problems: readonly Problem[];
  readonly update: UpdateMode;
}

/** The test files that nobody has edited since they ran. An edited one may use other goldens now. */
async function unedited({
  vitest,
  flags,
  modules,
  host,
}: FinishedRun): Promise<readonly TestModule[]> {
  if (!(flags.clean || flags.failOnUnused) || vitest.config.mergeReports) return modules;
  const isUnedited = async ({ moduleId: file }: TestModule): Promise<boolean> =>
    host.isAsLoaded(file) ||
    Boolean(await asItRan(decodeSource(file, readFileSync(file)), [file], host));
  const verdicts = await Promise.all(
    modules.map((module) => isUnedited(module).catch(() => false)),
  );
  return modules.filter((_, i) => verdicts[i]);
}

/** An update renames what is on disk in another case. A plain run warns of it. */
function planRenames({ vitest, usedGoldens, update }: FinishedRun, plan: Plan): Problem[] {
  if (update === "none" && process.platform === "linux") return [];
  const misspelled = findMisspelled(usedGoldens, resolve(vitest.config.root));
  const mayRename = update !== "none" && vitest.projects.every(allowsWrites);
  if (mayRename) plan.files.push(...misspelled.map(planRename));
  const message = `On disk its name is in another case, so its test would fail on Linux. To rename it, run: ${commandWith("update")}`;
  return mayRename ? [] : misspelled.map(({ wanted }) => ({ file: wanted, message }));
}

const MERGE_CANNOT_UPDATE =
  "--merge-reports runs no test, so it has updated nothing. Update in the shards, or without it.";

function asksForWrites({ vitest, flags }: FinishedRun): boolean {
  const update = flags.update ?? vitest.config.update;
  return Boolean(picksChanges(flags) || (update && update !== "none"));
}

function consentOf({ flags, update }: FinishedRun): Consent {
  if (flags.review) return "ask";
  // A merge, and a run that was interrupted, have no changes to find the ids in.
  return flags.accept && update !== "none" ? { ids: flags.accept, coversSafe: false } : "all";
}

/** Fails the tests that ran on as if their values had been written. */
function failUnwritten(vitest: Vitest, { problems, declined }: Summary, { place }: Terminal): void {
  const rejected = declined.map((proposal) => ({ ...proposal, message: "It was not accepted." }));
  for (const problem of [...problems, ...rejected]) {
    const message = `Could not update ${place(problem)}: ${problem.message}`;
    for (const id of new Set(problem.taskIds)) failTask(vitest, id, "UpdateError", message);
  }
}

/** Resolves to whether all that was asked for was done. */
export async function finishRun(run: FinishedRun): Promise<boolean> {
  const { vitest, flags, assertions, host } = run;
  const terminal = terminalOf(vitest);
  const plan: Plan = { files: [], problems: [...run.problems] };
  const sites = assertions.filter((assertion) => assertion.type === "site");
  const sources = sites.some(isStale) ? await editSources(sites, host, plan.problems) : [];
  plan.files.push(...(await planRewrites(sources, host)));
  const cleaning = await planStores({ ...run, modules: await unedited(run) }, plan);
  const misspelled = planRenames(run, plan);

  const consent = consentOf(run);
  if (consent === "ask") await letTerminalReport(vitest);
  const concluded = await conclude(run, plan, await choose(proposalsOf(plan), consent, terminal));
  const summary: Summary = {
    ...concluded,
    ...cleaning,
    warnings: [...concluded.warnings, ...misspelled, ...cleaning.warnings],
    failed: failedSnapshots(run.modules),
    wasBlind: consent === "all" && !flags.stabilize,
    failsOnUpdate: flags.failOnUpdate === true && concluded.done.length > 0,
  };
  failUnwritten(vitest, summary, terminal);
  await letTerminalReport(vitest);
  await printSummary(summary, terminal);
  if (vitest.config.mergeReports && asksForWrites(run))
    terminal.error(`${terminal.colors.bold("autogold:")} ${MERGE_CANNOT_UPDATE}\n`);
  const exitCode = exitCodeOf(summary);
  if (exitCode !== 0) process.exitCode = exitCode;
  return exitCode === 0;
}
