// The values that `--stabilize` plans. Each round gives one sample of each blank or mismatched value.
// The samples so far are merged into a plan, and the next round shows whether a fresh value passes it:
//
//   round 1   { id: "9f3a1c" }   plan: that value
//   round 2   { id: "04be77" }   it does not pass; plan: { id: expect.some("hex") }
//   round 3   { id: "d2d019" }   it passes, and there are three samples, so the plan is written
import { setTimeout } from "node:timers/promises";
import { plural } from "../../core/base/text.js";
import {
  isStale,
  placeOf,
  storedFormOf,
  type AssertionRecord,
  type PlannedByTask,
} from "../../protocol/record.js";
import { keyOf, type RoundContext, type ValuePlanner } from "../rounds/planned-values.js";
import type { Fate } from "../rounds/thrown-mismatches.js";
import { isCheckable, mergeRecords } from "./merge-records.js";

/** So that a time in whole seconds differs between two samples. */
const MIN_GAP_MS = 1010;

/** How many times a plan may turn out too narrow before its value is left. */
const MAX_MISSES = 12;

const KEEPS_CHANGING = `In ${MAX_MISSES} runs, each differed from all before it in some new way, so the value was left alone. Leave out what varies with scrub() or ignore().`;

/** One test's assertion at one place. */
interface SampledPlace {
  /** The record of the latest round, which has the present position. */
  latest: AssertionRecord;
  /** One record for each round. Those from after a test was cut short may show only the state that it left. */
  readonly firm: AssertionRecord[];
  readonly doubtful: AssertionRecord[];
  /** The record to store, or the reason why there is none. */
  plan: AssertionRecord | string;
  isPlanFirm: boolean;
  isConfirmed: boolean;
  misses: number;
  /** When the round of the first firm sample had ended. */
  firstSeenAt: number;
}

export class SampledValues implements ValuePlanner {
  private readonly sampleCount: number;
  private places = new Map<string, SampledPlace>();
  /** The assertions that have passed so far. If one mismatches later, what is stored is a sample too. */
  private passed = new Map<string, AssertionRecord>();

  constructor(sampleCount: number) {
    this.sampleCount = sampleCount;
  }

  get assertions(): AssertionRecord[] {
    return [...Array.from(this.places.values(), ({ latest }) => latest), ...this.passed.values()];
  }

  rekey(): void {
    this.places = new Map(Array.from(this.places.values(), (one) => [keyOf(one.latest), one]));
    this.passed = new Map(Array.from(this.passed.values(), (one) => [keyOf(one), one]));
  }

  mayNeedRound(assertion: AssertionRecord): boolean {
    return isStale(assertion) || this.places.has(keyOf(assertion));
  }

  whyLeft(assertion: AssertionRecord): string | undefined {
    const plan = this.places.get(keyOf(assertion))?.plan;
    return typeof plan === "string" ? plan : undefined;
  }

  recordToStore(assertion: AssertionRecord): AssertionRecord | undefined {
    const place = this.places.get(keyOf(assertion));
    if (!place) return isStale(assertion) ? undefined : assertion;
    if (!this.isFinished(place) || typeof place.plan === "string") return undefined;
    // A loop may bring another value to the same place. That is a conflict, which the update reports.
    const isSample = storedFormOf(assertion) === storedFormOf(place.latest);
    if (!isSample && !assertion.isAsPlanned) return assertion;
    const { file } = assertion;
    const { line, column } = assertion.type === "site" ? assertion : { line: 0, column: 0 };
    const record = { ...place.plan, file, thrown: undefined };
    return record.type === "site" ? { ...record, line, column } : record;
  }

