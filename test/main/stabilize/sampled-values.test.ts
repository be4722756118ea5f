import { expect, test } from "vitest";
import { isEqual } from "../../../src/core/compare/equal.js";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { capture } from "../../../src/core/value/capture.js";
import { packTree } from "../../../src/core/value/placeholders/some.js";
import { Ledger } from "../../../src/main/rounds/ledger.js";
import { sightingsOf } from "../../../src/main/rounds/read-round.js";
import { sampledValues } from "../../../src/main/stabilize/sampled-values.js";

/** What a worker records for a missing golden. */
function recordOf(got) {
  const difference = packTree({ type: "change", path: "", got: capture(got) });
  const sample = { difference, hasRules: false, format: "source", root: "/app" };
  const content = goldenText(capture(got));
  return { type: "golden", file: "/app/t.golden", test: "t", taskId: "1", content, sample };
}

/** Runs rounds until the planner wants no more, or until the values run out, as when a run is stopped. */
function stabilize(values, sampleCount = 3) {
  const [ledger, policy] = [new Ledger(), sampledValues(sampleCount)];
  let [rounds, entry] = [0, undefined];
  for (const got of values) {
    const isAsPlanned =
      entry && isEqual(readValue(entry.plan.content), got, { rules: [], wantIs: "golden" });
    const assertions = [{ ...recordOf(got), isAsPlanned }];
    const sightings = sightingsOf({ assertions, fates: new Map() }, policy);
    ledger.learn("file", { sightings, tasks: new Map() }, ++rounds);
    [entry] = ledger.entriesOf(policy);
    if (ledger.isSettled(entry))
      return {
        rounds,
        whyLeft: entry.reason,
        stored: entry.reason ? undefined : entry.plan.content.trim(),
      };
  }
  return { rounds };
}

test.for([
  ["a steady value", ["a", "a", "a", "b"], 3, '"a"'],
  ["a value that varies at once", ["1f", "2e", "3d", "zz"], 3, 'expect.some("hex")'],
  [
    "a value that first varies in the last round",
    ["1f", "1f", "3d", "4c"],
    4,
    'expect.some("hex")',
  ],
  ["a placeholder that the last round widens", ["1f", "2e", "zz", "yy"], 4, 'expect.some("word")'],
  ["a run that is stopped before the third round", ["1f", "2e"], 2, undefined],
  ["a run that is stopped before a round has passed the plan", ["1f", "2e", "zz"], 3, undefined],
])("%s", ([, values, rounds, stored]) => {
  expect(stabilize(values)).toEqual({ rounds, stored });
});

test("takes as many samples as it is asked for", () => {
  const values = Array.from({ length: 20 }, (_, i) => (i === 8 ? 1 : 0));
  expect(stabilize(values, 10)).toEqual({ rounds: 10, stored: "expect.any(Number)" });
});

test("leaves a value that differs in a new place each time", () => {
  const values = Array.from({ length: 30 }, (_, n) =>
    Array.from({ length: 30 }, (_, i) => i === n),
  );
  // Keys keep the planner from taking the moving `true` for another order.
  expect(stabilize(values.map((flags) => ({ ...flags })))).toEqual({
    rounds: 13,
    whyLeft: expect.stringContaining("each differed from all before it"),
  });
});
