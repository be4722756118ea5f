// The rounds of `--update`, `--review` and `--stabilize`. A mismatch that a worker had to throw, and that ended its
// test, is planned, and its file runs again as if the value were written.
import { readFileSync } from "node:fs";
import type { TestModule } from "vitest/node";
import {
  fileRecordIn,
  isErrorOf,
  isStale,
  locationOf,
  placeOf,
  type AssertionRecord,
  type Problem,
} from "../../protocol/record.js";
import { unhandledErrorsOf } from "../../vitest-adapter/run-again.js";
import { sourcesOf } from "../plugin/loaded-files.js";
import { asItRan, type SourceHost } from "../update/plan-sources.js";
import { CHANGED, decodeSource } from "../update/source-file.js";
import { positionAfter } from "./move-position.js";
import type { RoundContext, ValuePlanner } from "./planned-values.js";
import { MAX_ROUNDS, type NextRound, type RoundPlanner } from "./rounds.js";
import { fatesOf, needsTracing } from "./thrown-mismatches.js";

/** What the rounds need from the run that they are part of. */
export interface RoundsHost extends Pick<SourceHost, "isAsLoaded" | "textAsLoaded" | "editor"> {
  /** The records of the files that have had their last round. */
  finishedAssertions(): Iterable<AssertionRecord>;
  /** Has the next round load a source file anew. */
  reload(file: string): void;
  provide(context: Omit<RoundContext, "reason">): void;
}

/** A file's last round, reduced to what an update may act on. */
export interface LastRound {
  readonly assertions: AssertionRecord[];
  readonly varying: AssertionRecord[];
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

const CAUGHT =
  "A mismatch here was caught, and its test then failed with another error, so this value was left alone. If a loop gives up with an error of its own, give that error the mismatch as its `cause`.";
const TOO_MANY_ROUNDS = `The update stopped after ${MAX_ROUNDS} rounds, so this value and the rest of its test were left alone. Each mismatch that something might catch takes one round: make these assertions in the test's own body, or make them soft.`;
const CANCELLED =
  "The run was stopped before this test could run again with the new value, so the value was left alone.";

const assertionsOf = (module: TestModule): AssertionRecord[] =>
  fileRecordIn(module.meta())?.assertions ?? [];

const asPassed = (assertion: AssertionRecord): AssertionRecord =>
  assertion.type === "site"
    ? { ...assertion, difference: undefined }
    : { ...assertion, content: undefined };

export class UpdateRounds implements RoundPlanner {
  wasInterrupted = false;
  private readonly host: RoundsHost;
  private readonly values: ValuePlanner;
  /** The number of each file's latest round after the first, by the id of its task. */
  private readonly rounds = new Map<string, number>();
  /** The files whose latest round `values` has taken in. */
  private readonly learned = new WeakSet<TestModule>();
  private readonly editedMeanwhile = new WeakSet<TestModule>();

  constructor(host: RoundsHost, values: ValuePlanner) {
    this.host = host;
    this.values = values;
  }

  onInterrupt(): void {
    this.wasInterrupted = true;
  }

  takesPart(module: TestModule): boolean {
    return fileRecordIn(module.meta()) !== undefined;
  }

  mayRunAgain(module: TestModule): boolean {
    const assertions = assertionsOf(module);
    return (
      needsTracing(module) ||
      [...fatesOf(module, assertions).values()].includes("ended the test") ||
      assertions.some((assertion) => this.values.mayNeedRound(assertion))
    );
  }

