// How an update plans the values of our own assertions. `--stabilize` has its own way, in ../stabilize/.
import { plural } from "../../core/base/text.js";
import { commandWith } from "../../protocol/commands.js";
import { isStale, type AssertionRecord, type RunContext } from "../../protocol/record.js";
import type { Entry } from "./ledger.js";
import type { Policy } from "./sighting.js";

/** What the workers of the next round need to know beside the plans, and why that round is run. */
interface RoundStart extends Pick<RunContext, "firstSamples"> {
  readonly reason: string;
}

export interface ValuePolicy extends Policy<AssertionRecord> {
  /** How often a file with an assertion of ours runs, even if it passes. */
  readonly leastRounds: number;
  /** @param entries The places that have a plan in the files that run again. */
  startRound(
    entries: readonly Entry<AssertionRecord>[],
    unsettledCount: number,
  ): RoundStart | Promise<RoundStart>;
}

const variesMessage = (): string =>
  `The value was different when its test ran again, so it was left alone. To write placeholders where it varies, run: ${commandWith("stabilize")}`;

/** A value is planned as it was seen. A second sample is taken only if the first did not pass, so the value varies. */
export const EXACT_VALUES: ValuePolicy = {
  sampleCount: 1,
  leastRounds: 1,
  plan: (samples) => (samples.length > 1 ? variesMessage() : samples.find(isStale)),
  startRound: (_, count) => ({ reason: `to go on with ${plural(count, "new value")}` }),
};
