// `autogold migrate`: a run of the old snapshots, another of those that may vary, and one that checks what has replaced them.
import { constants } from "node:os";
import { groupBy } from "../core/base/collect.js";
import type { Problem } from "../protocol/record.js";
import { realPath } from "../main/update/disk.js";
import { UsageError } from "../protocol/flags.js";
import { findVitest } from "../main/plugin/project-vitest.js";
import { addPlugin, WriteFailure, writeMigration } from "./apply-migration.js";
import { ObservedSuite } from "./observed-suite.js";
import { Journal } from "./journal.js";
import { planMigration, type MigrationPlan } from "./plan/plan-migration.js";
import { mayVary } from "./plan/merge-observations.js";
import { fileOfSite } from "./plan/plan-input.js";
import { printReport, printWarnings, type MigrationReport } from "./report.js";
import { showProgress } from "./run/progress.js";
import type { RunnerEvent, RunRequest, ConfigLocation, SuiteFilter } from "./run/protocol.js";
import { startRun, type RunResults } from "./run/start-run.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const OLD_FAILS = "It does not pass as it is. Fix it or update its snapshots, then migrate again.";
const OLD_FLAKY = "It passed once, and then failed. Make it pass every time, then migrate again.";
const NEW_FAILS = "It failed once migrated, so it was restored. Convert this test by hand.";

export interface MigrateRequest extends SuiteFilter {
  readonly isDryRun: boolean;
  readonly location: ConfigLocation;
}

interface Work {
  readonly request: MigrateRequest;
  readonly signal: AbortSignal;
  readonly journal: Journal;
  /** What the user should know of files that were restored. */
  readonly notes: Problem[];
}

function run(
  { request, signal }: Work,
  step: number,
  label: string,
  job: Omit<RunRequest, "location">,
  onEvent?: (event: RunnerEvent) => void,
): Promise<RunResults> {
  const progress = showProgress(`[${step}/${request.isDryRun ? 2 : 3}] ${label}`);
  return startRun({ ...job, location: request.location }, signal, (event) => {
    onEvent?.(event);
    progress(event);
  });
}

function noteFailures({ failed }: ObservedSuite, { failures }: RunResults, verdict: string): void {
  for (const [file, { message, line }] of failures)
    failed.set(file, { file, line, message: `${verdict}\n${message}` });
}

async function observe(work: Work): Promise<ObservedSuite> {
  const { filters, projects } = work.request;
  let read: ObservedSuite | undefined;
  const first = await run(
    work,
    1,
    "Running the old snapshots",
    { mode: "observe", select: { filters, projects } },
    (event) => {
      if (event.type === "selected" && event.survey)
        read = new ObservedSuite(event.survey, event.specs);
    },
  );
  const suite = read as ObservedSuite;
  suite.runs.push(...first.modules);
  noteFailures(suite, first, OLD_FAILS);
  const unsure = planMigration(suite.planInput()).conversions.flatMap(({ calls }) =>
    calls.filter(mayVary),
  );
  const runs = groupBy(first.modules, ({ file }) => file);
  // A file that two projects run has been seen twice already.
  const specs = [...new Set(unsure.map(({ run }) => run.file))].flatMap((file) => {
    const own = runs.get(file) ?? [];
    return own.filter(({ calls }) => calls.length > 0).length > 1
      ? []
      : own.map(({ project }) => ({ file, project }));
  });
  if (specs.length === 0) return suite;
  const second = await run(work, 2, "Looking for hidden parts that vary", {
    mode: "observe",
    select: { specs },
  });
  suite.runs.push(...second.modules);
  noteFailures(suite, second, OLD_FLAKY);
  return suite;
}

/** For each test file that a migration touches, the sites that it converts in all that the file loads. */
function changesByTestFile(
  { conversions }: MigrationPlan,
  suite: ObservedSuite,
): Map<string, string> {
  const changes = new Map<string, string>();
  for (const { site } of conversions) {
    const module = fileOfSite(site);
    for (const file of [module, ...suite.importersOf(module)])
      changes.set(file, `${changes.get(file) ?? ""} ${module}:${site.call.end}`);
  }
  return changes;
}

