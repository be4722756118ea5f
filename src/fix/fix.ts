// `autogold fix`: runs the suite as an update of our own snapshots would, with a probe on the ordinary
// matchers and with more rounds, and then offers the edits that those rounds have proved.
import { setTimeout as delay } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { Plugin } from "vitest/config";
import type * as VitestNode from "vitest/node";
import { messageOf, quoted, visible } from "../core/base/text.js";
import type { FinishedRun } from "../main/plugin/finish.js";
import AutogoldReporter from "../main/plugin/reporter.js";
import { sessionOf } from "../main/plugin/session.js";
import { addSetupFile } from "../main/plugin/setup-files.js";
import { UsageError } from "../protocol/flags.js";
import { WITHOUT_MODULE_CACHE } from "../vitest-adapter/serve-instead.js";
import { forbidSnapshotWrites } from "../vitest-adapter/update-mode.js";
import { usesNodeLoader } from "../vitest-adapter/versions.js";
import { FixRounds } from "./fix-rounds.js";
import { offerEdits, type FixMode } from "./offer.js";
import { Progress } from "./progress.js";

export interface FixRequest {
  readonly node: typeof VitestNode;
  readonly filters: string[];
  /** Vitest's own flags. */
  readonly options: VitestNode.CliOptions;
  readonly mode: FixMode;
  /** Those of `--accept`. */
  readonly ids: readonly string[];
}

/** Replaces the project's reporters, which may write files. */
const withReporters = (reporters: VitestNode.Reporter[]): Plugin => ({
  name: "autogold:fix",
  config: { order: "post", handler: (config) => void ((config.test ??= {}).reporters = reporters) },
});

function addProbe(project: VitestNode.TestProject): void {
  if (usesNodeLoader(project)) {
    throw new UsageError(
      "fix cannot try its edits while Node loads the tests itself. Run it with --experimental.viteModuleRunner.",
    );
  }
  // The line of a test's definition tells which row of a table made it.
  Object.assign(project.config, { includeTaskLocation: true, bail: 0 });
  addSetupFile(project, "./fix-probe.mts");
  if (project.config.browser.enabled) addSetupFile(project, "./browser-host.js");
  project.config.browser.screenshotFailures = false;
}

function cannotStart(error: unknown, filters: readonly string[]): UsageError {
  if (error instanceof UsageError) return error;
  if ((error as { code?: unknown } | undefined)?.code === "VITEST_FILES_NOT_FOUND") {
    const where =
      filters.length > 0 ? ` for ${filters.map((text) => quoted(text)).join(", ")}` : "";
    return new UsageError(`Vitest found no test files${where}, so there is nothing to fix.`);
  }
  // Vitest gathers the errors of its projects in one, whose own message says nothing of them.
  const errors: unknown[] = error instanceof AggregateError ? error.errors : [error];
  const cause = visible(stripVTControlCharacters(errors.map(messageOf).join("\n"))).trim();
  return new UsageError(`Vitest could not run the tests, so nothing was changed: ${cause}`);
}

function createVitest(
  { node, options }: FixRequest,
  reporters: VitestNode.Reporter[],
): Promise<VitestNode.Vitest> {
  // The user's variables must not make this run update or clean.
  for (const name of Object.keys(process.env))
    if (/^(?:AUTOGOLD_|UPDATE_SNAPSHOT$)/.test(name)) delete process.env[name];
  Object.assign(process.env, { TEST: "true", VITEST: "true" });
  process.env.NODE_ENV ??= "test";
  const off = { coverage: { enabled: false }, typecheck: { enabled: false }, ui: false, bail: 0 };
  return node.createVitest(
    "test",
    { ...options, ...off, ...WITHOUT_MODULE_CACHE, watch: false, update: false },
    { plugins: [withReporters(reporters)], logLevel: "silent" },
    // What the tests print must not get into the diff of a dry run.
    { stdout: process.stderr },
  );
}

/** Resolves to the exit code. */
export async function fix(request: FixRequest): Promise<number> {
  const { filters, mode, ids } = request;
  const progress = new Progress();
  let rounds: FixRounds | undefined;
  let finished: FinishedRun | undefined;
  const setUp: VitestNode.Reporter = {
    onInit(vitest) {
      forbidSnapshotWrites(vitest);
      vitest.projects.forEach(addProbe);
      sessionOf(vitest)[0].command = {
        planner: (update, host) =>
          (rounds = new FixRounds(vitest, update, host, {
            offersDoubtful: mode === "ask" || ids.length > 0,
            onRound: (fileCount) => progress.startRound(fileCount),
          })),
        finish: (run) => void (finished = run),
      };
    },
  };
  const refuse = (error: unknown): never => {
    progress.clear();
    throw cannotStart(error, filters);
  };
  const vitest = await createVitest(request, [new AutogoldReporter(), setUp, progress]).catch(
    refuse,
  );
  try {
    await vitest.start(filters).catch(refuse);
    progress.clear();
    if (!rounds || !finished) return refuse("It stopped before the end of its run.");
    return await offerEdits(finished, rounds, mode, ids);
  } finally {
    // A pool or a teardown that hangs must not hold up the command.
    await Promise.race([vitest.close(), delay(vitest.config.teardownTimeout)]);
  }
}
