// The edits of `autogold fix`, as the ledger of the rounds keeps them: how an edit is planned, and what a round shows of it.
import type { Entry, Ledger } from "../main/rounds/ledger.js";
import type { Policy, Sighting } from "../main/rounds/sighting.js";
import { overlap, type Splice } from "../syntax/splice.js";
import { hasFailed } from "./protocol.js";
import type { LocatedRecord } from "./sources.js";

export interface PlannedEdit {
  /** The failure that asked for it. */
  readonly record: LocatedRecord;
  readonly splices: readonly Splice[];
}

/** One run of a matcher. As a plan, it is the failure that asked for the edit. */
interface MatcherRun extends LocatedRecord {
  /** The planned edit that was in the code. */
  readonly ranWith?: PlannedEdit;
  /** Its test has run that edit's call more than once. */
  readonly isRepeated?: boolean;
}

/** What one round of one test file has shown. */
export interface Verdict {
  /** The edits whose assertions passed. */
  readonly proved: Set<PlannedEdit>;
  /** The failures that get no edit, each with its reason. */
  readonly left: Map<LocatedRecord, string>;
  /** The tests that stop at one of those. What follows there may be an effect of the same bug. */
  readonly stopped: Set<string>;
}

const VARIES = "The value was different when its test ran again, so no literal would be right.";
const SEVERAL_VALUES =
  "This assertion runs more than once, and needs different values. Give each its own literal, such as a row of test.each.";
const NO_EFFECT =
  "The edit did not change the expected value when the test ran again. Change it by hand.";
const BREAKS_TEST =
  "Another test runs this assertion too, and passes only with the value that is here now.";
const OVERLAPS = "This expected value is part of another that is edited. Change it by hand.";

/** Whether a run is one of the call that a failure's edit is for, and for an edit in a table, one with that row. */
function isRunOf({ file, offset, row }: LocatedRecord, run: LocatedRecord): boolean {
  if (run.offset !== offset || run.file !== file) return false;
  return !row || run.rows[row.depth]?.index === row.index;
}

export const positionOf = ({
  file,
  line,
  column,
}: Pick<LocatedRecord, "file" | "line" | "column">): string => `${file}:${line}:${column}`;

export class PlannedEdits implements Policy<MatcherRun> {
  readonly sampleCount = 1;
  /** The edits that the latest round ran with. */
  served: readonly PlannedEdit[] = [];
  private readonly ledger: Ledger;
  private readonly edits = new WeakMap<LocatedRecord, PlannedEdit>();
  /** By file, the first failure that asked for each edit. Its number in the list is the edit's place in the ledger. */
  private readonly firstFailures = new Map<string, LocatedRecord[]>();

  constructor(ledger: Ledger) {
    this.ledger = ledger;
  }

  /** The entries whose edits stand. */
  private get entries(): Entry<MatcherRun>[] {
    return this.ledger
      .entriesOf(this)
      .filter(({ state, planCount }) => state !== "left" && planCount > 0);
  }

  private editOf({ plan }: Entry<MatcherRun>): PlannedEdit {
    const edit = this.edits.get(plan) ?? { record: plan, splices: plan.splices ?? [] };
    this.edits.set(plan, edit);
    return edit;
  }

  /** Has the next round run with the edits as they are now. Gives the files in which that changes anything. */
  serve(): Set<string> {
    const before = new Set(this.served);
    const now = new Set(this.entries.map((entry) => this.editOf(entry)));
    this.served = [...now];
    const changed = [...before, ...now].filter((edit) => before.has(edit) !== now.has(edit));
    return new Set(changed.map(({ record }) => record.file));
  }

  /** Withdraws each edit whose call a broken test has run. Gives those tests. */
  blame(runsOfBrokenTests: readonly LocatedRecord[]): Set<string> {
    const blamers = new Set<string>();
    for (const entry of this.ledger.entriesOf(this)) {
      if (!this.served.includes(this.editOf(entry))) continue;
      for (const run of runsOfBrokenTests.filter((one) => isRunOf(entry.plan, one))) {
        this.ledger.leave(entry, BREAKS_TEST);
        blamers.add(run.taskId);
      }
    }
    return blamers;
  }