  learn(
    assertions: readonly AssertionRecord[],
    fates: ReadonlyMap<AssertionRecord, Fate>,
  ): AssertionRecord[] {
    const seen = new Set<string>();
    const unfinished: AssertionRecord[] = [];
    let isFirm = true;
    for (const assertion of assertions) {
      const [key, fate] = [keyOf(assertion), fates.get(assertion)];
      if (fate !== undefined && fate !== "ended the test") continue;
      if (seen.has(key) || this.whyLeft(assertion) !== undefined) continue;
      seen.add(key);
      if (!isStale(assertion) && !this.places.has(key)) {
        if (isFirm) this.passed.set(key, assertion);
        continue;
      }
      const place = this.places.get(key) ?? this.addPlace(assertion);
      addSample(place, assertion, isFirm);
      if (typeof place.plan !== "string" && !this.isFinished(place)) unfinished.push(assertion);
      if (fate && typeof place.plan !== "string") isFirm = false;
    }
    return unfinished;
  }

  private addPlace(assertion: AssertionRecord): SampledPlace {
    const pass = this.passed.get(keyOf(assertion));
    const place = {
      latest: assertion,
      firm: pass ? [pass] : [],
      doubtful: [],
      plan: assertion,
      isPlanFirm: false,
      isConfirmed: false,
      misses: 0,
      firstSeenAt: 0,
    };
    this.places.set(keyOf(assertion), place);
    return place;
  }

  private isFinished({ firm, isConfirmed }: SampledPlace): boolean {
    return isConfirmed && firm.length >= this.sampleCount;
  }

  async startRound(
    unfinished: readonly AssertionRecord[],
    taskIds: ReadonlySet<string>,
  ): Promise<RoundContext> {
    const [planned, firstSamples]: PlannedByTask[] = [{}, {}];
    let [firstSeenAt, isConfirming] = [0, true];
    for (const place of this.places.values()) {
      const { latest, plan, firm, doubtful } = place;
      if (!taskIds.has(latest.taskId)) continue;
      const isLeft = typeof plan === "string";
      (planned[latest.taskId] ??= {})[placeOf(latest)] = isLeft
        ? null
        : (storedFormOf(plan) ?? null);
      const { sample } = [...firm, ...doubtful].find(isStale) ?? latest;
      if (sample?.hasRules)
        (firstSamples[latest.taskId] ??= {})[placeOf(latest)] = sample.difference;
      if (isLeft) continue;
      firstSeenAt = Math.max(firstSeenAt, place.firstSeenAt);
      isConfirming &&= firm.length >= this.sampleCount;
    }
    await setTimeout(Math.max(0, firstSeenAt + MIN_GAP_MS - performance.now()));
    const values = plural(unfinished.length, "value");
    const reason = isConfirming
      ? `to try the placeholders of ${values}`
      : `to see what varies in ${values}`;
    return { planned, firstSamples, reason };
  }
}

/** Takes in one round's record, and makes a new plan unless the record bears out the present one. */
function addSample(place: SampledPlace, assertion: AssertionRecord, isFirm: boolean): void {
  const { firm, doubtful, plan: old, isPlanFirm } = place;
  // A pass says nothing of the plan, unless the plan was made to cover what is stored.
  const passes = isStale(assertion) ? assertion.isAsPlanned === true : !firm.every(isStale);
  if (isFirm && !firm.some(isStale)) place.firstSeenAt = performance.now();
  (isFirm ? firm : doubtful).push(assertion);
  place.latest = assertion;
  place.isConfirmed = isPlanFirm && passes;
  if (isPlanFirm && (passes || !isFirm)) return;

  // A plan from doubtful samples only lets the test run on. It is replaced once there are firm ones.
  place.isPlanFirm = firm.some(isStale) && (firm.length >= 2 || doubtful.length === 0);
  const plan = mergeRecords(place.isPlanFirm ? firm : [...firm, ...doubtful]);
  if (!place.isPlanFirm) {
    place.plan = typeof plan === "string" ? (isStale(assertion) ? assertion : old) : plan;
    return;
  }
  const isUnchanged =
    typeof plan !== "string" && typeof old !== "string" && storedFormOf(plan) === storedFormOf(old);
  // A worker cannot try a plan that holds the test's own variables or matchers. There, it is enough
  // that a further sample has changed nothing.
  place.isConfirmed = isUnchanged && !assertion.thrown && (passes || !isCheckable(firm));
  place.plan = !place.isConfirmed && ++place.misses > MAX_MISSES ? KEEPS_CHANGING : plan;
}
