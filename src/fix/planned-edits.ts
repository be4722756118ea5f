// The edits that `autogold fix` has planned so far, and what each round shows about them.
import { overlap, type Splice } from "../syntax/splice.js";
import { hasFailed } from "./protocol.js";
import type { LocatedRecord } from "./sources.js";

export interface PlannedEdit {
  /** The failure that asked for it. */
  readonly record: LocatedRecord;
  readonly splices: readonly Splice[];
  /**
   * No test had been cut short when the value was seen. Otherwise the value may only reflect the state
   * that a half-run test left behind, and if it changes, it is looked at again.
   */
  readonly isFirm: boolean;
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

/** Whether a run is one of the call that an edit is for, and for an edit in a table, one with that row. */
function isRunOf({ record: { file, offset, row } }: PlannedEdit, run: LocatedRecord): boolean {
  if (run.offset !== offset || run.file !== file) return false;
  return !row || run.rows[row.depth]?.index === row.index;
}

export class PlannedEdits {
  /** The edits that the latest round ran with. */
  served: readonly PlannedEdit[] = [];
  private readonly planned = new Set<PlannedEdit>();
  /** The edits that a round has shown to be wrong, each with the reason. They are not planned again. */
  private readonly refused = new Map<PlannedEdit, string>();

  /** Has the next round run with the edits as they are now. Gives the files in which that changes anything. */
  serve(): Set<string> {
    const before = new Set(this.served);
    this.served = [...this.planned];
    const changed = [
      ...this.served.filter((edit) => !before.has(edit)),
      ...[...before].filter((edit) => !this.planned.has(edit)),
    ];
    return new Set(changed.map(({ record }) => record.file));
  }

  /** Gives up the edits of the calls that a test has run, which passed before there were any edits. */
  blame(runs: readonly LocatedRecord[]): void {
    for (const edit of this.served)
      if (runs.some((run) => isRunOf(edit, run))) this.withdraw(edit, BREAKS_TEST);
  }

  /**
   * Takes in one round of one test file. Take a test that checks `await f()` with `.resolves`, and then
   * `Math.random()`. Round 1 ends at the first check, which is planned. Round 2 proves that, and plans
   * the second. Round 3 fails at the second with another value, so its edit is withdrawn. Round 4 runs
   * with the first edit alone, which is what will be written, and leaves the second.
   *
   * @param runs In the order in which they were made, without the failures that a test has caught.
   * @param isFirm False if a snapshot has cut one of the file's tests short.
   */
  learn(runs: readonly LocatedRecord[], isFirm: boolean): Verdict {
    const verdict: Verdict = { proved: new Set(), left: new Map(), stopped: new Set() };
    for (const run of runs) {
      if (verdict.stopped.has(run.taskId)) continue;
      const edit = this.served.find((one) => isRunOf(one, run));
      if (!hasFailed(run)) {
        if (edit) verdict.proved.add(edit);
        continue;
      }
      const reason = edit ? this.contradict(edit, run, runs) : this.plan(run, isFirm);
      if (reason) verdict.left.set(run, reason);
      if (reason && !run.isSoft) verdict.stopped.add(run.taskId);
      if ((edit || !reason) && run.errorId !== undefined && !run.isSoft) isFirm = false;
    }
    return verdict;
  }

  private withdraw(edit: PlannedEdit, reason: string): void {
    this.planned.delete(edit);
    if (!this.refused.has(edit)) this.refused.set(edit, reason);
  }

  /** Withdraws an edit whose assertion has failed again, and gives the reason. */
  private contradict(
    edit: PlannedEdit,
    run: LocatedRecord,
    runs: readonly LocatedRecord[],
  ): string {
    const { taskId, difference } = edit.record;
    const isShared = run.taskId !== taskId || runs.some((one) => one !== run && isRunOf(edit, one));
    const reason = run.difference === difference ? NO_EFFECT : isShared ? SEVERAL_VALUES : VARIES;
    if (edit.isFirm) this.withdraw(edit, reason);
    else this.planned.delete(edit);
    return reason;
  }

  /** Plans the edit for a failure. If there can be none, it gives the reason. */
  private plan(run: LocatedRecord, isFirm: boolean): string | undefined {
    for (const [edit, reason] of this.refused) if (isRunOf(edit, run)) return reason;
    const { splices, whyLeft, file } = run;
    if (!splices) return whyLeft;
    const inFile = [...this.planned].filter(({ record }) => record.file === file);
    // If this run needs other text than that edit has, the next round will show it.
    if (inFile.some((edit) => isRunOf(edit, run))) return undefined;
    if (inFile.some((edit) => overlap(edit.splices, splices))) return OVERLAPS;
    this.planned.add({ record: run, splices, isFirm });
    return undefined;
  }
}
