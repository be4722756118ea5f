// Sorts what the rounds of one test file have shown into the values to write and the things to tell the user.
import type { TestModule } from "vitest/node";
import { quoted } from "../../core/base/text.js";
import {
  isStale,
  locationOf,
  placeOf,
  storedFormOf,
  type AssertionRecord,
  type Problem,
} from "../../protocol/record.js";
import type { Contradiction } from "./first-round.js";
import type { Ledger } from "./ledger.js";
import { planningOf, type RoundRecords } from "./read-round.js";
import type { ValuePolicy } from "./value-policy.js";

/** What an update may act on. */
export interface LastRound {
  readonly assertions: AssertionRecord[];
  /** One test showed that the value at each of these places varies, so no test may write it. */
  readonly varying: AssertionRecord[];
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

const CAUGHT =
  "A mismatch here was caught, and its test then failed with another error, so this value was left alone. If a loop gives up with an error of its own, give that error the mismatch as its `cause`.";

const nothing = (): LastRound => ({
  assertions: [],
  varying: [],
  problems: [],
  warnings: [],
});

/** @param whyStopped Why there was no further round, should a value have needed one. */
export function sortLastRound(
  { assertions, fates }: RoundRecords,
  { ledger, policy }: { ledger: Ledger; policy: ValuePolicy },
  whyStopped: string,
): LastRound {
  const last = nothing();
  const hasRival = (one: AssertionRecord): boolean =>
    assertions.some((other) => other !== one && isStale(other) && placeOf(other) === placeOf(one));
  const leave = (assertion: AssertionRecord, message: string): void => {
    last.problems.push({ ...locationOf(assertion), message, taskIds: [assertion.taskId] });
  };
  for (const assertion of assertions) {
    const fate = fates.get(assertion);
    const entry = ledger.entryAt(planningOf(assertion, policy));
    const needsRound = entry
      ? !ledger.isSettled(entry)
      : isStale(assertion) && policy.sampleCount > 1;
    if (entry?.reason !== undefined) {
      if (!last.varying.some((one) => placeOf(one) === placeOf(assertion)))
        leave(assertion, entry.reason);
      last.varying.push(assertion);
    } else if (fate === "test failed otherwise")
      last.warnings.push({ ...locationOf(assertion), message: CAUGHT });
    // Two values for one place are reported later as a conflict. A single unconfirmed value is left.
    else if (needsRound || (fate === "ended the test" && !hasRival(assertion)))
      leave(assertion, whyStopped);
    else if (entry && storedFormOf(assertion) === storedFormOf(entry.latest.record))
      last.assertions.push({ ...entry.plan, thrown: undefined });
    else last.assertions.push(entry && assertion.isAsPlanned ? entry.plan : assertion);
  }
  return last;
}

const KEEPS_STATE =
  "This file's tests seem to keep state outside, as in a database, or to depend on an earlier test that a mismatch had cut short. So only the values of its first round count. Reset that state in a global setup or a hook, or reset it yourself and run this command again.";

function problemOf(module: TestModule, contradiction: Contradiction): Problem {
  const { taskId, sighting, failedIn, error } = contradiction;
  const test = [...module.children.allTests()].find(({ id }) => id === taskId);
  const subject = test ? `The test ${quoted(test.fullName)}` : "This file";
  const where = sighting ? (sighting.location ? " here" : " at a snapshot of Vitest's") : "";
  const change =
    failedIn === "a later round"
      ? `passed${where} in the first round, and failed in a later one`
      : `failed${where} in the first round, and passed in a later one`;
  return {
    ...(sighting?.location ?? { file: module.moduleId, line: test?.location?.line }),
    message: `${subject} ${change}${error === undefined ? "." : `. Its error: ${error}`}`,
    taskIds: [taskId],
  };
}

/** A problem for each test that did not repeat. The last one explains them all. */
export function problemsOfUnrepeated(
  module: TestModule,
  contradictions: readonly Contradiction[],
): Problem[] {
  return contradictions.map((one, i) => {
    const problem = problemOf(module, one);
    const isLast = i === contradictions.length - 1;
    return isLast ? { ...problem, message: `${problem.message}\n${KEEPS_STATE}` } : problem;
  });
}

/** For a file that does not repeat. */
export function keepFirstRound(
  { assertions, fates }: RoundRecords,
  problems: Problem[],
): LastRound {
  const seen = assertions.filter((one) => fates.get(one) !== "test failed otherwise");
  return { ...nothing(), assertions: seen, problems };
}
