// @module-tag slow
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
} from "../../../src/entries/compare.js";
import { findDifference, isEqual } from "../../../src/core/compare/equal.js";
import { isSurelyEqual } from "../../../src/core/compare/quick-equal.js";
import { pathTest } from "../../../src/core/compare/rules/path-pattern.js";
import { PathTree } from "../../../src/core/compare/rules/path-tree.js";
import { walk } from "../../../src/core/compare/walk.js";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { capture } from "../../../src/core/value/capture.js";
import { newCaptureMode } from "../../../src/core/value/capture-mode.js";
import { sideOf } from "../../../src/core/value/tree.js";
import { runs } from "../../seeded.js";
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
/** `print` and `diff` show a value in one spelling, and an update stores it in another. */
const spelling = fc.constantFrom("show", "store");
const goldenOf = (value, purpose) => goldenText(capture(value, undefined, newCaptureMode(purpose)));
const check = (...args) => fc.assert(fc.property(...args), runs(1500));

test("diff is empty exactly when equal holds", () => {
  check(pair, rules, ([want, got], options) => {
    expect(diff(want, got, options) === "").toBe(equal(want, got, options));
  });
});

test("equal is symmetric, and the order of rules matters only among scrubs", () => {
  check(pair, rules, ([want, got], options) => {
    expect(equal(got, want, options)).toBe(equal(want, got, options));
    // A rule that is listed twice keeps its first place.
    const scrubs = options.filter(({ name }) => name === "scrub");
    expect(diff(want, got, scrubs, options.toReversed())).toBe(diff(want, got, options));
  });
});

test("with no rules, the user's own values are equal exactly when their goldens are the same", () => {
  check(pair, spelling, ([want, got], purpose) => {
    expect(equal(want, got)).toBe(goldenOf(want, purpose) === goldenOf(got, purpose));
  });
});

/** The golden after an update, which must then pass; `undefined` if it passes as it is. */
function updateGolden(old, got, options, purpose = "store") {
  const how = { rules: options, wantIs: "golden", captureMode: newCaptureMode(purpose) };
  const difference = findDifference(readValue(goldenOf(old, purpose)), got, how);
  if (difference === undefined) return undefined;
  const updated = goldenText(sideOf(difference, "got"));
  expect(isEqual(readValue(updated), got, how), updated).toBe(true);
  return updated;
}

test("the updated golden passes under the same rules", () => {
  check(pair, rules, spelling, ([old, got], options, purpose) => {
    const updated = updateGolden(old, got, options, purpose);
    // Not as stored: an `expect.error` keeps that spelling when it loses its last field.
    if (updated && options.length === 0 && purpose === "show")
      expect(updated).toBe(goldenOf(got, purpose));
  });
});

test("under ordered() and equateEmpty(), only the keys that hold something have an order", () => {
  const options = [ordered(), equateEmpty()];
  const object = fc
    .shuffledSubarray([..."abcd"])
    .chain((keys) =>
      fc.tuple(...keys.map((key) => fc.tuple(fc.constant(key), fc.constantFrom(null, [], 1)))),
    )
    .map(Object.fromEntries);
  const filledKeys = (value) =>
    Object.keys(value)
      .filter((key) => value[key] === 1)
      .join();
  check(object, object, (want, got) => {
    expect(equal(want, got, options)).toBe(filledKeys(want) === filledKeys(got));
    updateGolden(want, got, options);
  });
});

test("under a tolerance, a kept member of a Set or key of a Map never merges with a new one", () => {
  const numbers = fc.shuffledSubarray([1, 1.4, 1.8, 2, 5]);
  const makers = [(list) => new Set(list), (list) => new Map(list.map((n, i) => [n, i % 2]))];
  const options = fc.subarray([unordered()]).map((more) => [approx({ margin: 0.5 }), ...more]);
  check(numbers, numbers, fc.constantFrom(...makers), options, (old, got, make, options) => {
    updateGolden(make(old), make(got), options);
  });
});

test("an empty property that is filled and moved is written once", () => {
  const updated = updateGolden({ a: [], b: 1, c: 2 }, { b: 1, c: 2, a: 3 }, [
    ordered(),
    equateEmpty(),
  ]);
  expect(updated).toBe("{ b: 1, c: 2, a: 3 }\n");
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
  const fast = { bare: 0, ruled: 0, stored: 0 };
  check(fc.oneof(pair, twins), rules, spelling, ([live, got], given, purpose) => {
    const holds = (count, want, own, wantIs) => {
      if (!isSurelyEqual(want, got, own)) return;
      fast[count]++;
      expect(walk(want, got, { rules: own, wantIs }, "verdict").type).toBe("equal");
    };
    holds("bare", live, [], "value");
    if (given.length > 0) holds("ruled", live, given, "value");
    holds("stored", readValue(goldenOf(live, purpose)), given, "inline");
  });
  expect(Math.min(...Object.values(fast))).toBeGreaterThan(50);
});

test("path patterns name the paths that a regular expression of the same form does", () => {
  const pattern = fc.array(fc.constantFrom("a", "0", "*", "**"), { minLength: 1, maxLength: 4 });
  const path = fc.array(fc.constantFrom("a", "b", "0", 0, 1), { maxLength: 5 });
  const asRegExp = (keys) =>
    new RegExp(`^${keys.map((key) => ({ "*": ".", "**": ".*" })[key] ?? key).join("")}$`);
  check(fc.array(pattern, { minLength: 1, maxLength: 3 }), path, (patterns, keys) => {
    const isNamed = patterns.some((one) => asRegExp(one).test(keys.join("")));
    const matches = pathTest(
      patterns.map((one) => one.join(".")),
      "ignore",
      "exact",
    );
    expect(matches(keys, keys)).toBe(isNamed);
    const end = keys.reduce((tree, key) => tree?.step(key), PathTree.of(matches.patterns));
    expect(end?.isNamed ?? false).toBe(isNamed);
  });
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