  async prepareRound(held: readonly TestModule[], round: number): Promise<NextRound> {
    const unfinished = held.flatMap((module) => {
      // Nothing is learned from such a round. The next one is traced, and takes its place.
      if (needsTracing(module)) return { module, toConfirm: [] };
      const toConfirm = this.learn(module, assertionsOf(module));
      return toConfirm.length > 0 ? { module, toConfirm } : [];
    });
    for (const { module } of unfinished) {
      for (const file of sourcesOf(module))
        if (!(await this.followEdits(file, held))) this.editedMeanwhile.add(module);
    }
    const again = unfinished.filter(({ module }) => !this.editedMeanwhile.has(module));
    const modules = again.map(({ module }) => module);
    const toConfirm = again.flatMap((file) => file.toConfirm);
    // `autogold fix` may run any of the held files again, for an edit of its own.
    const tasks = held.flatMap((module) => [module, ...module.children.allTests()]);
    const { reason, ...context } = await this.values.startRound(
      toConfirm,
      new Set(tasks.map(({ id }) => id)),
    );
    this.host.provide(context);
    for (const { id } of modules) this.rounds.set(id, round);
    const explained = [...toConfirm, ...modules.filter(needsTracing).flatMap(assertionsOf)];
    return {
      modules,
      reason: toConfirm.length > 0 ? reason : "to see which test made each assertion",
      explainedErrors: modules
        .flatMap(unhandledErrorsOf)
        .filter((error) => explained.some(({ thrown }) => thrown && isErrorOf(thrown, error))),
    };
  }

  private learn(module: TestModule, assertions: readonly AssertionRecord[]): AssertionRecord[] {
    if (this.learned.has(module)) return [];
    this.learned.add(module);
    return this.values.learn(assertions, fatesOf(module, assertions));
  }

  /**
   * Vitest writes its own inline snapshots at the end of each round, which moves the code below them.
   * This moves the recorded positions along. It resolves to false if anything else has edited the file.
   */
  private async followEdits(file: string, held: readonly TestModule[]): Promise<boolean> {
    const { host, values } = this;
    if (host.isAsLoaded(file)) return true;
    const ran = await Promise.resolve()
      .then(() => asItRan(decodeSource(file, readFileSync(file)), [file], host))
      .catch(() => undefined);
    if (!ran) return false;
    const move = positionAfter(ran.text, ran.since);
    const known = [...host.finishedAssertions(), ...held.flatMap(assertionsOf)];
    for (const assertion of new Set([...known, ...values.assertions])) {
      if (assertion.type === "site" && assertion.file === file && !assertion.isUnmapped)
        Object.assign(assertion, move(assertion));
    }
    values.rekey();
    host.reload(file);
    return true;
  }

  /** Sorts the records of a file's last round into those to act on, and those to tell the user about. */
  lastRoundOf(module: TestModule, assertions: readonly AssertionRecord[]): LastRound {
    const round = this.rounds.get(module.id);
    if (round !== undefined) this.learn(module, assertions);
    const fates = fatesOf(module, assertions);
    const last: LastRound = { assertions: [], varying: [], problems: [], warnings: [] };
    const reasonToStop = this.editedMeanwhile.has(module)
      ? CHANGED
      : round === MAX_ROUNDS
        ? TOO_MANY_ROUNDS
        : CANCELLED;
    const hasRival = (one: AssertionRecord): boolean =>
      assertions.some(
        (other) => other !== one && isStale(other) && placeOf(other) === placeOf(one),
      );
    const leave = (assertion: AssertionRecord, message: string): void => {
      last.problems.push({ ...locationOf(assertion), message, taskIds: [assertion.taskId] });
    };
    for (const assertion of assertions) {
      const fate = fates.get(assertion);
      const whyLeft = this.values.whyLeft(assertion);
      const toStore = this.values.recordToStore(assertion);
      if (whyLeft !== undefined) {
        if (!last.varying.some((one) => placeOf(one) === placeOf(assertion)))
          leave(assertion, whyLeft);
        last.varying.push(assertion);
      } else if (fate === "caught") last.assertions.push(asPassed(assertion));
      else if (fate === "test failed otherwise")
        last.warnings.push({ ...locationOf(assertion), message: CAUGHT });
      // With a rival, it is reported as a conflict. Without, no round has shown that its value passes.
      else if (fate === "ended the test" && !hasRival(assertion)) leave(assertion, reasonToStop);
      else if (toStore) last.assertions.push(toStore);
      else leave(assertion, reasonToStop);
    }
    return last;
  }
}
