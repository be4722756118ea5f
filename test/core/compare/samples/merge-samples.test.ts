import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isEqual } from "../../../../src/core/compare/equal.js";
import { mergeSamples } from "../../../../src/core/compare/samples/merge-samples.js";
import { flat, layout } from "../../../../src/core/format/layout.js";
import { readValue } from "../../../../src/core/format/read.js";
import { DEFAULT_STYLE } from "../../../../src/core/format/style.js";
import { capture } from "../../../../src/core/value/capture.js";
import { formatPath } from "../../../../src/core/value/path.js";
import { some } from "../../../../src/core/value/placeholders/some.js";
import { runs } from "../../../seeded.js";

const merge = (values) => mergeSamples(values.map((value) => capture(value)));
const passes = (tree, got) =>
  isEqual(readValue(layout(tree)), got, { rules: [], wantIs: "golden" });

/** The source of a tree, with `<uuid 1>` for `expect.some("uuid", 1)`. */
const brief = (tree) =>
  (flat(tree, DEFAULT_STYLE, Infinity) ?? layout(tree))
    .replace(/expect\.some\("(\w+)"(?:,( \d))?\)/g, "<$1$2>")
    .replace(/\$\{(<.*?>)\}/g, "$1");

const uuid = (n) => `9611257b-2600-4310-9d55-${String(n).padStart(12, "c")}`;
const thrice = (make) => [0, 1, 2].map(make);
const HEX = ["9f3a1c", "04be77", "d2d019"];

