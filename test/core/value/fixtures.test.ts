import { describe, expect, test } from "vitest";
import { diff, equal } from "../../../src/entries/compare.js";
import { print } from "../../../src/entries/print.js";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { evaluate, moduleOf, typeErrors } from "./evaluate.js";
import { FIXTURES } from "./fixtures.js";
import { SPELLINGS, treeIn } from "./stored.js";

const golden = (value: unknown, spelling = "show") => goldenText(treeIn(spelling, value));

describe.each(FIXTURES)("$why", ({ make, printed }) => {
  test("is spelled as documented", () => {
    expect(print(make(), { width: 1000 })).toBe(printed);
  });

  test("evaluates to an equal value, which prints alike, at any width", () => {
    for (const width of [1, 30, 80]) {
      const want = evaluate(print(make(), { width }));
      expect(diff(want, make())).toBe("");
      expect(golden(want)).toBe(golden(make()));
    }
  });

  test.each(SPELLINGS)(
    "is read back from its golden to %s, after a trip through JSON",
    (spelling) => {
      const text = goldenText(JSON.parse(JSON.stringify(treeIn(spelling, make()))));
      for (const want of [readValue(text), evaluate(text)]) {
        expect(diff(want, make())).toBe("");
        expect(golden(want, spelling)).toBe(golden(make(), spelling));
      }
    },
  );
});

test.each(SPELLINGS)(
  "no row passes for another, as a value or in the spelling to %s",
  { tags: "slow" },
  (spelling) => {
    const values = FIXTURES.map(({ make }) => make());
    const stored = values.map((value) => readValue(golden(value, spelling)));
    const confused = FIXTURES.flatMap((a, i) =>
      FIXTURES.filter(
        (_, j) => i !== j && (equal(values[i], values[j]) || diff(stored[i], values[j]) === ""),
      ).map((b) => [a.why, b.why]),
    );
    expect(confused).toEqual([]);
    expect(new Set(values.map((value) => golden(value, spelling))).size).toBe(FIXTURES.length);
  },
);

test("every row passes tsc --strict", { tags: "slow" }, () => {
  expect(typeErrors(moduleOf(FIXTURES.map(({ make }) => print(make()))))).toEqual([]);
});
