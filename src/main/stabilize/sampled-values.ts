// How `--stabilize` plans. Each round gives one sample of each blank or mismatched value. The samples
// so far are merged into a plan, and the next round shows whether a fresh value passes it:
//
//   round 1   { id: "9f3a1c" }   plan: that value
//   round 2   { id: "04be77" }   it does not pass; plan: { id: expect.some("hex") }
//   round 3   { id: "d2d019" }   it passes, and there are three samples, so the plan is written
import { setTimeout } from "node:timers/promises";
import { plural } from "../../core/base/text.js";
import { isStale, placeOf, storedFormOf, type PlannedByTask } from "../../protocol/record.js";
import type { ValuePolicy } from "../rounds/value-policy.js";
import { isCheckable, mergeRecords } from "./merge-records.js";

const USUAL_SAMPLE_COUNT = 3;

/** So that a time in whole seconds differs between two samples. */
const MIN_GAP_MS = 1010;

/** How many times a plan may turn out too narrow before its value is left. */
const MAX_PLANS = 12;

const KEEPS_CHANGING = `In ${MAX_PLANS} runs, each differed from all before it in some new way, so the value was left alone. Leave out what varies with scrub() or ignore().`;

const plan: ValuePolicy["plan"] = (samples, failed) => {
  if (!samples.some(isStale)) return undefined;
  const merged = mergeRecords(samples);
  if (typeof merged === "string" || !failed) return merged;
  // A worker cannot try a plan that holds the test's own variables or matchers. There, it is enough
  // that a further sample has changed nothing.
  const isUnchanged = storedFormOf(merged) === storedFormOf(failed.plan);
  if (isUnchanged && !samples.at(-1)?.thrown && !isCheckable(samples)) return failed.plan;
  return failed.planCount >= MAX_PLANS ? KEEPS_CHANGING : merged;
};

/** @param runs The flag's number, or `true` for the bare flag, which runs a file again only for a mismatch. */
export function sampledValues(runs: number | true): ValuePolicy {
  const sampleCount = runs === true ? USUAL_SAMPLE_COUNT : runs;
  return {
    sampleCount,
    leastRounds: runs === true ? 1 : runs,
    plan,
    async startRound(entries, unsettledCount) {
      const firstSamples: PlannedByTask = {};
      let hasFirstSample = false;
      for (const { latest, samples, provisionalSamples } of entries) {
        const stale = [...samples, ...provisionalSamples].filter(({ record }) => isStale(record));
        const { sample } = (stale[0] ?? latest).record;
        if (sample?.hasRules)
          (firstSamples[latest.taskId] ??= {})[placeOf(latest.record)] = sample.difference;
        hasFirstSample ||= samples.find(({ record }) => isStale(record)) === latest;
      }
      if (hasFirstSample) await setTimeout(MIN_GAP_MS);
      const values = plural(unsettledCount, "value");
      const reason =
        unsettledCount === 0
          ? "to see whether anything varies"
          : entries.every(({ samples }) => samples.length >= sampleCount)
            ? `to try the placeholders of ${values}`
            : `to see what varies in ${values}`;
      return { firstSamples, reason };
    },
  };
}
