// `autogold migrate`, in three runs of Vitest: one that observes the old snapshots, another of those whose
// values may vary, and one that checks what has been written in their place.
import { constants } from "node:os";
import { findVitest } from "../main/plugin/project-vitest.js";
import { carryOut, planOnly } from "./carry-out.js";
import { Journal } from "./journal.js";
import { observe } from "./observe.js";
import { printReport, printWarnings } from "./report.js";
import type { MigrateRequest, MigrationContext } from "./steps.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Converts Vitest's snapshots in the files that the request names, and sets the exit code. */
export async function migrate(request: MigrateRequest): Promise<void> {
  findVitest();
  const { isDryRun } = request;
  const interruption = new AbortController();
  const context: MigrationContext = {
    request,
    signal: interruption.signal,
    journal: new Journal(),
    notes: [],
  };
  // The listeners stay, so that a second Ctrl-C cannot cut the restoring short.
  for (const name of SIGNALS) process.on(name, () => interruption.abort(name));
  // Nor can a terminal or a pipe that has closed.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  try {
    const suite = await observe(context);
    const result = isDryRun ? planOnly(context, suite) : await carryOut(context, suite);
    printReport({ ...result, isDryRun, suite, warnings: [...context.notes, ...result.warnings] });
    if (suite.failed.size > 0) process.exitCode = 1;
  } catch (error) {
    const notes = [...context.notes, ...context.journal.undo()];
    printWarnings(notes);
    if (!context.signal.aborted) throw error;
    console.error(
      `\nautogold: the migration was interrupted.${notes.length > 0 ? "" : " Every file is as it was."}`,
    );
    process.exitCode = 128 + constants.signals[context.signal.reason as (typeof SIGNALS)[number]];
  }
}
