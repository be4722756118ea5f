// @module-tag slow
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diff, equal } from "../../../src/entries/compare.js";
import { print } from "../../../src/entries/print.js";
import { layout, storedStyle } from "../../../src/core/format/layout.js";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { anyData, anyGraph, anyPattern, anyString, smallValue } from "./arbitraries.js";
import { evaluate, moduleOf, typeErrors } from "./evaluate.js";
import { SPELLINGS, treeIn } from "./stored.js";
import { batch, runs } from "../../seeded.js";

describe.each(SPELLINGS)("in the spelling to %s", (spelling) => {
  const golden = (value: unknown) => goldenText(treeIn(spelling, value));
  const source = (value: unknown, width = 80) =>
    spelling === "show"
      ? print(value, { width })
      : layout(treeIn(spelling, value), { ...storedStyle(undefined), dialect: "both", width });

  test("data evaluates and reads back to the same data", () => {
    fc.assert(
      fc.property(anyData, fc.integer({ min: 1, max: 100 }), (value, width) => {
        for (const copy of [evaluate(source(value, width)), readValue(golden(value))]) {
          expect(diff(copy, value)).toBe("");
          // An object with no prototype and the key "__proto__" has no literal that TypeScript accepts.
          const hasStandIn = golden(value).includes("expect.instance(null");
          expect(isDeepStrictEqual(copy, value)).toBe(!hasStandIn);
        }
      }),
      runs(300),
    );
  });

  test("a graph with cycles, or a value with stand-ins, is written as what stands for it", () => {
    fc.assert(
      fc.property(fc.oneof(anyGraph, smallValue), (value) => {
        for (const want of [evaluate(source(value)), readValue(golden(value))]) {
          expect(diff(want, value)).toBe("");
          expect(golden(want)).toBe(golden(value));
        }
      }),
      runs(400),
    );
  });

  test("two of the user's own values are equal exactly when their goldens are the same", () => {
    const values = [...fc.sample(smallValue, batch(200)), ...fc.sample(anyGraph, batch(100))];
    const goldens = values.map(golden);
    expect(new Set(goldens).size).toBeLessThan(values.length - 20);
    const wrong = values.flatMap((a, i) =>
      goldens
        .filter((text, j) => equal(a, values[j]) !== (text === goldens[i]))
        .map((text) => [goldens[i], text]),
    );
    expect(wrong).toEqual([]);
  });
});

test("any string survives as a value and as a key, in text that no editor or checkout changes", () => {
  fc.assert(
    fc.property(anyString, fc.constantFrom("single", "double"), (text, quotes) => {
      const code = print([text, { [text]: 1 }, Symbol.for(text)], { quotes });
      for (const copy of [evaluate(code), readValue(code)] as [string, object, symbol][]) {
        expect([copy[0], Object.keys(copy[1]), copy[2]]).toEqual([text, [text], Symbol.for(text)]);
      }
      expect(code).not.toMatch(/ \n|(?!\n)[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufeff]/u);
    }),
    runs(1000),
  );
});

test("whatever is printed passes tsc --strict", () => {
  const values = [anyData, smallValue, anyGraph, anyPattern].flatMap((values) =>
    fc.sample(values, batch(200)),
  );
  expect(typeErrors(moduleOf(values.map((value) => print(value))))).toEqual([]);
});
