// The edits of `autogold fix`, as the ledger of the rounds keeps them: how an edit is planned, and what a round shows of it.
import { addTo } from "../core/base/collect.js";
import type { Entry, Ledger } from "../main/rounds/ledger.js";
import type { Policy, Sighting } from "../main/rounds/sighting.js";
import { overlap, type Splice } from "../syntax/splice.js";
import { marksOf, positionMark } from "../syntax/which-run.js";
import { reasonOfDoubt } from "./doubtful-edits.js";
import { hasFailed } from "./protocol.js";
import { editedFileOf, type LocatedRecord } from "./sources.js";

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
  /** The edits whose assertions passed, each with the tasks in which they did. */
  readonly proved: Map<PlannedEdit, string[]>;
  /** The failures that get no edit, each with its reason. */
  readonly left: Map<LocatedRecord, string>;
  /** The tests that stop at one of those. What follows there may be an effect of the same bug. */
  readonly stopped: Set<string>;
}

const VARIES =
  "The assertion failed with its edit too, most likely because the value was different when its test ran again.";
const SEVERAL_VALUES =
  "This assertion runs more than once, and needs different values. Give each its own literal, such as a row of test.each.";
const NO_EFFECT =
  "The edit did not change the expected value when the test ran again. Change it by hand.";
const BREAKS_TEST =
  "Another test runs this assertion too, and passes only with the value that is here now.";
const OVERLAPS = "This expected value is part of another that is edited. Change it by hand.";

const callOf = ({ file, offset }: LocatedRecord): string => `${file} ${offset}`;

export class PlannedEdits implements Policy<MatcherRun> {
  readonly sampleCount = 1;
  /** The edits that the latest round ran with. */
  served: readonly PlannedEdit[] = [];
  private readonly ledger: Ledger;
  private readonly edits = new WeakMap<LocatedRecord, PlannedEdit>();
  private readonly offersDoubtful: boolean;
  /** By call, the failures that have asked for an edit, each with that edit's place in the ledger. */
  private readonly asked = new Map<string, { failure: LocatedRecord; place: string }[]>();

  /** @param offersDoubtful If not, a doubtful edit is not even tried: its assertion may guard the code after it. */
  constructor(ledger: Ledger, offersDoubtful: boolean) {
    this.ledger = ledger;
    this.offersDoubtful = offersDoubtful;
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
    return new Set(changed.map(({ record }) => editedFileOf(record)));
  }

  /** The places of the edits that a run reads. The one record of a loop's passes may read several. */
  private placesOf(run: LocatedRecord): string[] {
    const asked = this.asked.get(callOf(run)) ?? [];
    const marks = new Set(asked.length > 0 ? marksOf(run) : []);
    const read = asked.filter(
      ({ failure: { only = [], splices = [] } }) =>
        only.every((mark) => marks.has(mark)) || overlap(splices, run.splices ?? []),
    );
    return [...new Set(read.map(({ place }) => place))];
  }

  private servedAt(place: string | undefined): PlannedEdit | undefined {
    const entry = place === undefined ? undefined : this.ledger.entryAt({ policy: this, place });
    const edit = entry && this.editOf(entry);
    return edit && this.served.includes(edit) ? edit : undefined;
  }

  /** Withdraws each edit that a broken test has read. Gives those tests. */
  blame(runsOfBrokenTests: readonly LocatedRecord[]): Set<string> {
    const blamers = new Set<string>();
    for (const run of runsOfBrokenTests) {
      const read = this.placesOf(run).filter((place) => this.servedAt(place));
      // A row may be read by more runs than its marks say. Then any edit of the call may be to blame.
      const ofCall = hasFailed(run) ? (this.asked.get(callOf(run)) ?? []) : [];
      for (const place of read.length > 0 ? read : ofCall.map((one) => one.place)) {
        if (!this.servedAt(place)) continue;
        this.ledger.leave(this.ledger.entryAt({ policy: this, place })!, BREAKS_TEST);
        blamers.add(run.taskId);
      }
    }
    return blamers;
  }

  /** Gives a failure that has an edit its place. A doubtful one that nobody will be asked about loses its edit. */
  private admit(run: LocatedRecord): LocatedRecord {
    if (!run.splices) return run;
    const [known] = this.placesOf(run);
    if (this.servedAt(known)) return run;
    if (run.doubt && !this.offersDoubtful)
      return { ...run, splices: undefined, whyLeft: reasonOfDoubt(run) };
    const call = callOf(run);
    const place = known ?? `${call} ${this.asked.get(call)?.length ?? 0}`;
    addTo(this.asked, call, { failure: run, place });
    return run;
  }

  /** @param all In the order in which they were made, without the failures that a test has caught. */
  sightingsOf(all: readonly LocatedRecord[]): Sighting<MatcherRun>[] {
    const runs = all.map((run) => this.admit(run));
    const inTask = (run: LocatedRecord): string => `${run.taskId} ${positionMark(run)}`;
    const failed = new Set(runs.filter(hasFailed).map(inTask));
    return runs.flatMap((run) => {
      const places = this.placesOf(run);
      if (hasFailed(run)) return [this.sightingOf(run, places[0], runs)];
      // A pass of the text on disk is no sample: whether it can share an edit shows when that is served.
      const served = places.filter((place) => this.servedAt(place));
      if (served.length > 0) return served.map((place) => this.sightingOf(run, place, runs));
      // A loop that passes for one row and fails for another has not contradicted itself.
      return failed.has(inTask(run)) ? [] : [this.sightingOf(run, undefined, runs)];
    });
  }

  private sightingOf(
    run: LocatedRecord,
    place: string | undefined,
    runs: readonly LocatedRecord[],
  ): Sighting<MatcherRun> {
    const ranWith = this.servedAt(place);
    const ifFailed = ranWith || run.splices ? "mismatch" : "refused";
    const isOtherRun = (one: LocatedRecord): boolean =>
      one !== run && callOf(one) === callOf(run) && this.placesOf(one).includes(place!);
    const isRepeated = ranWith && hasFailed(run) && runs.some(isOtherRun);
    return {
      record: { ...run, ranWith, isRepeated },
      taskId: run.taskId,
      position: positionMark(run),
      location: { file: run.file, line: run.line },
      outcome: hasFailed(run) ? ifFailed : ranWith ? "as planned" : "passed",
      cutsTestShort: run.errorId !== undefined && !run.isSoft,
      guardsTest: hasFailed(run) && !run.isSoft,
      planning: place === undefined ? undefined : { policy: this, place },
    };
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
    const { splices } = run;
    const isInTheWay = ({ plan }: Entry<MatcherRun>): boolean =>
      editedFileOf(plan) === editedFileOf(run) && overlap(plan.splices ?? [], splices);
    return this.entries.some(isInTheWay) ? OVERLAPS : run;
  }

  /** Call this once the ledger has taken in these sightings. */
  verdictOn(sightings: readonly Sighting<MatcherRun>[]): Verdict {
    const verdict: Verdict = { proved: new Map(), left: new Map(), stopped: new Set() };
    for (const { record, taskId, outcome, planning, guardsTest } of sightings) {
      if (verdict.stopped.has(taskId)) continue;
      if (outcome === "as planned" && record.ranWith) addTo(verdict.proved, record.ranWith, taskId);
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
