import { expect, test } from "vitest";
import { byJson, equal } from "../../../../src/entries/compare.js";

const proxyOf = (json) =>
  new Proxy({}, { get: (_, key) => (key === "toJSON" ? () => json : undefined) });

class Id {
  hidden = Math.random();
  toJSON() {
    return 7;
  }
}

test("objects are their JSON at any depth", () => {
  const got = (n) => proxyOf({ list: proxyOf([proxyOf({ n })]), id: new Id() });
  expect(equal({ list: [{ n: 1 }], id: 7 }, got(1), byJson())).toBe(true);
  expect(equal({ list: [{ n: 1 }], id: 7 }, got(2), byJson())).toBe(false);
});

test.each([new Date(0), new URL("https://example.com/"), Buffer.from("a")])(
  "a built-in is not its JSON: %o",
  (value) => expect(equal(value.toJSON(), value, byJson())).toBe(false),
);

test("a rule that is used again sees a changed value", () => {
  const [rule, got] = [byJson(), { n: 1, toJSON: () => [got.n] }];
  expect(equal([1], got, rule)).toBe(true);
  got.n = 2;
  expect(equal([1], got, rule)).toBe(false);
});
