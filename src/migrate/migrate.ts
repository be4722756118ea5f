// `autogold migrate`, in three runs of Vitest: one that observes the old snapshots, another of those whose
// values may vary, and one that checks what has been written in their place.
import { constants } from "node:os";
import { addTo, groupBy } from "../core/base/collect.js";
import type { Problem } from "../protocol/record.js";
import { realPath } from "../main/update/disk.js";
import { UsageError } from "../protocol/flags.js";
import { findVitest } from "../main/plugin/project-vitest.js";
import { serializersOf, writeConfig, WriteFailure, writeMigration } from "./apply-migration.js";
import { pluginEdit } from "./config-edits.js";
import { describePlace, ObservedSuite } from "./observed-suite.js";
import { Journal } from "./journal.js";
import { planMigration, type MigrationPlan } from "./plan/plan-migration.js";
import { mayVary } from "./plan/merge-observations.js";
import { fileOfSite } from "./plan/plan-input.js";
import { REASONS } from "./reasons.js";
import { printReport, printWarnings, type MigrationReport } from "./report.js";
import { showProgress } from "./run/progress.js";
import type {
  RunnerEvent,
  RunRequest,
  ConfigLocation,
  SuiteFilter,
  TestFileFailure,
  TestFileResult,
  TestSpec,
} from "./run/protocol.js";
import { startRun, type RunResults } from "./run/start-run.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const OLD_FAILS = "It does not pass as it is. Fix it or update its snapshots, then migrate again.";
const OLD_FLAKY = "It passed once, and then failed. Make it pass every time, then migrate again.";
const NEW_FAILS = "It failed once migrated, so it was restored. Convert this test by hand.";
const SET_BESIDE =
  "--beside could not set that option in your Vitest config, so nothing was migrated. Add autogold({ beside: true }) to its plugins, then migrate again.";

export interface MigrateRequest extends SuiteFilter {
  readonly isDryRun: boolean;
  /** Keep the goldens beside their tests, and set that in the config. */
  readonly isBeside: boolean;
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

function noteFailure(
  { failed }: ObservedSuite,
  file: string,
  { message, line }: TestFileFailure,
  verdict: string,
): void {
  failed.set(file, { file, line, message: `${verdict}\n${message}` });
}

async function observe(work: Work): Promise<ObservedSuite> {
  const { filters, projects, isBeside } = work.request;
  let read: ObservedSuite | undefined;
  const first = await run(
    work,
    1,
    "Running the old snapshots",
    { mode: "observe", isBeside, select: { filters, projects } },
    (event) => {
      if (event.type === "selected" && event.survey)
        read = new ObservedSuite(event.survey, event.specs);
    },
  );
  const suite = read as ObservedSuite;
  suite.runs.push(...first.modules);
  for (const [file, failure] of first.failures) noteFailure(suite, file, failure, OLD_FAILS);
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
    isBeside,
    select: { specs },
  });
  suite.runs.push(...second.modules);
  for (const [file, failure] of second.failures) noteFailure(suite, file, failure, OLD_FLAKY);
  return suite;
}

/** The test files that have converted sites, in themselves or in a helper, each with the ids of those sites. */
function sitesByTestFile(
  { conversions }: MigrationPlan,
  suite: ObservedSuite,
): Map<string, string[]> {
  const sites = new Map<string, string[]>();
  for (const { site } of conversions) {
    const module = fileOfSite(site);
    for (const file of [module, ...suite.importersOf(module)])
      addTo(sites, file, `${module}:${site.call.end}`);
  }
  return sites;
}

type MigrationResult = Omit<MigrationReport, "isDryRun" | "suite">;

/** Whether some converted snapshot runs in a project whose config lacks the plugin, or `beside` where that is asked for. */
function needsConfigEdit(
  { request }: Work,
  { runs }: ObservedSuite,
  { conversions }: MigrationPlan,
): boolean {
  const converted = new Set(conversions.flatMap(({ calls }) => calls.map(({ run }) => run)));
  return runs.some((run) => converted.has(run) && !isConfigured(run, request));
}

const isConfigured = (run: TestFileResult, { isBeside }: MigrateRequest): boolean =>
  isBeside ? run.isBeside : run.hasPlugin;

/** What the tries at a migration have learned, beyond the files that failed. */
interface Tries {
  /** The test files that use our assertions already, and that did not fail before the migration. */
  readonly autogoldSpecs: readonly TestSpec[];
  /** For each test file that has been checked, the changes that it had then. It runs again only if they differ. */
  readonly checked: Map<string, string>;
  mayEditConfig: boolean;
}

