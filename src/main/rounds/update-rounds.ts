// The rounds of `--update`, `--review` and `--stabilize`. A mismatch that a worker had to throw, and that ended its
// test, is planned, and its file runs again as if the value were written.
import { existsSync, readFileSync } from "node:fs";
import type { TestModule } from "vitest/node";
import { isErrorOf } from "../../protocol/error-marks.js";
import {
  fileRecordIn,
  isStale,
  placeOf,
  storedFormOf,
  type AssertionRecord,
  type PlannedByTask,
  type RunContext,
  type Turn,
} from "../../protocol/record.js";
import { lackMessage } from "../../vitest-adapter/capabilities.js";
import { unhandledErrorsOf } from "../../vitest-adapter/run-again.js";
import { sourcesOf } from "../plugin/loaded-files.js";
import { CHANGED } from "../update/source-file.js";
import { DOES_NOT_REPEAT, failedControls, needsControl } from "./control-round.js";
import { keepFirstRound, problemsOfUnrepeated, sortLastRound } from "./last-round.js";
import type { LastRound } from "./last-round.js";
import { Ledger, type Entry } from "./ledger.js";
import {
  needsTracing,
  planningOf,
  recordsOf,
  sightingsOf,
  taskEndsOf,
  thrownIn,
  vitestSightingsOf,
  type RoundRecords,
} from "./read-round.js";
import { MAX_ROUNDS, type NextRound, type RoundPlanner } from "./rounds.js";
import type { Sighting } from "./sighting.js";
import type { ValuePolicy } from "./value-policy.js";

export type RoundContext = Pick<RunContext, "planned" | "firstSamples">;

/** What the rounds need from the run that they are part of. */
export interface RoundsHost {
  isAsLoaded(file: string): boolean;
  reload(files: readonly string[]): void;
  provide(context: RoundContext): void;
  /** Set if this Vitest can run no file again. */
  readonly whyNoRounds?: string;
}

/** What a command that builds on an update has seen in one round of a file, beside our assertions. */
export interface MoreSightings {
  readonly sightings: readonly Sighting<Turn>[];
  readonly excused: ReadonlySet<string>;
}

/** What is kept of a test file from round to round. */
interface FileHistory {
  readonly first: RoundRecords;
  readonly usedGoldens: Set<string>;
  /** Why it does not run again, though it should. */
  whyStopped?: string;
  /** The number of its control round, and the places that this is for. A file has one at most. */
  control?: { readonly round: number; readonly entries: Entry<AssertionRecord>[] };
}

const TOO_MANY_ROUNDS = `The update stopped after ${MAX_ROUNDS} rounds, so this value and the rest of its test were left alone. Each mismatch that something might catch takes one round: make these assertions in the test's own body, or make them soft.`;
const CANCELLED =
  "The run was stopped before this test could run again with the new value, so the value was left alone.";

export class UpdateRounds implements RoundPlanner {
  wasInterrupted = false;
  readonly ledger = new Ledger();
  readonly policy: ValuePolicy;
  private readonly host: RoundsHost;
  /** By the id of the file's task. A file that needs only one round may have none. */
  private readonly files = new Map<string, FileHistory>();
  /** Each round of a file has a module of its own. */
  private readonly learned = new WeakSet<TestModule>();
  private currentRound = 1;

  constructor(host: RoundsHost, policy: ValuePolicy) {
    this.host = host;
    this.policy = policy;
  }

  onInterrupt(): void {
    this.wasInterrupted = true;
  }

