import { expect, test } from "vitest";
import { Ledger } from "../../../src/main/rounds/ledger.js";
import { sightingsOf } from "../../../src/main/rounds/read-round.js";
import { EXACT_VALUES } from "../../../src/main/rounds/value-policy.js";

/**
 * Takes in rounds of one file. Each word is one test's check of the golden with its name: `a` passes,
 * `a=1` mismatches with 1, `a=1!` is also thrown and ends the test, and `a~1` passes as planned.
 * `a?` is a test that fails with another error.
 */
function after(...rounds: string[]) {
  const ledger = new Ledger();
  rounds.forEach((round, i) => {
    const [assertions, fates, tasks] = [[], new Map(), new Map()];
    round.split(" ").forEach((word, rank) => {
      const [, taskId, sign, content, end] = /^(\w)([=~]?)(\w+)?([!?]?)$/.exec(word);
      const otherError = end === "?" ? "other" : undefined;
      tasks.set(taskId, { state: end ? "failed" : "passed", otherError, rank });
      if (otherError) return;
      assertions.push({ type: "golden", file: taskId, taskId, content, isAsPlanned: sign === "~" });
      if (end) fates.set(assertions.at(-1), "ended the test");
    });
    ledger.learn(
      "file",
      { sightings: sightingsOf({ assertions, fates }, EXACT_VALUES), tasks },
      i + 1,
    );
  });
  const places = ledger.entriesOf(EXACT_VALUES).map((entry) => {
    const { plan, state } = entry;
    return `${plan.file}=${plan.content} ${state}${ledger.isSettled(entry) ? "" : ", again"}`;
  });
  const unrepeated = ledger
    .contradictionsOf("file")
    .map((one) => `${one.taskId} failed in ${one.failedIn}`);
  return [...places, ...unrepeated].join("; ");
}

test.for([
  ["a mismatch that is not thrown needs no round", ["a=1"], "a=1 planned"],
  ["a thrown one does", ["a=1!"], "a=1 planned, again"],
  ["and that round confirms it", ["a=1!", "a~1"], "a=1 confirmed"],
  ["another value there varies", ["a=1!", "a=2!"], "a=1 left"],
  ["a value below a cut is provisional", ["a=1! b=2"], "a=1 planned, again; b=2 provisional"],
  ["and may be replaced", ["a=1! b=2", "a~1 b=3"], "a=1 confirmed; b=3 planned, again"],
  ["or turn out to be right as it is stored", ["a=1! b=2", "a~1 b"], "a=1 confirmed"],
  ["a failure below a cut may be its effect", ["a=1! b?", "a~1 b"], "a=1 confirmed"],
  ["one above it is not", ["b? a=1!", "b a~1"], "a=1 planned, again; b failed in the first round"],
  [
    "a pass is evidence, even below a cut",
    ["a=1! b", "a~1 b=2"],
    "a=1 planned, again; b failed in a later round",
  ],
  [
    "a test that fails before it reaches its planned value",
    ["a=1!", "a?"],
    "a=1 planned, again; a failed in a later round",
  ],
])("%s", ([, rounds, result]) => {
  expect(after(...rounds)).toBe(result);
});
