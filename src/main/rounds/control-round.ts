// A value that the first round saw after a test was cut short may be another in the next round, for
// one of two reasons: that test now runs to its end, or state outside has outlived the first round.
// A control round tells which. It runs the file with no plans, as the first did, and must see the same.
import { storedFormOf, type AssertionRecord } from "../../protocol/record.js";
import type { Entry } from "./ledger.js";
import type { Sighting } from "./sighting.js";

type ValueEntry = Entry<AssertionRecord>;

export const DOES_NOT_REPEAT =
  "The value was different when its file ran again in the same way, so it was left alone. If the tests keep state outside, as in a database, reset that and update again. If the value varies by itself, use --stabilize.";

/** Whether a later round has replaced a plan that the first one made. */
export const needsControl = (entry: ValueEntry, first: readonly AssertionRecord[]): boolean =>
  entry.state !== "left" &&
  entry.planCount > 1 &&
  first.includes(entry.provisionalSamples.at(0)?.record as AssertionRecord);

/** Of the places that need a control, those at which the control round has not seen the first round's value. */
export function failedControls(
  entries: readonly ValueEntry[],
  control: readonly Sighting<AssertionRecord>[],
): ValueEntry[] {
  const seen = new Map(control.map(({ planning, record }) => [planning?.place, record]));
  return entries.filter(({ place, provisionalSamples: [first] }) => {
    const again = seen.get(place);
    return !again || storedFormOf(again) !== storedFormOf(first.record);
  });
}
