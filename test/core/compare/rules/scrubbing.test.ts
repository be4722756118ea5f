import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  diff,
  equal,
  filterPath,
  ignore,
  ignoreColors,
  numbered,
  scrub,
  unordered,
} from "../../../../src/entries/compare.js";
import { print } from "../../../../src/entries/print.js";
import { passes, stored } from "../../value/stored.js";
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

describe("several scrubs", () => {
  const [job, digits] = [scrub(/job-\w+/, "<job>"), scrub(/\d+/, "N")];

  test("run in the order given, `numbered` among them", () => {
    expect(stored("job-k7x in 8ms", job, digits)).toBe('"<job> in Nms"');
    expect(stored("a1", digits, scrub(/N/, "M"))).toBe('"aM"');
    expect(stored("a1", scrub(/N/, "M"), digits)).toBe('"aN"');
    expect(stored("job-7 8", job, numbered(/\d/))).toBe('"<job> <id 1>"');
  });

  test("still pass what they gave in the order of their patterns", () => {
    const rules = [scrub(/k7/, "<key>"), digits];
    expect(passes('"kN"', "k7", ...rules)).toBe(true);
    expect(passes('"kN"', "j7", ...rules)).toBe(false);
    expect(equal("k8", "k7", rules)).toBe(true);
  });
});

describe("ignoreColors", () => {
  test.each([
    ["styles", "\x1b[1;38;5;208mok\x1b[0m 3"],
    ["a true colour with colons", "\x1b[38:2:0:9:0mok\x1b[m 3"],
    ["cursor moves", "\x1b[?25l\x1b[2K\x1b[1Gok \x1b73\x1b(B"],
    ["links", "\x1b]8;;https://a.test/?a=1\x07ok\x1b]8;;\x1b\\ 3"],
  ])("leaves out %s", (_, text) => {
    expect(stored({ [text]: text }, ignoreColors())).toBe('{ "ok 3": "ok 3" }');
  });

  test("runs before any scrub", () => {
    expect(stored("in \x1b[1m12\x1b[22mms", scrub(/\d+ms/, "<time>"), ignoreColors())).toBe(
      '"in <time>"',
    );
  });

  test("holds for a text that was stored with colours, and only where it applies", () => {
    const golden = String.raw`{ a: "\x1b[31mno\x1b[39m" }`;
    expect(passes(golden, { a: "no" }, ignoreColors())).toBe(true);
    expect(passes(golden, { a: "ok" }, ignoreColors())).toBe(false);
    expect(passes(golden, { a: "no" }, filterPath("b", ignoreColors()))).toBe(false);
  });
});
