// The last step of a migration: write the plan, and run what it affects. Whatever fails is taken out of the
// plan, which is then written again from the start.
import { addTo } from "../core/base/collect.js";
import { UsageError } from "../protocol/flags.js";
import type { Problem } from "../protocol/record.js";
import { serializersOf, writeConfig, WriteFailure, writeMigration } from "./apply-migration.js";
import { pluginEdit } from "./config-edits.js";
import { describePlace, type ObservedSuite } from "./observed-suite.js";
import { fileOfSite } from "./plan/plan-input.js";
import { planMigration, type MigrationPlan } from "./plan/plan-migration.js";
import { REASONS } from "./reasons.js";
import type { MigrationReport } from "./report.js";
import type { TestFileResult, TestSpec } from "./run/protocol.js";
import { runStep, type MigrateRequest, type MigrationContext } from "./steps.js";

const NEW_FAILS = "It failed once migrated, so it was restored. Convert this test by hand.";
const SET_BESIDE =
  "--beside could not set that option in your Vitest config, so nothing was migrated. Add autogold({ beside: true }) to its plugins, then migrate again.";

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
  { request }: MigrationContext,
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
  context: MigrationContext,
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
  const toFormat = context.journal.writtenSources();
  const results = await runStep(
    context,
    3,
    "Checking the result",
    { mode: "check", select: { specs }, toFormat },
    (event) => {
      if (event.type !== "formatted") return;
      if (event.content !== undefined) context.journal.noteSource(event.file, event.content);
      if (event.warning) warnings.push({ file: event.file, message: event.warning });
    },
  );
  if (configEdit && !results.modules.every((module) => isConfigured(module, context.request))) {
    tries.mayEditConfig = false;
    return false;
  }
  for (const { file } of specs) tries.checked.set(file, changesOf(file));
  for (const [file, failure] of results.failures) {
    if (sites.has(file)) suite.noteFailure(file, failure, NEW_FAILS);
    // Nothing in it was converted, so a new rule has broken it.
    else
      for (const { id } of serializers)
        suite.barredSerializers.set(id, REASONS.serializerBreaks(describePlace({ file })));
  }
  return results.failures.size === 0;
}

/** The edit that gives the config the plugin, if it needs one and can have it. */
function configEditFor(
  context: MigrationContext,
  suite: ObservedSuite,
  plan: MigrationPlan,
  mayEdit: boolean,
): Pick<MigrationResult, "configEdit" | "lacksPlugin"> {
  if (!needsConfigEdit(context, suite, plan)) return { lacksPlugin: false };
  const { isBeside } = context.request;
  const configEdit = mayEdit ? pluginEdit(suite.survey, isBeside) : undefined;
  // Without the option, the tests would not find goldens that lie beside them.
  if (!configEdit && isBeside) throw new UsageError(SET_BESIDE);
  return { configEdit, lacksPlugin: !configEdit };
}

/** Writes a plan and checks it. If anything fails, all is undone, and the plan is made again without that. */
export async function carryOut(
  context: MigrationContext,
  suite: ObservedSuite,
): Promise<MigrationResult> {
  const { journal, signal } = context;
  const autogoldSpecs = suite.survey.autogoldSpecs.filter(({ file }) => !suite.failed.has(file));
  const tries: Tries = { autogoldSpecs, checked: new Map(), mayEditConfig: true };
  for (; ; context.notes.push(...journal.undo())) {
    signal.throwIfAborted();
    const migration = planMigration(suite.planInput());
    const { configEdit, lacksPlugin } = configEditFor(
      context,
      suite,
      migration,
      tries.mayEditConfig,
    );
    try {
      if (configEdit) await writeConfig(configEdit, suite, journal);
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
      if (migration.conversions.length === 0 || (await check(context, suite, tries, result)))
        return result;
    } catch (error) {
      if (error instanceof WriteFailure)
        for (const owner of error.owners) suite.failed.set(owner, error.problem);
      // Vitest did not start, which it did before the config was edited.
      else if (error instanceof UsageError && configEdit) {
        tries.mayEditConfig = false;
        context.notes.push({
          file: configEdit.file,
          message: `With the plugin added, ${error.message}`,
        });
      } else throw error;
    }
  }
}

/** What `carryOut` would try first. */
export function planOnly(context: MigrationContext, suite: ObservedSuite): MigrationResult {
  const migration = planMigration(suite.planInput());
  const serializerFiles = [...new Set(serializersOf(migration).map(({ file }) => file))];
  return {
    migration,
    warnings: [],
    serializerFiles,
    ...configEditFor(context, suite, migration, true),
  };
}
