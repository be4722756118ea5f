import { expect, test } from "vitest";
import { PlannedValues } from "../../../src/main/rounds/planned-values.js";

const golden = (file, content, more = {}) =>
  ({ type: "golden", file, content, test: "t", taskId: "1", ...more }) as const;

/** Takes in one round. Each row is a record, and what became of it if it was thrown. */
const round = (values, ...rows) =>
  values.learn(
    rows.map(([record]) => record),
    new Map(rows.filter(([, fate]) => fate)),
  );

test("a mismatch that ended its test asks for a round, and one that passes as planned does not", () => {
  const [values, first] = [new PlannedValues(), golden("a", "1")];
  expect(round(values, [first, "ended the test"])).toEqual([first]);
  expect(round(values, [golden("a", "1", { isAsPlanned: true })])).toEqual([]);
  expect(values.whyLeft(first)).toBeUndefined();
});

test.for(["caught", "test failed otherwise"])("nothing is planned for the fate %s", (fate) => {
  const values = new PlannedValues();
  expect(round(values, [golden("a", "1"), fate])).toEqual([]);
  expect(values.assertions).toEqual([]);
});

test("a place that wants another value than its plan varies", () => {
  const [values, second] = [new PlannedValues(), golden("a", "2")];
  round(values, [golden("a", "1"), "ended the test"]);
  expect(round(values, [second, "ended the test"])).toEqual([]);
  expect(values.whyLeft(second)).toContain("--stabilize");
});

test("a value that was seen after a test was cut short may still change", () => {
  const [values, later] = [new PlannedValues(), golden("b", "whole")];
  round(values, [golden("a", "1"), "ended the test"], [golden("b", "half")]);
  expect(round(values, [golden("a", "1", { isAsPlanned: true })], [later])).toEqual([later]);
  expect(values.whyLeft(later)).toBeUndefined();
});
