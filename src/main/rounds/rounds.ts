// Rounds: a command that writes may run a test file several times within one run of Vitest, each time
// with the changes that it has planned so far. Reporters, coverage and the exit code see only each
// file's last round. This file is the loop; a `RoundPlanner` says which files run again, and why.
import type { TestModule, Vitest } from "vitest/node";
import { plural } from "../../core/base/text.js";
import type { Problem } from "../../protocol/record.js";
import { lackMessage, missingMember } from "../../vitest-adapter/capabilities.js";
import { GlobalSetups, missingForGlobalSetups } from "../../vitest-adapter/global-setup.js";
import { HeldReports } from "../../vitest-adapter/held-reports.js";
import {
  aroundPoolRun,
  discountFailures,
  forgetRound,
  holdSnapshotResults,
  isCancelling,
  type PoolRun,
} from "../../vitest-adapter/run-again.js";
import type { HeldWrites } from "../../vitest-adapter/own-snapshots.js";
import { sourcesOf } from "../plugin/loaded-files.js";
import { terminalOf } from "../terminal/terminal.js";
import { makeHeldWrites } from "./held-writes.js";

/** Only a test that makes up new places for ever, such as goldens with random names, should reach this. */
export const MAX_ROUNDS = 100;

export interface NextRound {
  readonly modules: readonly TestModule[];
  /** Ends the line "round 2: running 3 files again, …". */
  readonly reason: string;
  /** Errors outside any test that the planned changes are expected to end. */
  readonly explainedErrors?: readonly unknown[];
  /** Files that end here with a round that was cut short, or that did not repeat. Vitest's own snapshots stay as they are. */
  readonly abandoned?: readonly TestModule[];
}

export interface RoundPlanner {
  /** Whether a file, which has just been collected, takes part. Reporters hear of it only when it ends. */
  takesPart(module: TestModule): boolean;
  /** Whether a file, as far as it has run, may need another round. If not, it is reported as it ends. */
  mayRunAgain(module: TestModule): boolean;
  /**
   * Plans the changes that the last round has shown to be needed, and hands them to the next one.
   *
   * @param modules The files that took part, and that may run again.
   * @param round The number of the round that would follow, from 2.
   */
  prepareRound(modules: readonly TestModule[], round: number): Promise<NextRound>;
  /** The user has stopped the run with a key, so nothing may be written. */
  onInterrupt(): void;
}

const MAX_NAMED_FILES = 3;

function announce(vitest: Vitest, round: number, next: NextRound, restarts: boolean): void {
  const { log, place, colors } = terminalOf(vitest);
  const files = [...new Set(next.modules.map(({ moduleId }) => place({ file: moduleId })))];
  const named = files.length > MAX_NAMED_FILES ? plural(files.length, "file") : files.join(", ");
  const setup = restarts ? " (after a fresh global setup)" : "";
  log(`${colors.bold("autogold:")} round ${round}: running ${named} again, ${next.reason}${setup}`);
}

interface RoundParts {
  readonly reports: HeldReports;
  readonly setups: GlobalSetups;
  readonly pool: PoolRun;
  /** Gets what each file's last round has held back. */
  readonly held: HeldWrites[];
}

async function runRounds(
  vitest: Vitest,
  planner: RoundPlanner,
  { reports, setups, pool, held }: RoundParts,
): Promise<void> {
  // The pool rejects if one file could not start. The others still get their rounds.
  const poolErrors: unknown[] = [];
  let run = (): Promise<void> => pool.runFirst();
  for (let round = 2; ; round++) {
    const takeSnapshots = holdSnapshotResults(vitest);
    await run().catch((error: unknown) => poolErrors.push(error));
    let next: NextRound = { modules: [], reason: "", abandoned: reports.modules };
    try {
      if (round <= MAX_ROUNDS && !isCancelling(vitest))
        next = await planner.prepareRound(reports.modules, round);
    } finally {
      held.push(...takeSnapshots([...next.modules, ...(next.abandoned ?? [])]));
    }
    const { modules, explainedErrors = [] } = next;
    if (modules.length === 0) break;
    const chosen = pool.specifications.filter(
      ({ testModule }) => testModule && modules.includes(testModule),
    );
    for (const module of reports.modules)
      if (!modules.includes(module)) await reports.release(module);
    announce(vitest, round, next, setups.restartsFor(chosen));
    // If a setup fails, the round before it stands as the last.
    await setups.restart(chosen);
    if (isCancelling(vitest)) break;
    for (const module of modules) {
      reports.discard(module);
      forgetRound(module, explainedErrors);
    }
    // Without isolation, a worker may live on with the state of the modules that it has loaded.
    const staleFiles = modules.flatMap(sourcesOf);
    run = () => pool.runAgain(chosen, staleFiles);
  }
  if (poolErrors.length > 0) throw poolErrors[0];
}

/** @param loss What cannot be done without rounds, to follow the word "cannot". */
export function whyNoRounds(vitest: Vitest, loss: string): string | undefined {
  const missing = missingMember(vitest, "rounds") ?? missingForGlobalSetups(vitest);
  return missing && lackMessage(vitest, missing, loss);
}

/** Has the run that is starting go in rounds. Call it from a reporter's `onTestRunStart`, after `whyNoRounds`. It may add to `problems`. */
export function runInRounds(vitest: Vitest, planner: RoundPlanner, problems: Problem[]): void {
  const setups = new GlobalSetups(vitest);
  aroundPoolRun(vitest, async (pool) => {
    let wasInterrupted = false;
    const held: HeldWrites[] = [];
    vitest.onCancel((reason) => {
      wasInterrupted ||= reason === "keyboard-input";
      if (wasInterrupted) planner.onInterrupt();
    });
    const reports = new HeldReports(vitest, {
      shouldHold: (module) => planner.takesPart(module),
      shouldKeepHolding: (module) => planner.mayRunAgain(module),
    });
    const countAllFailures = discountFailures(vitest, () =>
      reports.modules.filter((module) => planner.mayRunAgain(module)),
    );
    try {
      await runRounds(vitest, planner, { reports, setups, pool, held });
    } finally {
      countAllFailures();
      await reports.close();
      if (!wasInterrupted) problems.push(...(await makeHeldWrites(held, pool.specifications)));
    }
  });
}
