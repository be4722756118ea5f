import fc from "fast-check";
import { expect, test } from "vitest";
import {
  diff,
  equal,
  filterPath,
  ignore,
  numbered,
  scrub,
  unordered,
} from "../../../../src/entries/compare.js";
import { print } from "../../../../src/entries/print.js";
import { runs } from "../../../seeded.js";

const ids = numbered(/#\d+/);

test("a scrub reaches keys, and two that it makes the same are an error", () => {
  const digits = scrub(/\d+/, "N");
  expect(print({ a1: new Map([["b2", 3]]) }, digits)).toBe('{ aN: new Map([["bN", 3]]) }');
  expect(print({ a1: 1 }, digits, { standalone: true })).toBe("{ aN: 1 }");
  expect(print({ a1: { b2: 1 }, c: { d3: 1 } }, filterPath("c", digits))).toBe(
    "{ a1: { b2: 1 }, c: { dN: 1 } }",
  );
  for (const list of [
    { a1: 1, a2: 1 },
    new Map([
      ["a1", 1],
      ["a2", 1],
    ]),
  ])
    expect(() => print({ list }, digits)).toThrow('at list has two keys, "a1" and "a2"');
});

test("numbering keeps relations, skips what is ignored, and is safe from other scrubs", () => {
  expect(equal(["#1", "#2", "#1"], ["#7", "#5", "#7"], ids)).toBe(true);
  expect(equal(["#1", "#2", "#1"], ["#7", "#5", "#5"], ids)).toBe(false);
  expect(print({ a: "#9", b: "#8 in 5" }, ids, ignore("a"), scrub(/\d/, "N"))).toBe(
    '{ a: expect.ignored(), b: "<id 1> in N" }',
  );
  expect(() => numbered("id")).toThrow('a regular expression or "uuid"');
});

test("numbers depend neither on the ids, nor on any order that is not compared", () => {
  const make = (numbers) => {
    const [a, b, c] = numbers.map((n) => `#${n}`);
    const byId = (entries) => entries.sort(([x], [y]) => x.localeCompare(y));
    return {
      flags: Object.fromEntries(
        byId([
          [a, true],
          [b, true],
        ]),
      ),
      names: Object.fromEntries(
        byId([
          [a, "Ann"],
          [c, "Cy"],
        ]),
      ),
      rows: byId([
        [b, "x"],
        [c, "y"],
      ]),
    };
  };
  const three = fc.uniqueArray(fc.nat(99), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(
      three,
      (numbers) => diff(make([1, 2, 3]), make(numbers), ids, unordered("rows")) === "",
    ),
    runs(100),
  );
});
