// The first round of a test file is the evidence, since only it is sure to find what a plain run
// finds. A later round may learn more where a mismatch had cut a test short. If it contradicts the
// first anywhere else, the file does not repeat, and the ledger takes nothing from it.
import type { Sighting } from "./sighting.js";

/** How a test ended in one round. A file is a task too, with the errors of its suites and hooks. */
export interface TaskEnd {
  readonly state: "passed" | "failed" | "not run";
  /** The first line of an error that is no mismatch of the round's sightings. */
  readonly otherError?: string;
  /** Its place in the order in which the tests started. A file has none, since it spans them all. */
  readonly rank?: number;
}

export interface FileRound {
  /** In the order in which they were made. */
  readonly sightings: readonly Sighting[];
  readonly tasks: ReadonlyMap<string, TaskEnd>;
  /** Some assertions could not be told from those of other tests, so failures prove nothing. */
  readonly isUnclear?: boolean;
}

/** What one task did differently in a later round. */
export interface Contradiction {
  readonly taskId: string;
  /** The assertion, if the difference is at one. */
  readonly sighting?: Sighting;
  readonly failedIn: "the first round" | "a later round";
  readonly error?: string;
}

const keyOf = ({ taskId, position }: Sighting): string => `${taskId} ${position}`;

export class FirstRound {
  private readonly round: FileRound;
  private readonly outcomes = new Map<string, Sighting["outcome"]>();
  /** By task: the planned mismatch that cut it short. */
  private readonly cuts = new Map<string, Sighting>();
  /** From this rank on, a test may have met the state that a half-run test left behind. */
  private readonly firstCutRank: number;

  /** @param cuts The mismatches that ended their tests, and that the next round lets pass. */
  constructor(round: FileRound, cuts: readonly Sighting[]) {
    this.round = round;
    for (const one of round.sightings)
      if (one.outcome !== "passed" || !this.outcomes.has(keyOf(one)))
        this.outcomes.set(keyOf(one), one.outcome);
    for (const cut of cuts) if (!this.cuts.has(cut.taskId)) this.cuts.set(cut.taskId, cut);
    const ranks = cuts.map(({ taskId }) => round.tasks.get(taskId)?.rank ?? -1);
    this.firstCutRank = round.isUnclear ? -1 : Math.min(...ranks);
  }

  /** Whether a task had ended before any was cut short, so that no planned value can explain a change in it. */
  private isBeforeAnyCut(taskId: string): boolean {
    const { rank = Number.MAX_VALUE } = this.round.tasks.get(taskId) ?? {};
    return rank < this.firstCutRank;
  }

  private contradictionAt(sighting: Sighting): Contradiction | undefined {
    const { taskId, outcome } = sighting;
    const first = this.outcomes.get(keyOf(sighting));
    const isSure = this.isBeforeAnyCut(taskId);
    if (outcome === "passed" && first === "refused" && isSure)
      return { taskId, sighting, failedIn: "the first round" };
    const isFailure = outcome === "mismatch" || outcome === "refused";
    return isFailure && (first === "passed" || (first === undefined && isSure))
      ? { taskId, sighting, failedIn: "a later round" }
      : undefined;
  }

  private contradictionIn(
    taskId: string,
    now: TaskEnd,
    later: FileRound,
  ): Contradiction | undefined {
    const first = this.round.tasks.get(taskId);
    if (!first) return undefined;
    if (now.state === "passed" && first.otherError !== undefined && this.isBeforeAnyCut(taskId))
      return { taskId, failedIn: "the first round", error: first.otherError };
    if (now.otherError === undefined) return undefined;
    const cut = this.cuts.get(taskId);
    const hadPassedHere = cut
      ? !later.sightings.some((one) => keyOf(one) === keyOf(cut))
      : first.state === "passed" && (first.rank !== undefined || this.isBeforeAnyCut(taskId));
    return hadPassedHere ? { taskId, failedIn: "a later round", error: now.otherError } : undefined;
  }

  /**
   * For example, with `signUp()` giving 201 once and 409 ever after, each of these contradicts round 1:
   *
   *     test("a", () => expect(201).equal(signUp()));       a place passed, and now mismatches
   *     test("b", () => assert(signUp() === 201));          a test passed, and now fails
   *     test("c", () => assert(signUp() === 409));          a test failed, and now passes
   *
   * @param isExplained Whether a plan may account for whatever an assertion does.
   */
  contradictionsIn(
    later: FileRound,
    isExplained: (sighting: Sighting) => boolean,
  ): Contradiction[] {
    const found = [
      ...later.sightings.filter((one) => !isExplained(one)).map((one) => this.contradictionAt(one)),
      ...Array.from(later.tasks, ([taskId, now]) => this.contradictionIn(taskId, now, later)),
    ].filter((one) => one !== undefined);
    return [...new Map(found.toReversed().map((one) => [one.taskId, one])).values()].reverse();
  }
}