  /** The edit's place in the ledger; `undefined` for a run that neither has an edit nor asks for one. */
  private placeOf(run: LocatedRecord): string | undefined {
    const failures = this.firstFailures.get(run.file) ?? [];
    this.firstFailures.set(run.file, failures);
    let index = failures.findIndex((failure) => isRunOf(failure, run));
    if (index < 0 && run.splices) index = failures.push(run) - 1;
    return index < 0 ? undefined : `${run.file} ${index}`;
  }

  /** @param runs In the order in which they were made, without the failures that a test has caught. */
  sightingsOf(runs: readonly LocatedRecord[]): Sighting<MatcherRun>[] {
    return runs.map((run) => {
      const place = this.placeOf(run);
      const planning = place === undefined ? undefined : { policy: this, place };
      const entry = this.ledger.entryAt(planning);
      const ranWith = entry && this.served.find(({ record }) => record === entry.plan);
      const hasEdit = ranWith !== undefined || run.splices !== undefined;
      const ifFailed = hasEdit ? "mismatch" : "refused";
      const isRepeated =
        ranWith &&
        hasFailed(run) &&
        runs.some((one) => one !== run && isRunOf(ranWith.record, one));
      return {
        record: { ...run, ranWith, isRepeated },
        taskId: run.taskId,
        position: positionOf(run),
        location: { file: run.file, line: run.line },
        outcome: hasFailed(run) ? ifFailed : ranWith ? "as planned" : "passed",
        cutsTestShort: run.errorId !== undefined && !run.isSoft,
        guardsTest: hasFailed(run) && !run.isSoft,
        // A pass of the text on disk is no sample: whether it can share an edit shows when that is served.
        planning: ranWith || hasFailed(run) ? planning : undefined,
      };
    });
  }

  /**
   * Take a test that checks `await f()` with `.resolves`, and then `Math.random()`. Round 1 ends at the
   * first check, which is planned. Round 2 proves that, and plans the second. Round 3 fails at the second
   * with another value, so it is left. Round 4 runs with the first edit alone, which is what is written.
   */
  plan(
    samples: readonly MatcherRun[],
    failed?: { plan: MatcherRun },
  ): MatcherRun | string | undefined {
    const run = samples[samples.length - 1];
    if (failed) {
      if (run.difference === failed.plan.difference) return NO_EFFECT;
      return run.taskId !== failed.plan.taskId || run.isRepeated ? SEVERAL_VALUES : VARIES;
    }
    // The difference is from the edited text, so only a round without that edit can give a new one.
    if (run.ranWith || !run.splices) return undefined;
    const { file, splices } = run;
    const isInTheWay = ({ plan }: Entry<MatcherRun>): boolean =>
      plan.file === file && overlap(plan.splices ?? [], splices);
    return this.entries.some(isInTheWay) ? OVERLAPS : run;
  }

  /** Call this once the ledger has taken in these sightings. */
  verdictOn(sightings: readonly Sighting<MatcherRun>[]): Verdict {
    const verdict: Verdict = { proved: new Set(), left: new Map(), stopped: new Set() };
    for (const { record, taskId, outcome, planning, guardsTest } of sightings) {
      if (verdict.stopped.has(taskId)) continue;
      if (outcome === "as planned" && record.ranWith) verdict.proved.add(record.ranWith);
      if (!hasFailed(record)) continue;
      const ifServed = record.ranWith && VARIES;
      const reason = this.ledger.entryAt(planning)?.reason ?? ifServed ?? record.whyLeft;
      if (reason) verdict.left.set(record, reason);
      if (reason && guardsTest) verdict.stopped.add(taskId);
    }
    return verdict;
  }

  /** Whether the first round of its test file asked for an edit. */
  isFromFirstRound(edit: PlannedEdit): boolean {
    return this.entries.some((entry) => entry.plan === edit.record && entry.round === 1);
  }
}