/** Runs the test files that a written plan may affect. If it returns false, it has noted what the next plan must avoid. */
async function check(
  work: Work,
  suite: ObservedSuite,
  tries: Tries,
  { migration, warnings, configEdit }: MigrationResult & { warnings: Problem[] },
): Promise<boolean> {
  const sites = sitesByTestFile(migration, suite);
  // A rule that is added outside a test file may reach test files in which nothing was converted.
  const serializers = serializersOf(migration).filter(({ file }) => !suite.isTestFile(file));
  const changesOf = (file: string): string =>
    [...(sites.get(file) ?? []), ...serializers.map(({ id }) => id), configEdit?.file].join(" ");
  const specs = [
    ...suite.specs.filter(({ file }) => sites.has(file)),
    ...(serializers.length > 0 ? tries.autogoldSpecs : []),
  ].filter(({ file }) => changesOf(file) !== tries.checked.get(file));
  const toFormat = [
    ...new Set(migration.conversions.map(({ site }) => realPath(fileOfSite(site)))),
  ];
  const results = await run(
    work,
    3,
    "Checking the result",
    { mode: "check", select: { specs }, toFormat },
    (event) => {
      if (event.type !== "formatted") return;
      if (event.content !== undefined) work.journal.noteSource(event.file, event.content);
      if (event.warning) warnings.push({ file: event.file, message: event.warning });
    },
  );
  if (configEdit && !results.modules.every((module) => isConfigured(module, work.request))) {
    tries.mayEditConfig = false;
    return false;
  }
  for (const { file } of specs) tries.checked.set(file, changesOf(file));
  for (const [file, failure] of results.failures) {
    if (sites.has(file)) noteFailure(suite, file, failure, NEW_FAILS);
    // Nothing in it was converted, so a new rule has broken it.
    else
      for (const { id } of serializers)
        suite.barredSerializers.set(id, REASONS.serializerBreaks(describePlace({ file })));
  }
  return results.failures.size === 0;
}

/** The edit that gives the config the plugin, if it needs one and can have it. */
function configEditFor(
  work: Work,
  suite: ObservedSuite,
  plan: MigrationPlan,
  mayEdit: boolean,
): Pick<MigrationResult, "configEdit" | "lacksPlugin"> {
  if (!needsConfigEdit(work, suite, plan)) return { lacksPlugin: false };
  const { isBeside } = work.request;
  const configEdit = mayEdit ? pluginEdit(suite.survey, isBeside) : undefined;
  // Without the option, the tests would not find goldens that lie beside them.
  if (!configEdit && isBeside) throw new UsageError(SET_BESIDE);
  return { configEdit, lacksPlugin: !configEdit };
}

/** Writes a plan and checks it. If anything fails, all is undone, and the plan is made again without that. */
async function carryOut(work: Work, suite: ObservedSuite): Promise<MigrationResult> {
  const { journal, signal } = work;
  const autogoldSpecs = suite.survey.autogoldSpecs.filter(({ file }) => !suite.failed.has(file));
  const tries: Tries = { autogoldSpecs, checked: new Map(), mayEditConfig: true };
  for (; ; work.notes.push(...journal.undo())) {
    signal.throwIfAborted();
    const migration = planMigration(suite.planInput());
    const { configEdit, lacksPlugin } = configEditFor(work, suite, migration, tries.mayEditConfig);
    try {
      if (configEdit) await writeConfig(configEdit, suite.survey.root, journal);
    } catch {
      tries.mayEditConfig = false;
      continue;
    }
    try {
      const result = {
        migration,
        configEdit,
        lacksPlugin,
        ...(await writeMigration(migration, suite, journal)),
      };
      if (migration.conversions.length === 0 || (await check(work, suite, tries, result)))
        return result;
    } catch (error) {
      if (error instanceof WriteFailure)
        for (const owner of error.owners) suite.failed.set(owner, error.problem);
      // Vitest did not start, which it did before the config was edited.
      else if (error instanceof UsageError && configEdit) {
        tries.mayEditConfig = false;
        work.notes.push({
          file: configEdit.file,
          message: `With the plugin added, ${error.message}`,
        });
      } else throw error;
    }
  }
}

function planOnly(work: Work, suite: ObservedSuite): MigrationResult {
  const migration = planMigration(suite.planInput());
  const serializerFiles = [...new Set(serializersOf(migration).map(({ file }) => file))];
  return {
    migration,
    warnings: [],
    serializerFiles,
    ...configEditFor(work, suite, migration, true),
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
    const result = isDryRun ? planOnly(work, suite) : await carryOut(work, suite);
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
