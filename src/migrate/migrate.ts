// `autogold migrate`: two runs of the old snapshots, one that records the new, and one that checks.
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { groupBy } from "../base/collect.js";
import { quoted } from "../base/text.js";
import { problemOf } from "../update/plan.js";
import { UsageError } from "../vitest/flags.js";
import { findVitest } from "../vitest/project-vitest.js";
import { planFile, removeReplacedFiles, writeMigration, type Original } from "./apply-migration.js";
import { Journal } from "./journal.js";
import { printReport, type Report } from "./report.js";
import type { Observed } from "./run/observed.js";
import { showProgress } from "./run/progress.js";
import type { Event, Job, Location } from "./run/protocol.js";
import { startRun, type RunOutcome } from "./run/start-run.js";
import type { Migration } from "./source/plan-migration.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const OLD_FAILS = "It does not pass as it is. Fix it or update its snapshots, then migrate again.";
const OLD_FLAKY = "It passed once, and then failed. Make it pass every time, then migrate again.";
const NEW_FAILS = "It failed once migrated, so it was restored. Convert this test by hand.";

export interface MigrateRequest {
  readonly filters: readonly string[];
  readonly isDryRun: boolean;
  readonly location: Location;
}

/** A test file on its way through the steps. */
interface Candidate extends Original {
  readonly journal: Journal;
  readonly runs: Observed[];
  migration?: Migration;
}

interface Work {
  readonly request: MigrateRequest;
  readonly signal: AbortSignal;
  readonly report: Report;
  /** The files that are still in the running. */
  readonly candidates: Map<string, Candidate>;
}

function run(
  work: Work,
  step: number,
  label: string,
  mode: Job["mode"],
  onEvent?: (event: Event) => void,
): Promise<RunOutcome> {
  const { filters, location, isDryRun } = work.request;
  const select = step === 1 ? { filters } : { files: [...work.candidates.keys()] };
  const progress = showProgress(`[${step}/${isDryRun ? 2 : 4}] ${label}`);
  return startRun({ mode, location, select }, work.signal, (event) => {
    onEvent?.(event);
    progress(event);
  });
}

/** Takes a file out of the migration, and puts back all that was changed for it. */
function giveUp({ candidates, report }: Work, file: string, message: string, line?: number): void {
  report.failed.push({ file, line, message });
  report.warnings.push(...(candidates.get(file)?.journal.undo() ?? []));
  candidates.delete(file);
}

function dropFailures(work: Work, { failures }: RunOutcome, verdict: string): void {
  for (const [file, { message, line }] of failures)
    giveUp(work, file, `${verdict}\n${message}`, line);
}

/** Plans each file anew with what one more run has shown. */
function replan(work: Work, { modules }: RunOutcome): void {
  const byFile = groupBy(modules, ({ file }) => file);
  for (const [file, candidate] of work.candidates) {
    const own = byFile.get(file) ?? [];
    candidate.runs.push({
      uses: own.flatMap(({ uses }) => uses),
      skipped: own.flatMap(({ skipped }) => skipped),
    });
    try {
      candidate.migration = planFile(candidate, candidate.runs);
    } catch (error) {
      giveUp(work, file, problemOf(file, error).message);
      continue;
    }
    if (candidate.migration.moved.length > 0) continue;
    work.report.left.push(...candidate.migration.left);
    work.candidates.delete(file);
  }
}

async function survey(work: Work): Promise<RunOutcome> {
  const { candidates } = work;
  const first = await run(work, 1, "Running the old snapshots", "observe", (event) => {
    for (const file of event.type === "selected" ? event.files : [])
      candidates.set(file, { file, bytes: readFileSync(file), journal: new Journal(), runs: [] });
  });
  const { unmatched, inBrowser } = first.selection;
  if (unmatched.length > 0) {
    throw new UsageError(
      `No test file matches ${quoted(unmatched[0])}. Name test files or folders, as for vitest run, or none to migrate them all.`,
    );
  }
  for (const file of inBrowser)
    giveUp(work, file, "It runs in browser mode, which vitest-autogold does not support yet.");
  dropFailures(work, first, OLD_FAILS);
  replan(work, first);
  if (candidates.size > 0) {
    const second = await run(work, 2, "Running them again, to find values that vary", "observe");
    dropFailures(work, second, OLD_FLAKY);
    replan(work, second);
  }
  return first;
}