test.each([
  ["a duration", ["in 12.5ms.", "in 9ms.", "in 10.25ms."], "`in <number>ms.`"],
  ["a sign", ["-3 a-3", "4 a-12"], "`<number> a-<number>`"],
  [
    "a port",
    ["http://127.0.0.1:41234/a", "http://127.0.0.1:39911/a"],
    "`http://127.0.0.1:<number>/a`",
  ],
  ["a whole time", ["at 2024-01-14T09:30:00Z", "at 2024-01-14T09:30:01Z"], "`at <time>`"],
  ["a prefixed id", HEX.map((id) => `/v2/cus_${id}/edit`), "`/v2/cus_<hex>/edit`"],
  ["a file's hash", HEX.map((id) => `main-${id}.min.js`), "`main-<hex>.min.js`"],
  ["a time and a random part", ["1705224600123-k3j9x", "1705224601999-zq81m"], "`<number>-<word>`"],
  ["dashes that fall by chance", ["x7-Kq9aZ", "Lm3pQ-0w", "aB9-c_dE"], "<word>"],
  [
    "a JWT",
    [
      "eyJhbGciOiJIUzI1NiJ9.eyJpYXQiOjE3MDUyMjQ2MDB9.4x_Kq9aZ",
      "eyJhbGciOiJIUzI1NiJ9.eyJpYXQiOjE3MDUyMjQ2MDF9.Lm3pQ-0w",
    ],
    "`eyJhbGciOiJIUzI1NiJ9.<word>.<word>`",
  ],
  [
    "a signed cookie",
    [
      "sid=s%3Ax7Kq9aZ.Ab3dEf6hIj%2BkLm2nOp5qRs8; Path=/",
      "sid=s%3ALm3pQ0w.Zy9%2Fw8vUt7sRq6pOn5m%2BLk; Path=/",
    ],
    "`sid=s%3A<word>.<base64>; Path=/`",
  ],
  [
    "padded base64 that happens to be a word",
    ["k=Ab3dEf6hIj8=;", "k=Zy9xw8vUt7s=;"],
    "`k=<base64>;`",
  ],
  [
    "a temporary folder",
    ["x7Kq9z", "Lm3pQ0"].map((name) => join(tmpdir(), `build-${name}`, "out.js")),
    "`<path>/out.js`",
  ],
  [
    "a label before base64",
    ["sha384-Ab3dEf6hIj+kLm2nOp5q", "sha384-Zy9/w8vUt7sRq6pOn5mL"],
    "`sha384-<base64>`",
  ],
  [
    "a number in colour",
    ["\x1b[32m12\x1b[39mms", "\x1b[32m9\x1b[39mms"],
    "`\\x1b[32m<number>\\x1b[39mms`",
  ],
  [
    "times with their dates, as logs and URLs spell them",
    [1, 2].map(
      (s) => `Jan  4 09:30:0${s} | 2024/01/04 09:30:0${s} | 2024-01-04T09%3A30%3A0${s}.000Z`,
    ),
    "`<time> | <time> | <time>`",
  ],
  ["a steady id", thrice((n) => [uuid(7), n]), `["${uuid(7)}", expect.any(Number)]`],
  [
    "ids that recur, and one that does not",
    thrice((n) => [uuid(n), `/u/${uuid(n)}`, uuid(n + 10), `${n}`, `${n}`]),
    "[<uuid 1>, `/u/<uuid 1>`, <uuid>, <number>, <number>]",
  ],
  [
    "whole values",
    thrice((n) => [n === 1, BigInt(n), new Date(n), ["a b", "c", "?"][n]]),
    "[expect.any(Boolean), expect.any(BigInt), expect.any(Date), expect.any(String)]",
  ],
  [
    "records in any order",
    thrice((n) => (n ? ["b", "a"] : ["a", "b"]).map((name, i) => ({ name, ms: 10 * n + i }))),
    'expect.anyOrder([{ name: "a", ms: expect.any(Number) }, { name: "b", ms: expect.any(Number) }])',
  ],
  [
    "records in order, of which a field only seems to move",
    thrice((n) => ["a", "b"].map((name, i) => ({ name, ok: i === n % 2 }))),
    '[{ name: "a", ok: expect.any(Boolean) }, { name: "b", ok: expect.any(Boolean) }]',
  ],
  [
    "lines in any order",
    [
      ["job 1 done 9f3a1c04", "job 2 done 04be7711"],
      ["job 2 done d2d019aa", "job 1 done 77be0412"],
    ],
    "expect.anyOrder([`job 1 done <hex>`, `job 2 done <hex>`])",
  ],
  ["a Set", [new Set([1, 2]), new Set([2, 1])], "expect.anyOrder(new Set([1, 2]))"],
  [
    "keys in another order",
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
    "{ a: 1, b: 2 }",
  ],
  [
    "records by their ids",
    thrice((n) =>
      Object.fromEntries(
        (n ? [2, 1] : [1, 2]).map((k) => [uuid(10 * n + k), { id: uuid(10 * n + k), k }]),
      ),
    ),
    "{ [<uuid 1>]: { id: <uuid 1>, k: 1 }, [<uuid 2>]: { id: <uuid 2>, k: 2 } }",
  ],
  [
    "a header and a URL",
    thrice((n) => [new Headers({ etag: HEX[n] }), new URL(`http://a.test:${4000 + n}/${HEX[n]}`)]),
    '[new Headers([["etag", <hex 1>]]), new URL(`http://a.test:<number>/<hex 1>`)]',
  ],
])("merges %s", (_, values, source) => {
  const { tree, left } = merge(values);
  expect([brief(tree), left]).toEqual([source, []]);
  for (const value of values) expect(passes(tree, value)).toBe(true);
});

test("widens a placeholder that was too narrow, and keeps the others", () => {
  const [id, hex] = [some("uuid", 1), some("hex")];
  const { tree } = merge([`${id} key-${hex}`, `${id} key-xyz`]);
  expect(brief(tree)).toBe("`<uuid 1> key-<word>`");
});

test.each([
  ["items that come and go", [{ a: [1] }, { a: [1, 2] }], "a: members"],
  ["keys that come and go", [{ a: { ok: 1 } }, { a: { error: 1 } }], "a: members"],
  ["a Map's keys that come and go", [new Map([["ok", 1]]), new Map([["error", 1]])], ": members"],
  ["a type that varies", [{ a: 1 }, { a: null }], "a: value"],
  ["lines that come and go", ["a\nb", "a\nb\nc"], ": text"],
  ["a sentence with a steady start", ["Dear Jane Doe", "Dear Al"], ": text"],
  ["a sentence with a steady middle", ["Jane Doe paid Al", "Bo paid Li"], ": text"],
  ["a padded number with its unit", ["|   9 ms", "| 120 ms"], ": text"],
  ["bytes", [{ a: Uint8Array.of(1) }, { a: Uint8Array.of(2) }], "a: value"],
  [
    "a query in any order",
    ["a=1&b=2", "b=2&a=1"].map((query) => new URLSearchParams(query)),
    ": order",
  ],
  ["a port that a URL would mangle", [1, 2].map((n) => new URL(`http://[::1]:${n}`)), ": value"],
])("leaves %s", (_, values, place) => {
  const places = merge(values).left.map(
    ({ path, difference }) => `${formatPath(path)}: ${difference}`,
  );
  expect(places).toEqual([place]);
});

