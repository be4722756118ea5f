// What the ledger is told of one assertion, be it ours, a matcher that `autogold fix` watches, or a
// snapshot of Vitest's; and what a command must supply to have plans made for it.
import { groupBy } from "../../core/base/collect.js";
import type { Turn } from "../../protocol/record.js";

/** One assertion in one round. */
export interface Sighting<Seen = unknown> {
  readonly record: Seen;
  readonly taskId: string;
  /** Tells the assertion from the others of its task, and is the same in each round. */
  readonly position: string;
  /** Where to point a person at. */
  readonly location?: { readonly file: string; readonly line?: number };
  /** `"refused"` is a mismatch for which no plan can be made. */
  readonly outcome: "passed" | "as planned" | "mismatch" | "refused";
  /** Its error ended its test. */
  readonly cutsTestShort?: boolean;
  /** If it is left, what follows in its test may be an effect of the same bug, and gets no plan. */
  readonly guardsTest?: boolean;
  /** Sightings with one policy and one place share a plan. Vitest's snapshots have none, and are only evidence. */
  readonly planning?: { readonly policy: Policy<Seen>; readonly place: string };
}

/** How one command plans. A plan is a record too: the one to act on. */
export interface Policy<Seen> {
  /** How many rounds must see a value before its plan is written. With more than one, values may vary. */
  readonly sampleCount: number;
  /**
   * @param samples What the rounds saw at one place, oldest first.
   * @param failed The plan that the last sample did not pass, and how many were made so far.
   * @returns The plan, or the reason to leave the place, or `undefined` to start afresh in the next
   * round. To return the failed plan itself is to vouch that it does cover the samples.
   */
  plan(
    samples: readonly Seen[],
    failed?: { plan: Seen; planCount: number },
  ): Seen | string | undefined;
}

/**
 * Of the tries of a test that was retried, keeps one for each assertion: the first that passed there,
 * or else the first. A later try may only show what the earlier ones have left behind.
 *
 * @param ranOn Whether a mismatch let its try run on. If such a try failed all the same, its value is
 * no more right than those of the later tries, so all are kept, and must agree.
 */
export function ofFirstTries<Seen extends Turn & { readonly taskId: string }>(
  records: readonly Seen[],
  positionOf: (record: Seen) => string,
  hasPassed: (record: Seen) => boolean,
  ranOn: (record: Seen) => boolean = () => false,
): readonly Seen[] {
  if (!records.some(({ failedTries }) => failedTries)) return records;
  const byAssertion = groupBy(records, (record) => `${record.taskId} ${positionOf(record)}`);
  const kept = new Set(
    [...byAssertion.values()].flatMap((all) => {
      const tries = [...groupBy(all, ({ failedTries = 0 }) => failedTries).values()];
      return tries.find((one) => one.every(hasPassed)) ?? (tries[0].every(ranOn) ? all : tries[0]);
    }),
  );
  return records.filter((record) => kept.has(record));
}
