import { describe, expect, test } from "vitest";
import {
  approx,
  byEquals,
  comparer,
  diff,
  equal,
  filterPath,
  filterValues,
  ignore,
  scrub,
  transformer,
} from "../../../src/entries/compare.js";
import { standIns } from "../../../src/core/value/stand-ins.js";

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
}

expect.extend({
  toHold(got, want) {
    return { pass: this.equals(got.held, want, this.customTesters), message: () => "" };
  },
});

const AROUND = [
  [
    "objectContaining",
    (want) => expect.objectContaining({ held: want }),
    (got) => ({ held: got, more: 1 }),
  ],
  ["arrayContaining", (want) => expect.arrayContaining([want]), (got) => ["other", got]],
  ["toBeOneOf", (want) => expect.toBeOneOf(["other", want]), (got) => got],
  ["a matcher of the user's", (want) => expect.toHold(want), (got) => ({ held: got })],
  [
    "one matcher in another",
    (want) => expect.arrayContaining([expect.objectContaining({ held: expect.toBeOneOf([want]) })]),
    (got) => [{ held: got }],
  ],
];

describe.each(AROUND)("inside %s", (_, matcher, holder) => {
  test.each([
    ["a Map", (n) => new Map([["a", n]])],
    ["a Set", (n) => new Set([n])],
    ["Headers", (n) => new Headers({ a: `${n}` })],
    ["a private field", (n) => new Money(n)],
    ["an undefined property", (n) => (n === 1 ? { a: undefined } : {})],
  ])("%s counts", (_, make) => {
    expect(equal(matcher(make(1)), holder(make(1)))).toBe(true);
    expect(equal(matcher(make(1)), holder(make(2)))).toBe(false);
  });

  test("stand-ins and rules apply", () => {
    const money = matcher(standIns.instance("Money", { "#cents": 1 }));
    expect([1, 2].map((n) => equal(money, holder(new Money(n))))).toEqual([true, false]);
    const [want, got] = [matcher({ id: 1, n: 1 }), holder({ id: 2, n: 1.05 })];
    expect(equal(want, got, ignore("**.id"), approx({ margin: 0.1 }))).toBe(true);
    expect(equal(want, got, ignore("**.id"))).toBe(false);
  });
});

test("paths go through a matcher as through the value", () => {
  const want = { users: expect.arrayContaining([expect.objectContaining({ id: 1, gone: 1 })]) };
  expect(equal(want, { users: [{ id: 2 }] }, ignore("users.*.id", "users.*.gone"))).toBe(true);
  expect(equal(want, { users: [{ id: 2 }] }, ignore("users.*.id", "gone"))).toBe(false);
});

test("a negated matcher, an inherited property and a part of got itself work as in Vitest", () => {
  const other = expect.not.objectContaining({ m: new Set([1]) });
  expect([1, 2].map((n) => equal(other, { m: new Set([n]) }))).toEqual([false, true]);
  expect(equal(expect.objectContaining({ size: 1 }), new Set([5]))).toBe(true);
  expect(equal(expect.objectContaining({ a: undefined }), null)).toBe(false);
  const parent = { child: {} };
  parent.child.parent = parent;
  expect(equal({ child: expect.objectContaining({ parent }) }, parent)).toBe(true);
});

class Id {
  async equals() {
    return false;
  }
}

test.each([
  ["a transformer", transformer(Id, async () => 1)],
  ["a comparer", comparer(Id, async () => false)],
  ["a predicate for a type", transformer(async () => false, String)],
  ["a predicate on paths", filterPath(async () => false, ignore())],
  ["a predicate on values", filterValues(async () => false, ignore())],
  ["a replacement", scrub(/a/, async () => "")],
  ["an equals method", byEquals()],
])("%s that returns a promise is an error", (_, rule) => {
  expect(() => equal([new Id(), "a"], [new Id(), "a"], rule)).toThrow("returned a promise");
});

test("a matcher that returns a promise is an error", () => {
  expect(() =>
    equal(
      expect.toSatisfy(async () => false),
      1,
    ),
  ).toThrow("returned a promise");
});

test("a report reaches into matchers, and leaves out what they ignore", () => {
  const users = expect.arrayContaining([expect.objectContaining({ id: 2, city: "Lyon" })]);
  const got = {
    users: [
      { id: 1, city: "Nice" },
      { id: 2, city: "Lille", age: 30 },
    ],
    more: 1,
  };
  const report = diff(expect.objectContaining({ users }), got);
  expect(report).toMatch(/- +city: "Lyon",\n\+ +city: "Lille", +\/\/ users\[1\].city/);
  expect(report).not.toMatch(/age|more|Nice/);
});
