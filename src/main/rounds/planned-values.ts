// The values that an update has planned in its rounds so far, and the places that turned out to vary.
import { plural } from "../../core/base/text.js";
import {
  isStale,
  placeOf,
  storedFormOf,
  type AssertionRecord,
  type PlannedByTask,
  type RunContext,
} from "../../protocol/record.js";
import { commandWith } from "../../protocol/commands.js";
import type { Fate } from "./thrown-mismatches.js";

interface Planned {
  readonly assertion: AssertionRecord;
  /**
   * No test had been cut short when the value was seen. A later value may only reflect the state
   * that a half-run test left behind, so it may change in the next round without being one that varies.
   */
  readonly isFirm: boolean;
}

/** Each test finds out for itself: another test may pass by catching the mismatch at the same place. */
export const keyOf = (assertion: AssertionRecord): string =>
  `${assertion.taskId} ${placeOf(assertion)}`;

/** What the workers of the next round need to know, and why that round is run. */
export interface RoundContext extends Pick<RunContext, "planned" | "firstSamples"> {
  readonly reason: string;
}

/** Decides from round to round what an update stores. `--stabilize` has its own, in ../stabilize/. */
export interface ValuePlanner {
  /** The records that are kept here, for a caller that corrects their positions and then calls `rekey`. */
  readonly assertions: AssertionRecord[];
  rekey(): void;
  /** Whether a record may call for another round, even if its test has run to its end. */
  mayNeedRound(assertion: AssertionRecord): boolean;
  /**
   * Takes in one round of one file.
   *
   * @param assertions In the order in which they were made.
   * @returns Those that need another round.
   */
  learn(
    assertions: readonly AssertionRecord[],
    fates: ReadonlyMap<AssertionRecord, Fate>,
  ): AssertionRecord[];
  /** @param taskIds The tests and files that are to run again. */
  startRound(
    unfinished: readonly AssertionRecord[],
    taskIds: ReadonlySet<string>,
  ): RoundContext | Promise<RoundContext>;
  /** The message for a value that no stored one would match every time. */
  whyLeft(assertion: AssertionRecord): string | undefined;
  /** What to store for a record of the last round; `undefined` if the rounds ended too early to tell. */
  recordToStore(assertion: AssertionRecord): AssertionRecord | undefined;
}

const variesMessage = (): string =>
  `The value was different when its test ran again, so it was left alone. To write placeholders where it varies, run: ${commandWith("stabilize")}`;

export class PlannedValues implements ValuePlanner {
  private planned = new Map<string, Planned>();
  private varying = new Map<string, AssertionRecord>();

  get assertions(): AssertionRecord[] {
    const planned = Array.from(this.planned.values(), ({ assertion }) => assertion);
    return [...planned, ...this.varying.values()];
  }

  rekey(): void {
    this.planned = new Map(Array.from(this.planned.values(), (p) => [keyOf(p.assertion), p]));
    this.varying = new Map(Array.from(this.varying.values(), (one) => [keyOf(one), one]));
  }

  /** Whether an assertion wants another value than the one that was planned for it. */
  mayNeedRound(assertion: AssertionRecord): boolean {
    return this.planned.size > 0 && !assertion.isAsPlanned && this.planned.has(keyOf(assertion));
  }

  whyLeft(assertion: AssertionRecord): string | undefined {
    return this.varying.size > 0 && this.varying.has(keyOf(assertion))
      ? variesMessage()
      : undefined;
  }

  recordToStore(assertion: AssertionRecord): AssertionRecord {
    return assertion;
  }

  /**
   * For example, with a test that does `await check(1); await check(2)`:
   * round 1 throws at the first and plans it, round 2 passes that and plans the second, and round 3
   * passes both and plans nothing.
   *
   * @returns The newly planned values that another round must confirm: those that cut a test short,
   * and those that replace an earlier plan.
   */
  learn(
    assertions: readonly AssertionRecord[],
    fates: ReadonlyMap<AssertionRecord, Fate>,
  ): AssertionRecord[] {
    const settled = new Set(assertions.filter(({ isAsPlanned }) => isAsPlanned).map(keyOf));
    const toConfirm: AssertionRecord[] = [];
    let isFirm = true;
    for (const assertion of assertions) {
      const key = keyOf(assertion);
      const earlier = this.planned.get(key);
      if (earlier && isFirm && assertion.isAsPlanned) this.planned.set(key, { ...earlier, isFirm });
      // A second value at a settled place is a conflict, which the last step of the update reports.
      if (settled.has(key) || this.varying.has(key)) continue;
      const fate = fates.get(assertion);
      if (fate !== undefined && fate !== "ended the test") continue;
      if (earlier?.isFirm) {
        this.varying.set(key, assertion);
        this.planned.delete(key);
      } else if (isStale(assertion)) {
        this.planned.set(key, { assertion, isFirm });
        settled.add(key);
        if (fate || earlier) toConfirm.push(assertion);
        if (fate) isFirm = false;
      }
    }
    return toConfirm;
  }

  startRound(unfinished: readonly AssertionRecord[], taskIds: ReadonlySet<string>): RoundContext {
    const byTask: PlannedByTask = {};
    const add = (assertion: AssertionRecord, value: string | null): void => {
      if (taskIds.has(assertion.taskId))
        (byTask[assertion.taskId] ??= {})[placeOf(assertion)] = value;
    };
    for (const { assertion } of this.planned.values())
      add(assertion, storedFormOf(assertion) ?? null);
    for (const assertion of this.varying.values()) add(assertion, null);
    return { planned: byTask, reason: `to go on with ${plural(unfinished.length, "new value")}` };
  }
}
