import fc from "fast-check";
import { expect, test } from "vitest";
import {
  approx,
  approxTime,
  diff,
  equal,
  equateEmpty,
  filterPath,
  ignore,
  ordered,
  scrub,
  transformer,
  unordered,
} from "../../src/entries/compare.js";
import { findDifference, isEqual } from "../../src/compare/equal.js";
import { isSurelyEqual } from "../../src/compare/quick-equal.js";
import { walk } from "../../src/compare/walk.js";
import { goldenText } from "../../src/print/golden-text.js";
import { readValue } from "../../src/print/read.js";
import { capture } from "../../src/value/capture.js";
import { sideOf } from "../../src/value/tree.js";
import { pair, Point } from "./arbitraries.js";

const RULES = [
  ignore("id"),
  ignore("**.b"),
  ignore("a.*"),
  approx({ margin: 0.5 }),
  approxTime(10),
  unordered(),
  ordered(),
  equateEmpty(),
  filterPath("a", approx({ margin: 1 })),
  scrub(/1/, "2"),
  scrub(/2/, "3"),
  transformer(Point, (point) => ({ ...point })),
];
const rules = fc.shuffledSubarray(RULES, { maxLength: 4 });
const check = (...args) =>
  fc.assert(fc.property(...args), { seed: 4, numRuns: Number(process.env.TEST_RUNS ?? 1500) });

test("diff is empty exactly when equal holds", () => {
  check(pair, rules, ([want, got], options) => {
    expect(diff(want, got, options) === "").toBe(equal(want, got, options));
  });
});

test("equal is symmetric, and the order of rules never matters", () => {
  check(pair, rules, ([want, got], options) => {
    expect(equal(got, want, options)).toBe(equal(want, got, options));
    expect(diff(want, got, options.toReversed())).toBe(diff(want, got, options));
  });
});

test("with no rules, values are equal exactly when their goldens are the same", () => {
  check(pair, ([want, got]) => {
    expect(equal(want, got)).toBe(goldenText(capture(want)) === goldenText(capture(got)));
  });
});

test("the updated golden passes under the same rules", () => {
  check(pair, rules, ([old, got], options) => {
    const difference = findDifference(readValue(goldenText(capture(old))), got, {
      rules: options,
      wantIs: "golden",
    });
    if (difference === undefined) return;
    const updated = goldenText(sideOf(difference, "got"));
    expect(isEqual(readValue(updated), got, { rules: options, wantIs: "golden" }), updated).toBe(
      true,
    );
    if (options.length === 0) expect(updated).toBe(goldenText(capture(got)));
  });
});

test("the fast path never says equal where the walk does not", () => {
  const odd = fc.anything({
    withDate: true,
    withSparseArray: true,
    withNullPrototype: true,
    maxDepth: 2,
  });
  const symbol = Symbol.for("s");
  const twists = [
    () => {},
    (copy) => (copy.extra = undefined),
    (copy) => (copy[symbol] = 1),
    (copy) => delete copy[0] && (copy.hidden = 1),
    (copy) => Object.setPrototypeOf(copy, null),
    (copy) =>
      Object.keys(copy)
        .slice(0, 1)
        .forEach(
          (key) => Object.defineProperty(copy, key, { enumerable: false }) && (copy.other = 1),
        ),
  ];
  const twins = fc
    .tuple(odd, fc.constantFrom(...twists), fc.boolean())
    .map(([value, twist, isSwapped]) => {
      const [a, b] = [structuredClone(value), structuredClone(value)];
      if (typeof b === "object" && b !== null) twist(b);
      return isSwapped ? [b, a] : [a, b];
    });
  let fast = 0;
  check(fc.oneof(pair, twins), ([want, got]) => {
    if (!isSurelyEqual(want, got)) return;
    fast++;
    expect(walk(want, got, { rules: [], wantIs: "value" }, "verdict").type).toBe("equal");
  });
  expect(fast).toBeGreaterThan(200);
});

test("unordered finds a pairing whenever one exists", () => {
  const numbers = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 5, maxLength: 5 });
  const canPair = ([first, ...rest], gots) =>
    first === undefined ||
    gots.some((got, i) => Math.abs(first - got) <= 1 && canPair(rest, gots.toSpliced(i, 1)));
  check(numbers, numbers, (want, got) => {
    const options = [unordered(), approx({ margin: 1 })];
    expect(equal(want, got, options)).toBe(canPair(want, got));
    expect(diff(want, got, options) === "").toBe(canPair(want, got));
  });
});
