// What the steps of a migration share: the request, and the way to run Vitest for one of them.
import { plural } from "../core/base/text.js";
import { ProgressLine } from "../main/command/progress-line.js";
import type { Problem } from "../protocol/record.js";
import type { Journal } from "./journal.js";
import type { ConfigLocation, RunnerEvent, RunRequest, SuiteFilter } from "./run/protocol.js";
import { startRun, type RunResults } from "./run/start-run.js";

export interface MigrateRequest extends SuiteFilter {
  readonly isDryRun: boolean;
  /** Keep the goldens beside their tests, and set that in the config. */
  readonly isBeside: boolean;
  readonly location: ConfigLocation;
}

export interface MigrationContext {
  readonly request: MigrateRequest;
  readonly signal: AbortSignal;
  readonly journal: Journal;
  /** What the user should know of files that were restored. */
  readonly notes: Problem[];
}

/** Runs Vitest, and shows the step's progress. */
export function runStep(
  { request, signal }: MigrationContext,
  step: number,
  label: string,
  job: Omit<RunRequest, "location">,
  onEvent?: (event: RunnerEvent) => void,
): Promise<RunResults> {
  const title = `[${step}/${request.isDryRun ? 2 : 3}] ${label}`;
  const progress = new ProgressLine();
  let [done, total] = [0, 0];
  return startRun({ ...job, location: request.location }, signal, (event) => {
    onEvent?.(event);
    if (event.type === "selected") total = event.specs.length;
    if (event.type === "selected" && total > 0)
      process.stderr.write(`${title}: ${plural(total, "file")}\n`);
    if (event.type === "module") progress.show(`  ${++done} of ${plural(total, "file")}`);
  }).finally(() => progress.clear());
}