type Result = Pick<MigrationReport, "migration" | "warnings" | "plugin">;

const lacksPlugin = ({ runs }: ObservedSuite, { conversions }: MigrationPlan): boolean =>
  runs.some(
    (run) =>
      !run.hasPlugin && conversions.some(({ calls }) => calls.some((call) => call.run === run)),
  );

/** Writes a plan and checks it. If a file fails, all is undone, and the plan is made again without it. */
async function carryOut(work: Work, suite: ObservedSuite): Promise<Result> {
  const { journal, signal } = work;
  const checked = new Map<string, string>();
  let mayAddPlugin = true;
  for (; ; work.notes.push(...journal.undo())) {
    signal.throwIfAborted();
    const migration = planMigration(suite.planInput());
    const needsPlugin = lacksPlugin(suite, migration);
    const isAdded = needsPlugin && mayAddPlugin && (await addPlugin(suite.survey, journal));
    try {
      const warnings = await writeMigration(migration, suite, journal);
      const changes = changesByTestFile(migration, suite);
      const specs = suite.specs.filter(
        ({ file }) => changes.has(file) && changes.get(file) !== checked.get(file),
      );
      const toFormat = migration.conversions.map(({ site }) => realPath(fileOfSite(site)));
      const result: Result = {
        migration,
        warnings,
        plugin: isAdded ? "added" : needsPlugin ? "missing" : "there",
      };
      if (toFormat.length === 0) return result;
      const outcome = await run(
        work,
        3,
        "Checking the result",
        { mode: "check", select: { specs }, toFormat: [...new Set(toFormat)] },
        (event) => {
          if (event.type !== "formatted") return;
          if (event.content !== undefined) journal.noteSource(event.file, event.content);
          if (event.warning) warnings.push({ file: event.file, message: event.warning });
        },
      );
      if (outcome.failures.size === 0) return result;
      noteFailures(suite, outcome, NEW_FAILS);
      for (const [file, change] of changes) checked.set(file, change);
    } catch (error) {
      if (error instanceof WriteFailure)
        for (const owner of error.owners) suite.failed.set(owner, error.problem);
      // Vitest did not start, which it did before the config was edited.
      else if (error instanceof UsageError && isAdded) mayAddPlugin = false;
      else throw error;
    }
  }
}

function planOnly(suite: ObservedSuite): Result {
  const migration = planMigration(suite.planInput());
  return {
    migration,
    warnings: [],
    plugin: lacksPlugin(suite, migration) ? "missing" : "there",
  };
}

/** Converts Vitest's snapshots in the files that the request names, and sets the exit code. */
export async function migrate(request: MigrateRequest): Promise<void> {
  findVitest();
  const { isDryRun } = request;
  const interruption = new AbortController();
  const work: Work = { request, signal: interruption.signal, journal: new Journal(), notes: [] };
  // The listeners stay, so that a second Ctrl-C cannot cut the restoring short.
  for (const name of SIGNALS) process.on(name, () => interruption.abort(name));
  // Nor can a terminal or a pipe that has closed.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  try {
    const suite = await observe(work);
    const result = isDryRun ? planOnly(suite) : await carryOut(work, suite);
    printReport({ ...result, isDryRun, suite, warnings: [...work.notes, ...result.warnings] });
    if (suite.failed.size > 0) process.exitCode = 1;
  } catch (error) {
    const notes = [...work.notes, ...work.journal.undo()];
    printWarnings(notes);
    if (!work.signal.aborted) throw error;
    console.error(
      `\nautogold: the migration was interrupted.${notes.length > 0 ? "" : " Every file is as it was."}`,
    );
    process.exitCode = 128 + constants.signals[work.signal.reason as (typeof SIGNALS)[number]];
  }
}