// A recipe makes a value from a run: { random, bug }. Each of its parts asks `bug()` whether to be wrong.
const chars = (alphabet, length, { random }) =>
  Array.from({ length }, () => alphabet[Math.floor(random() * alphabet.length)]).join("");
const hex = (length, run) => chars("0123456789abcdef", length, run);
const TOKENS = {
  uuid: (run) => [8, 4, 4, 4, 12].map((length) => hex(length, run)).join("-"),
  linked: (run) => (run.id ??= TOKENS.uuid(run)),
  time: ({ random }) => new Date(random() * 2e12).toISOString(),
  number: ({ random }) => `${(random() * 1e6).toFixed(3)}ms`,
  hex: (run) => `key_${hex(32, run)}`,
  word: (run) => chars("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", 20, run),
};
const steadyWord = fc
  .constantFrom("user", "404", "1.5", "9f3a1c", uuid(7), "2020-02-02T02:02:02Z", "é", "${x}", "`")
  .map((word) => (run) => (run.bug() ? "other" : word));
const token = fc
  .constantFrom(...Object.keys(TOKENS))
  .map((kind) => (run) => (run.bug() ? "n/a!" : TOKENS[kind](run)));
const text = fc
  .tuple(
    fc.array(fc.oneof(steadyWord, token), { minLength: 1, maxLength: 4 }),
    fc.constantFrom(" ", "/", ", ", "\n"),
  )
  .map(
    ([parts, separator]) =>
      (run) =>
        parts.map((part) => part(run)).join(separator),
  );
const named = (parts, run) => parts.map((part, i) => [`k${i}`, part(run)]);
const lessOne = (items, run) => (run.bug() ? items.slice(1) : items);
const { recipe } = fc.letrec((tie) => {
  const parts = fc.array(tie("recipe"), { minLength: 1, maxLength: 3 });
  return {
    recipe: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      text,
      fc.constantFrom(0, 7, true, null).map((value) => (run) => (run.bug() ? 8 : value)),
      fc.constant((run) => (run.bug() ? undefined : run.random())),
      fc.constant((run) => (run.bug() ? "now" : new Date(run.random() * 2e12))),
      text.map((make) => (run) => new Error(make(run))),
      parts.map((all) => (run) => lessOne(named(all, run), run)),
      parts.map((all) => (run) => Object.fromEntries(lessOne(named(all, run), run))),
      parts.map((all) => (run) => new Map(lessOne(named(all, run), run))),
      parts.map(
        (all) => (run) =>
          Object.fromEntries(named(all, run).map((entry) => [TOKENS.uuid(run), entry])),
      ),
      // A list that each run turns by one place.
      parts.map((all) => (run) => {
        const items = lessOne(
          named(all, run).map(([name, value]) => ({ name, value })),
          run,
        );
        return items.map((_, i) => items[(i + run.turn) % items.length]);
      }),
      fc.constant((run) => [TOKENS.linked(run), TOKENS[run.bug() ? "uuid" : "linked"](run)]),
    ),
  };
});

test(
  "fresh samples pass what three samples gave, and a change to any other part fails",
  { tags: "slow" },
  () => {
    let bugsTried = 0;
    const property = fc.property(recipe, fc.integer({ min: 1, max: 2 ** 30 }), (make, seed) => {
      const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
      let bugCount = 0;
      const sample = (turn, bugAt = -1) => {
        bugCount = 0;
        return make({ random, turn, bug: () => bugCount++ === bugAt });
      };
      const { tree, left } = merge(thrice((turn) => sample(turn)));
      expect(left).toEqual([]);
      for (const turn of [3, 4]) expect(passes(tree, sample(turn)), layout(tree)).toBe(true);
      for (let at = 0; at < bugCount; at++, bugsTried++)
        expect(passes(tree, sample(5, at)), `bug ${at} in ${layout(tree)}`).toBe(false);
    });
    fc.assert(property, runs(300));
    expect(bugsTried).toBeGreaterThan(500);
  },
);
