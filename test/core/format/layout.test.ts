import { format } from "prettier";
import { expect, test } from "vitest";
import { RuleSet } from "../../../src/core/compare/rules/rule-set.js";
import { ordered } from "../../../src/entries/compare.js";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { DEFAULT_STYLE, layout, qualifier } from "../../../src/core/format/layout.js";
import { capture } from "../../../src/core/value/capture.js";
import { HttpError, User } from "../value/fixtures.js";

const LONG = "a name that is long enough to need a line of its own, or nearly";

test.each<[string, unknown]>([
  ["what fits stays on one line", { a: [1, 2], b: { c: null } }],
  [
    "a line of exactly 80 columns",
    {
      outer: { key: "x".repeat(57) },
      next: { key: "x".repeat(59) },
      last: { key: "x".repeat(60) },
    },
  ],
  ["numbers fill their lines", Array.from({ length: 60 }, (_, i) => i * -7.5)],
  ["other lists take a line an item", [LONG, LONG]],
  ["an instance opens on its call's line", [new User(LONG)]],
  [
    "a Map opens on its call's line",
    new Map([
      [LONG, 1],
      ["b", 2],
    ]),
  ],
  ["long arguments take a line each", new HttpError(LONG)],
])("as Prettier has it: %s", async (_, value) => {
  const text = `${layout(capture([value]))};\n`;
  expect(await format(text, { parser: "typescript" })).toBe(text);
});

test("a golden sorts keys by number and code unit, unless their order counts", () => {
  const value = { [Symbol.for("s")]: 0, é: 0, b: 0, Z: 0, 10: 0, 9: 0 };
  expect(goldenText(capture(value))).toBe(
    '{ 9: 0, 10: 0, Z: 0, b: 0, "é": 0, [Symbol.for("s")]: 0 }\n',
  );
  expect(goldenText(capture({ b: 0, a: 0 }, new RuleSet([ordered()]).captureHooks()))).toBe(
    "{ b: 0, a: 0 }\n",
  );
});

test.each([
  ["js", 'new Map([[1, 1], [2, ""]])'],
  ["ts", 'new Map<unknown, unknown>([[1, 1], [2, ""]])'],
  ["both", 'new Map(Object([[1, 1], [2, ""]]))'],
] as const)("a Map of mixed types in the dialect %s", (dialect, text) => {
  const tree = capture(
    new Map<number, unknown>([
      [1, 1],
      [2, ""],
    ]),
  );
  expect(layout(tree, { ...DEFAULT_STYLE, dialect })).toBe(text);
});

test("shadowed globals and a renamed expect are respelled, but not in strings", () => {
  const qualify = qualifier((name) => name === "Map" || name === "Infinity", "gold.expect");
  expect(
    layout(capture([new Map(), -Infinity, Math.abs, "Map"]), { ...DEFAULT_STYLE, qualify }),
  ).toBe('[new globalThis.Map(), -globalThis.Infinity, gold.expect.fn("abs"), "Map"]');
});
