import { expect, test } from "vitest";
import { pairClose } from "../../../../src/core/compare/changes/pair-close.js";

const listOf = (texts: Record<string, string>) =>
  Object.entries(texts).map(([name, text]) => ({ name, text }));

const pairsOf = (olds: Record<string, string>, news: Record<string, string>) =>
  pairClose(listOf(olds), listOf(news)).map(([old, fresh]) => `${old.name} → ${fresh.name}`);

const card = (n: number, price = 100) =>
  `{ kind: "card", shop: "North", n: ${n}, price: ${price} }`;

test("two old snapshots that are equally close leave it open", () => {
  expect(pairsOf({ a: card(1), b: card(2) }, { c: card(3) })).toEqual([]);
  expect(pairsOf({ a: card(1) }, { b: card(2), c: card(3) })).toEqual([]);
});

test("a title outweighs a value, which a regression may have made another's", () => {
  expect(pairsOf({ "x/a": card(1), "x/b": card(2) }, { "y/a": card(2) })).toEqual(["x/a → y/a"]);
});

test("equal values are told apart by the words of their titles", () => {
  expect(
    pairsOf({ "in red": card(1), "in blue": card(1) }, { "is blue": card(1), "is red": card(1) }),
  ).toEqual(["in blue → is blue", "in red → is red"]);
});

test("twins with long names keep their partners when their file moves", () => {
  const twins = (file) =>
    Object.fromEntries(
      [true, false].map((isCI) => [
        `testdata/test/${file}.test.ts/password_isCI_${isCI}/clears_input_on_error_when_clearOnError_is_true`,
        card(1),
      ]),
    );
  const [olds, news] = [twins("password"), twins("inputs/secret")];
  expect(pairsOf(olds, news)).toEqual(
    [0, 1].map((i) => `${Object.keys(olds)[i]} → ${Object.keys(news)[i]}`),
  );
});

test("a title alone does not pair values that have nothing in common", () => {
  expect(pairsOf({ "x/works": card(1) }, { "y/works": "[true, false, null, undefined]" })).toEqual(
    [],
  );
});

test.for([
  [
    "files that share their titles and values",
    (i) => `f${i % 100}/t${Math.floor(i / 100)}`,
    () => 1,
  ],
  ["titles that have all changed too", (i, side) => `${side}${i}`, (i) => i + 1000],
] as const)("pairs a folder of 2,000 with %s", ([, nameOf, valueOf]) => {
  const [olds, news] = ["old", "new"].map((side) =>
    Array.from({ length: 2000 }, (_, i) => ({
      i,
      name: `${side}/${nameOf(i, side)}`,
      text: card(valueOf(i)),
    })),
  );
  expect(pairClose(olds, news).filter(([old, fresh]) => old.i === fresh.i)).toHaveLength(2000);
});