  /** A file has a record once it has imported this package, which it may also do inside a test. */
  takesPart(module: TestModule): boolean {
    const { moduleId: file } = module;
    if (fileRecordIn(module.meta())) return true;
    return existsSync(file) && /\bimport(?:Actual)?\s*\(/.test(readFileSync(file, "utf8"));
  }

  mayRunAgain(module: TestModule): boolean {
    if (this.files.has(module.id) || needsTracing(module)) return true;
    const { assertions, fates } = recordsOf(module);
    const { sampleCount, leastRounds } = this.policy;
    return (
      [...fates.values()].includes("ended the test") ||
      assertions.some((one) => leastRounds > 1 || (sampleCount > 1 && isStale(one)))
    );
  }

  /** Has the ledger take in a file's latest round, unless it has. */
  learn(module: TestModule, more?: MoreSightings): void {
    const known = this.files.get(module.id);
    if (this.learned.has(module)) return;
    this.learned.add(module);
    const records = recordsOf(module);
    const history = known ?? { first: records, usedGoldens: new Set<string>() };
    this.files.set(module.id, history);
    for (const path of fileRecordIn(module.meta())?.usedGoldens ?? [])
      history.usedGoldens.add(path);
    const own = sightingsOf(records, this.policy);
    if (history.control?.round === this.currentRound) {
      for (const entry of failedControls(history.control.entries, own))
        this.ledger.leave(entry, DOES_NOT_REPEAT);
      return;
    }
    const inOrder = [...own, ...(more?.sightings ?? [])].sort(
      (a, b) => (a.record.order ?? 0) - (b.record.order ?? 0),
    );
    const seen = {
      sightings: [...inOrder, ...vitestSightingsOf(module)],
      tasks: taskEndsOf(module),
      isUnclear: needsTracing(module),
    };
    this.ledger.learn(module.id, seen, this.currentRound, more?.excused);
    // A command's edits cannot be taken out for one file, and under `--stabilize` values may differ anyway.
    if (more || this.policy.sampleCount > 1 || !this.repeats(module)) return;
    const entries = this.entriesOf(module).filter((one) =>
      needsControl(one, history.first.assertions),
    );
    if (entries.length > 0) history.control ??= { round: this.currentRound + 1, entries };
  }

  /** False once a later round of the file has contradicted its first. */
  repeats({ id }: TestModule): boolean {
    return this.ledger.contradictionsOf(id).length === 0;
  }

  private isControl({ id }: TestModule): boolean {
    return this.files.get(id)?.control?.round === this.currentRound;
  }

  /** The places of a file's latest round that have a plan or were left. */
  private entriesOf(module: TestModule): Entry<AssertionRecord>[] {
    const { assertions } = recordsOf(module);
    const entries = assertions.map((one) => this.ledger.entryAt(planningOf(one, this.policy)));
    return [...new Set(entries)].filter((entry) => entry !== undefined);
  }

  private unsettledOf(module: TestModule): Entry<AssertionRecord>[] {
    return this.entriesOf(module).filter((entry) => !this.ledger.isSettled(entry));
  }

  private wantsRound(module: TestModule): boolean {
    if (!this.repeats(module)) return false;
    const isTooSoon = this.currentRound < this.policy.leastRounds;
    return (
      this.isControl(module) ||
      needsTracing(module) ||
      this.unsettledOf(module).length > 0 ||
      (isTooSoon && recordsOf(module).assertions.length > 0)
    );
  }

  /** Readies a file for another round. If it must not have one, this gives the reason. */
  private readyForRound(module: TestModule): string | undefined {
    const { vitest } = module.project;
    const missing = fileRecordIn(module.meta())?.missingMember;
    if (missing) return lackMessage(vitest, missing, "run this test again with the new value");
    const changed = sourcesOf(module).filter((file) => !this.host.isAsLoaded(file));
    // An edit moves the sites in a file. Any other module, such as one that a test generates, is loaded anew.
    const withSites = new Set(recordsOf(module).assertions.map(({ file }) => file));
    if (changed.some((file) => file === module.moduleId || withSites.has(file))) return CHANGED;
    if (changed.length > 0) this.host.reload(changed);
    return undefined;
  }

  async prepareRound(held: readonly TestModule[], round: number): Promise<NextRound> {
    for (const module of held) this.learn(module);
    const modules = held.filter((module) => {
      if (!this.wantsRound(module)) return false;
      const history = this.files.get(module.id)!;
      return (history.whyStopped ??= this.readyForRound(module)) === undefined;
    });
    this.currentRound = round;
    const unsettled = modules.flatMap((module) => this.unsettledOf(module));
    const withPlan = modules.flatMap((one) => this.entriesOf(one)).filter((one) => !one.reason);
    const { reason, firstSamples } = await this.policy.startRound(withPlan, unsettled.length);
    this.host.provide({
      planned: this.plannedByTask(held.filter((one) => !this.isControl(one))),
      firstSamples,
    });
    const thrown = modules.flatMap(thrownIn);
    return {
      modules,
      abandoned: held.filter((one) => !this.repeats(one) || this.files.get(one.id)?.whyStopped),
      reason: modules.every((module) => this.isControl(module))
        ? "as in round 1, to see whether values repeat"
        : unsettled.length === 0 && modules.some(needsTracing)
          ? "to see which test made each assertion"
          : reason,
      explainedErrors: modules
        .flatMap(unhandledErrorsOf)
        .filter((error) => thrown.some((one) => isErrorOf(one, error))),
    };
  }

  /** The plans for all of these files, since `autogold fix` may run any of them again, for an edit of its own. */
  private plannedByTask(modules: readonly TestModule[]): PlannedByTask {
    const tasks = modules.flatMap((module) => [module, ...module.children.allTests()]);
    const ids = new Set(tasks.map(({ id }) => id));
    const planned: PlannedByTask = {};
    for (const { plan, state } of this.ledger.entriesOf(this.policy)) {
      if (!ids.has(plan.taskId)) continue;
      (planned[plan.taskId] ??= {})[placeOf(plan)] =
        state === "left" ? null : (storedFormOf(plan) ?? null);
    }
    return planned;
  }

  /** The goldens that a file used in any of its rounds. */
  usedGoldensOf(module: TestModule): string[] {
    const inLatest = fileRecordIn(module.meta())?.usedGoldens ?? [];
    return [...new Set([...(this.files.get(module.id)?.usedGoldens ?? []), ...inLatest])];
  }

  lastRoundOf(module: TestModule): LastRound {
    const history = this.files.get(module.id);
    // A run that was cancelled, or that has had too many rounds, has not looked at its last one.
    if (history) this.learn(module);
    const contradictions = this.ledger.contradictionsOf(module.id);
    if (history && contradictions.length > 0)
      return keepFirstRound(history.first, problemsOfUnrepeated(module, contradictions));
    const whyStopped =
      this.host.whyNoRounds ??
      history?.whyStopped ??
      (this.currentRound === MAX_ROUNDS ? TOO_MANY_ROUNDS : CANCELLED);
    return sortLastRound(recordsOf(module), this, whyStopped);
  }
}
