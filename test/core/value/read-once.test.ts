import { describe, expect as theirs, test } from "vitest";
import { diff, equal, expect, scrub, unordered } from "../../../src/entries/index.js";

let reads = 0;
const counting = (owner = {}, key = "n", enumerable = true) =>
  Object.defineProperty(owner, key, { enumerable, get: () => ++reads });

class Row {}
class Gone extends Error {}
counting(Gone.prototype, "n", false);

// Each row reaches its getter by another route. `want(n)` is right if that gives n.
const ROUTES = [
  ["the fast path", (n) => ({ n }), counting],
  ["the walk, after the fast path", (n) => [{ n }, expect.any(Number)], () => [counting(), 0]],
  ["an instance", (n) => expect.instance("Row", { n }), () => counting(new Row())],
  ["an error's field", (n) => expect.error("Error", "", { n }), () => counting(new Error())],
  ["an error's prototype", (n) => expect.error("Gone", "", { name: "Error", n }), () => new Gone()],
  ["an error's message", (n) => expect.error("Error", n), () => counting(new Error(), "message")],
  ["a matcher", (n) => expect.objectContaining({ n }), () => Object.create(counting())],
  ["a scrubbed key", (n) => ({ m: n }), counting, scrub(/n/, "m")],
  ["a list in any order", (n) => [0, { n }], () => [counting(), 0], unordered()],
  ["a linked id", (n) => [expect.some("hex", 1), { n }], () => ["a", counting()]],
  [
    "a proxy",
    (n) => ({ n }),
    () => new Proxy({ n: 0 }, { get: (_, key) => (key === "n" ? ++reads : undefined) }),
  ],
];

describe.for(ROUTES)("a getter is read once through %s", ([, want, got, ...rules]) => {
  test.for([1, 2, 3])("against %i", (n) => {
    reads = 0;
    const check = () => expect(want(n)).equal(got(), rules);
    if (n === 1) check();
    else theirs(check).toThrow("mismatch");
    theirs(reads).toBe(1);
  });
});

test("equal and diff read the getters of both sides once", () => {
  reads = 0;
  theirs([equal(counting(), { n: 2 }), reads]).toEqual([false, 1]);
  theirs([diff({ n: 3 }, counting()), reads]).toEqual([theirs.stringMatching(/\+ +n: 2/), 2]);
});

test("the next assertion reads it again", () => {
  const got = counting();
  reads = 0;
  expect({ n: 1 }).equal(got);
  expect({ n: 2 }).equal(got);
});

test("a getter that throws at first gets no second try", () => {
  reads = 0;
  const got = {
    get n() {
      if (reads++ === 0) throw new Error("cold");
      return 1;
    },
  };
  theirs(() => expect({ n: 1 }).equal(got)).toThrow(/at n cannot be read.*cold/);
});
