// `autogold fix`: runs the suite as an update of our own snapshots would, with a probe on the ordinary
// matchers and with more rounds, and then offers the edits that those rounds have proved.
import { stripVTControlCharacters } from "node:util";
import type * as VitestNode from "vitest/node";
import { messageOf, plural, quoted, visible } from "../core/base/text.js";
import { addProbe, closeVitest, createVitest } from "../main/command/create-vitest.js";
import { ProgressLine } from "../main/command/progress-line.js";
import type { FinishedRun } from "../main/plugin/finish.js";
import AutogoldReporter from "../main/plugin/reporter.js";
import { sessionOf } from "../main/plugin/session.js";
import { UsageError } from "../protocol/flags.js";
import { forbidSnapshotWrites } from "../vitest-adapter/update-mode.js";
import { usesNodeLoader } from "../vitest-adapter/versions.js";
import { FixRounds } from "./fix-rounds.js";
import { offerEdits, type FixMode } from "./offer.js";

export interface FixRequest {
  readonly node: typeof VitestNode;
  readonly filters: string[];
  /** Vitest's own flags. */
  readonly options: VitestNode.CliOptions;
  readonly mode: FixMode;
  /** Those of `--accept`. */
  readonly ids: readonly string[];
}

/** Takes the place of the project's reporters, which would print failures that are about to be fixed. */
class Progress extends ProgressLine implements VitestNode.Reporter {
  private started = 0;
  private total = 0;

  /** Counts from 0 again, for a round of so many files. */
  startRound(total: number): void {
    this.clear();
    [this.started, this.total] = [0, total];
  }

  onTestRunStart(specifications: readonly unknown[]): void {
    this.startRound(specifications.length);
  }

  /** The rounds hold back the news of a file's end, so files are counted as they start. */
  onTestModuleQueued(): void {
    this.show(`autogold: running ${++this.started} of ${plural(this.total, "test file")}`);
  }
}

function watchMatchers(project: VitestNode.TestProject): void {
  if (usesNodeLoader(project)) {
    throw new UsageError(
      "fix cannot try its edits while Node loads the tests itself. Run it with --experimental.viteModuleRunner.",
    );
  }
  addProbe(project, "./fix-probe.mts");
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

/** Resolves to the exit code. */
export async function fix({ node, options, filters, mode, ids }: FixRequest): Promise<number> {
  const progress = new Progress();
  let rounds: FixRounds | undefined;
  let finished: FinishedRun | undefined;
  const setUp: VitestNode.Reporter = {
    onInit(vitest) {
      forbidSnapshotWrites(vitest);
      vitest.projects.forEach(watchMatchers);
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
  const reporters = [new AutogoldReporter(), setUp, progress];
  const vitest = await createVitest(node, { options, reporters, needsStdout: true }).catch(refuse);
  try {
    await vitest.start(filters).catch(refuse);
    progress.clear();
    if (!rounds || !finished) return refuse("It stopped before the end of its run.");
    return await offerEdits(finished, rounds, mode, ids);
  } finally {
    await closeVitest(vitest);
  }
}
