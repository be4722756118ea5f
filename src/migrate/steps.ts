// What the steps of a migration share: the request, and the way to run Vitest for one of them.
import type { Problem } from "../protocol/record.js";
import type { Journal } from "./journal.js";
import { showProgress } from "./run/progress.js";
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
  const progress = showProgress(`[${step}/${request.isDryRun ? 2 : 3}] ${label}`);
  return startRun({ ...job, location: request.location }, signal, (event) => {
    onEvent?.(event);
    progress(event);
  });
}