async function convertFiles(work: Work, { selection, modules }: RunOutcome): Promise<void> {
  const byFile = groupBy(modules, ({ file }) => file);
  for (const [file, candidate] of work.candidates) {
    work.signal.throwIfAborted();
    const { migration, journal } = candidate;
    const roots = [selection.root, ...(byFile.get(file) ?? []).map(({ root }) => root)];
    try {
      const message = migration && (await writeMigration(candidate, migration, roots, journal));
      if (message) work.report.warnings.push({ file, message });
    } catch (error) {
      giveUp(work, file, problemOf(file, error).message);
    }
  }
}

/** Returns the replaced files that it kept, with the test files that each was replaced in. */
function removeOldFiles(
  { candidates }: Work,
  { modules, sources }: RunOutcome,
): Map<string, string[]> {
  const replaced = [...candidates.values()].flatMap(({ file, journal, migration }) =>
    (migration?.moved ?? []).flatMap(({ uses }) =>
      uses.flatMap((use) => (use.ownFile ? [{ ...use, ownFile: use.ownFile, file, journal }] : [])),
    ),
  );
  const moved = new Set(replaced.map(({ file, key }) => `${file}\0${key}`));
  const needed = modules.flatMap(({ file, uses }) =>
    uses.flatMap(({ key, ownFile }) => (ownFile && !moved.has(`${file}\0${key}`) ? [ownFile] : [])),
  );
  const owners = groupBy(replaced, ({ ownFile }) => ownFile);
  const journals = new Map(
    Array.from(owners, ([ownFile, own]) => [ownFile, own.map(({ journal }) => journal)]),
  );
  const kept = removeReplacedFiles(journals, new Set(needed), sources);
  return new Map(kept.map((one) => [one, (owners.get(one) ?? []).map(({ file }) => file)]));
}

async function carryOut(work: Work, surveyed: RunOutcome): Promise<void> {
  const { candidates, report } = work;
  await convertFiles(work, surveyed);
  if (candidates.size === 0) return;
  const recorded = await run(work, 3, "Recording the new values", "record", (event) => {
    if (event.type !== "module") return;
    for (const golden of event.newGoldens) candidates.get(event.file)?.journal.noteNew(golden);
  });
  dropFailures(work, recorded, NEW_FAILS);
  if (candidates.size === 0) return;
  const kept = removeOldFiles(work, surveyed);
  const checked = await run(work, 4, "Checking the result", "check");
  dropFailures(work, checked, NEW_FAILS);
  // A value that the update refused shows in the check only as a blank.
  const refusals = recorded.log.indexOf("autogold: could not update");
  if (checked.failures.size > 0 && refusals >= 0)
    report.warnings.push({
      file: surveyed.selection.root,
      message: recorded.log.slice(refusals).trim(),
    });
  for (const [file, owners] of kept) {
    if (!owners.some((owner) => candidates.has(owner))) continue;
    const message =
      "A golden replaces this file, but other code may use it. If none does, remove it.";
    report.warnings.push({ file, message });
  }
}

/** Converts Vitest's snapshots in the files that the request names, and sets the exit code. */
export async function migrate(request: MigrateRequest): Promise<void> {
  findVitest();
  const { isDryRun } = request;
  const report: Report = {
    isDryRun,
    migrated: [],
    left: [],
    failed: [],
    warnings: [],
    lacksPlugin: false,
  };
  const interruption = new AbortController();
  const work: Work = { request, report, signal: interruption.signal, candidates: new Map() };
  // The listeners stay, so that a second Ctrl-C cannot cut the restoring short.
  for (const name of SIGNALS) process.on(name, () => interruption.abort(name));
  // Nor can a terminal or a pipe that has closed.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  try {
    const surveyed = await survey(work);
    if (!isDryRun) await carryOut(work, surveyed);
    report.lacksPlugin = surveyed.modules.some(
      ({ file, hasPlugin }) => !hasPlugin && work.candidates.has(file),
    );
  } catch (error) {
    const problems = [...work.candidates.values()].flatMap(({ journal }) => journal.undo());
    report.warnings.push(...problems);
    if (report.warnings.length > 0) printReport(report);
    if (!work.signal.aborted) throw error;
    const outcome = report.warnings.length > 0 ? "" : " Every file is as it was.";
    console.error(`\nautogold: the migration was interrupted.${outcome}`);
    process.exitCode = 128 + constants.signals[work.signal.reason as (typeof SIGNALS)[number]];
    return;
  }
  for (const { file, migration } of work.candidates.values()) {
    report.migrated.push({ file, moved: migration?.moved ?? [] });
    report.left.push(...(migration?.left ?? []));
  }
  printReport(report);
  if (report.failed.length > 0) process.exitCode = 1;
}
