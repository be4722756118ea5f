// All that a run remembers between its rounds: each file's first round, and a plan for each place
// that has mismatched. With a test that does `await check(1); await check(2)`:
//
//   round 1   throws at the first check, which is planned
//   round 2   passes that, which confirms it; throws at the second, which is planned
//   round 3   passes both, and asks for no other round
import { FirstRound, type Contradiction, type FileRound } from "./first-round.js";
import type { Policy, Sighting } from "./sighting.js";

export type PlaceState =
  /** The plan rests on a round in which an earlier test was cut short. It lets the test run on, and may be replaced. */
  | "provisional"
  /** No round has passed with the plan yet. */
  | "planned"
  | "confirmed"
  /** No plan would pass every time. `reason` says why. */
  | "left";

export interface Entry<Seen> {
  readonly place: string;
  state: PlaceState;
  plan: Seen;
  reason?: string;
  /** The round that gave the plan, and how many plans there have been. */
  round: number;
  planCount: number;
  latest: Sighting<Seen>;
  /** From the rounds in which no test had been cut short so far. */
  readonly samples: Sighting<Seen>[];
  /** From the others, which may show only the state that a half-run test left behind. */
  readonly provisionalSamples: Sighting<Seen>[];
}

/** The places of one policy. */
interface Book<Seen> {
  readonly entries: Map<string, Entry<Seen>>;
  /** If a place mismatches after it has passed, what is stored there is a sample too. */
  readonly passes: Map<string, Sighting<Seen>[]>;
}

const isPass = ({ outcome }: Sighting): boolean => outcome === "passed";

export class Ledger {
  private readonly books = new Map<Policy<unknown>, Book<unknown>>();
  private readonly firstRounds = new Map<string, FirstRound>();
  private readonly contradictions = new Map<string, Contradiction[]>();

  private bookOf<Seen>(policy: Policy<Seen>): Book<Seen> {
    const book = this.books.get(policy) ?? { entries: new Map(), passes: new Map() };
    this.books.set(policy, book);
    return book as Book<Seen>;
  }

  entriesOf<Seen>(policy: Policy<Seen>): Entry<Seen>[] {
    return [...this.bookOf(policy).entries.values()];
  }

  entryAt<Seen>(planning: Sighting<Seen>["planning"]): Entry<Seen> | undefined {
    return planning && this.bookOf(planning.policy).entries.get(planning.place);
  }

  /** Where a file's later round has contradicted its first. If anywhere, only what the first round saw may be written. */
  contradictionsOf(fileId: string): readonly Contradiction[] {
    return this.contradictions.get(fileId) ?? [];
  }

  /** Whether no further round is needed for a place. */
  isSettled({ state, latest, planCount, samples }: Entry<unknown>): boolean {
    const sampleCount = latest.planning?.policy.sampleCount ?? 1;
    if (state === "left") return true;
    if (sampleCount > 1) return state === "confirmed" && samples.length >= sampleCount;
    // A first mismatch that was not thrown has let its test run to the end, so there is no more to see.
    return latest.outcome !== "mismatch" || (planCount === 1 && !latest.cutsTestShort);
  }

  leave(entry: Entry<unknown>, reason: string): void {
    if (entry.state !== "left") Object.assign(entry, { state: "left", reason });
  }

  /**
   * Takes in one round of one test file.
   *
   * @param round Its number in the run, from 1.
   * @param excused Tasks whose new failure the command puts down to a plan, which it has withdrawn.
   */
  learn(fileId: string, seen: FileRound, round: number, excused?: ReadonlySet<string>): void {
    if (this.contradictions.has(fileId)) return;
    const first = this.firstRounds.get(fileId);
    const isExplained = ({ planning }: Sighting): boolean =>
      planning !== undefined && (planning.policy.sampleCount > 1 || !!this.entryAt(planning));
    const found = first?.contradictionsIn(seen, isExplained) ?? [];
    const unexcused = found.filter(({ taskId }) => !excused?.has(taskId));
    if (unexcused.length > 0) return void this.contradictions.set(fileId, unexcused);

    const cuts: Sighting[] = [];
    const stopped = new Set<string>();
    for (const sighting of seen.sightings) {
      const { taskId, outcome, cutsTestShort, guardsTest } = sighting;
      if (stopped.has(taskId)) continue;
      this.take(sighting, round, cuts.length > 0);
      const isLeft = outcome === "refused" || this.entryAt(sighting.planning)?.state === "left";
      if (isLeft && guardsTest) stopped.add(taskId);
      if (!isLeft && cutsTestShort) cuts.push(sighting);
    }
    if (!first) this.firstRounds.set(fileId, new FirstRound(seen, cuts));
  }

  private take<Seen>(sighting: Sighting<Seen>, round: number, isProvisional: boolean): void {
    const { planning, outcome, record } = sighting;
    if (!planning || outcome === "refused") return;
    const { policy, place } = planning;
    const { entries, passes } = this.bookOf(policy);
    const known = entries.get(place);
    // A plan that was made in this very round has not been tried yet.
    if (known?.state === "left" || known?.round === round) return;
    if (!known && outcome !== "mismatch") {
      if (round === 1 || !isProvisional)
        passes.set(place, [...(passes.get(place) ?? []), sighting]);
      return;
    }
    const entry: Entry<Seen> = known ?? {
      place,
      state: "provisional",
      plan: record,
      round,
      planCount: 0,
      latest: sighting,
      samples: [...(passes.get(place) ?? [])],
      provisionalSamples: [],
    };
    entries.set(place, entry);
    // Matching the stored value bears the plan out only if that value was one of its samples.
    const fitsPlan = outcome === "as planned" || (isPass(sighting) && entry.samples.some(isPass));
    (isProvisional ? entry.provisionalSamples : entry.samples).push(sighting);
    entry.latest = sighting;

    if (entry.state !== "provisional" && (fitsPlan || isProvisional))
      entry.state = fitsPlan ? "confirmed" : "planned";
    // A plan that merges provisional samples may be too wide, so only a plan of one value is kept.
    else if (outcome === "as planned" && policy.sampleCount === 1)
      entry.state = isProvisional ? "provisional" : "confirmed";
    else if (!planAnew(entry, policy, round)) entries.delete(place);
  }
}

/** @returns False if the place is to be forgotten. */
function planAnew<Seen>(entry: Entry<Seen>, policy: Policy<Seen>, round: number): boolean {
  const { samples, provisionalSamples, latest } = entry;
  const hasMismatched = !samples.every(isPass);
  // Only rounds with a half-run test have seen a mismatch here, so the stored value is right.
  if (!hasMismatched && samples.includes(latest)) return false;
  const needed = provisionalSamples.length > 0 ? Math.min(2, policy.sampleCount) : 1;
  const isProvisional = !hasMismatched || samples.length < needed;
  const basis = [...samples, ...(isProvisional ? provisionalSamples : [])];
  const failed = entry.state === "provisional" ? undefined : entry;
  let plan = policy.plan(
    basis.map(({ record }) => record),
    failed,
  );
  if (isProvisional && typeof plan === "string") plan = policy.plan([latest.record]);
  if (plan === undefined) return false;
  if (typeof plan === "string") Object.assign(entry, { state: "left", reason: plan });
  else if (plan === failed?.plan) entry.state = "confirmed";
  else {
    const state: PlaceState = isProvisional ? "provisional" : "planned";
    Object.assign(entry, { state, plan, round, planCount: entry.planCount + 1 });
  }
  return true;
}
