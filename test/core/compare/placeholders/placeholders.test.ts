import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findDifference, isEqual } from "../../../../src/core/compare/equal.js";
import { goldenText } from "../../../../src/core/format/golden-text.js";
import { readValue } from "../../../../src/core/format/read.js";
import { capture } from "../../../../src/core/value/capture.js";
import { newCaptureMode } from "../../../../src/core/value/capture-mode.js";
import { anyOrder } from "../../../../src/core/value/placeholders/any.js";
import { packTree, some, unpackTree } from "../../../../src/core/value/placeholders/some.js";
import { sideOf } from "../../../../src/core/value/tree.js";
import { diff, equal, ignore, ordered, reporter } from "../../../../src/entries/compare.js";
import { runs } from "../../../seeded.js";

const uuid = (n) => `9611257b-2600-4310-9d55-${String(n).padStart(12, "c")}`;
const [A, B, C, D] = [1, 2, 3, 4].map(uuid);
const id = (n) => some("uuid", n);

/** The verdict, which the report and a watched walk must share. */
function passes(want, got, ...rules) {
  const verdict = equal(want, got, rules);
  expect(diff(want, got, rules) === "").toBe(verdict);
  expect(equal(want, got, rules, reporter({ report() {} }))).toBe(verdict);
  return verdict;
}

describe("expect.some", () => {
  test.each([
    ["uuid", [A, A.toUpperCase()], [A.slice(1), `${A}0`, A.replace("9", "g")]],
    [
      "time",
      [
        "2024-01-14T09:30:00.123Z",
        "2024-01-14T09:30:00+01:00",
        "2024-01-14 09:30:00,123",
        "2024-01-14",
        "20240114T093000Z",
        "Sun, 14 Jan 2024 09:30:00 GMT",
        "14/Jan/2024:09:30:00 +0000",
        new Date(0).toString(),
        "09:30",
        "9:30:00 PM",
      ],
      ["yesterday", "2024-13-14", "25:00", "1705224600", "Invalid Date"],
    ],
    ["number", ["0", "-12", "1.5", "1e-7"], ["NaN", "1.", "1,000", "1 2", "0x1f"]],
    ["hex", ["0", "9fA3"], ["9g", "9f-3a"]],
    ["word", ["a", "x7_Kq-9", "Zoë"], ["a b", "a/b", "a.b"]],
    ["base64", ["Ab+/9w==", "Ab%2B%2F9w%3D%3D"], ["a b", "=", "a=b", "a;b"]],
    ["path", [join(tmpdir(), "build-x7Kq9z")], [tmpdir(), join(tmpdir(), "a", "b"), "/etc/x"]],
  ])("%s matches one token of its kind", (kind, good, bad) => {
    for (const token of [...good, ...bad, ""]) {
      expect(passes(some(kind), token), token).toBe(good.includes(token));
      expect(passes(`[${some(kind)}]\n`, `[${token}]\n`), token).toBe(good.includes(token));
    }
  });

  const port = (n) => new URL(`http://127.0.0.1:${n}/users?page=1`);
  test.each([
    ["a header", (x) => new Headers({ location: `/users/${x}` })],
    ["a URL", (x) => new URL(`https://${x}.test/users/${x}?id=${x}#${x}`)],
    ["a query", (x) => new URLSearchParams({ id: x })],
    ["a key", (x) => ({ [`user-${x}`]: 1, other: 2 })],
    ["a Map's key", (x) => new Map([[x, 1]])],
    ["an error's message", (x) => new Error(`no user ${x}`)],
  ])("works in %s", (_, make) => {
    expect(passes(make(id()), make(A))).toBe(true);
    expect(passes([make(id(1)), id(1)], [make(A), A])).toBe(true);
    expect(passes([make(id(1)), id(1)], [make(A), B])).toBe(false);
    expect(passes([id(1), make(id(1))], [B, make(A)])).toBe(false);
    expect(passes(make(id()), make("nobody"))).toBe(false);
  });

  test("works as a URL's port", () => {
    expect(passes(port(some("number")), port(41234))).toBe(true);
    expect(passes(port(some("number")), new URL("http://127.0.0.1:1/other"))).toBe(false);
  });

  test("two without a number are two members of a Set, and two keys", () => {
    expect(passes(new Set([id(), id()]), new Set([A, B]))).toBe(true);
    expect(passes(new Set([id(), id()]), new Set([A]))).toBe(false);
    expect(passes({ [id()]: 1, [id()]: 2 }, { [A]: 2, [B]: 1 })).toBe(true);
    expect(passes({ [id()]: 1, [id()]: 2 }, { [A]: 2, [B]: 1 }, ordered())).toBe(false);
    expect(passes({ [id()]: 1 }, { [A]: 1, [B]: 1 })).toBe(false);
  });

  test("goes back when a token holds the text that follows it", () => {
    expect(passes(`${some("word")}-x ${some("number")}ms`, "a-x-x 12ms")).toBe(true);
  });

  test("gives no verdict on a text that could be cut in countless ways", () => {
    const pattern = `${Array.from({ length: 200 }, () => some("word")).join("-")}!`;
    expect(() => equal([pattern], [`${"a-".repeat(5000)}a?`])).toThrow(
      /at \[0\] .*too many choices/,
    );
  });

  test("the same number is the same text, and another number is other text", () => {
    expect(passes([id(1), id(2), `${id(1)} ${id(2)}`], [A, B, `${A} ${B}`])).toBe(true);
    expect(passes([id(1), id(2), `${id(1)} ${id(2)}`], [A, B, `${B} ${A}`])).toBe(false);
    expect(passes([id(1), id(2)], [A, A])).toBe(false);
    expect(passes([id(), id(), some("hex", 1), some("word", 1)], [A, A, "a", "b"])).toBe(true);
    expect(passes({ a: id(1), b: id(1) }, { a: A, b: B }, ignore("a"))).toBe(true);
  });

  test("names the choices for a bad kind or number", () => {
    expect(() => some("guid")).toThrow('"uuid", "time", "number", "hex", "word", "base64", "path"');
    for (const n of [0, -1, 1.5, "1"]) expect(() => some("uuid", n)).toThrow("a whole number");
    expect(() => readValue('expect.some("guid")')).toThrow('one of the kinds "uuid"');
    expect(() => readValue("expect.any(Object)")).toThrow("Number, String, Boolean, BigInt, Date");
  });

  test("real text is never taken for one", () => {
    const ofAnotherProcess = id().replace(/^some.{8}/, "some00000000");
    for (const text of [
      '${expect.some("uuid")}',
      'expect.some("uuid")',
      ofAnotherProcess,
      "\x01uuid0z",
    ]) {
      for (const value of [text, `a\n${text}`]) {
        const stored = readValue(goldenText(unpackTree(packTree(capture(value)))));
        expect([equal(stored, value), equal(stored, value.replace(text, A))]).toEqual([
          true,
          false,
        ]);
      }
    }
    expect(() => capture({ id: id() }, undefined, newCaptureMode("store"))).toThrow(
      "belongs in the expected value",
    );
  });
});

describe("expect.anyOrder", () => {
  test("takes exactly its items, and not the order of lists inside them", () => {
    const want = anyOrder([[1, 2], "a", "a"]);
    expect(passes(want, ["a", [1, 2], "a"])).toBe(true);
    for (const got of [["a", [1, 2]], ["a", [2, 1], "a"], [[1, 2], [1, 2], "a"], new Set(want)])
      expect(passes(want, got)).toBe(false);
  });

  test("takes a Set and a Map, and leaves its argument as it is", () => {
    const set = new Set([1, 2]);
    expect(passes(anyOrder(set), new Set([2, 1]))).toBe(true);
    expect(passes(set, new Set([2, 1]))).toBe(false);
    expect(
      passes(
        anyOrder(
          new Map([
            [id(), 1],
            [id(), 2],
          ]),
        ),
        new Map([
          [A, 2],
          [B, 1],
        ]),
      ),
    ).toBe(true);
    expect(() => anyOrder("ab")).toThrow("one plain array, Set or Map");
  });

  test.each([
    [
      "a link from outside",
      { ids: anyOrder([id(1), id(2)]), owner: id(1) },
      { ids: [A, B], owner: B },
      { ids: [A, B], owner: C },
    ],
    [
      "a link into arrayContaining",
      { ids: expect.arrayContaining([id(1)]), owner: id(1) },
      { ids: [A, B], owner: B },
      { ids: [A, B], owner: C },
    ],
    [
      "a chain",
      anyOrder([
        [id(1), id(2)],
        [id(2), id(3)],
        [id(3), id(4)],
      ]),
      [
        [C, D],
        [B, C],
        [A, B],
      ],
      [
        [C, D],
        [C, B],
        [A, B],
      ],
    ],
    [
      "links between two lists",
      [
        anyOrder([id(1), id(2)]),
        anyOrder([
          { by: id(1), n: 1 },
          { by: id(2), n: 2 },
        ]),
      ],
      [
        [A, B],
        [
          { by: A, n: 2 },
          { by: B, n: 1 },
        ],
      ],
      [
        [A, B],
        [
          { by: A, n: 2 },
          { by: A, n: 1 },
        ],
      ],
    ],
    [
      "keys",
      { seen: { [id(1)]: true, [id(2)]: true }, last: id(1) },
      { seen: { [A]: true, [B]: true }, last: B },
      { seen: { [A]: true, [B]: true }, last: C },
    ],
  ])("finds the pairing that keeps %s", (_, want, good, bad) => {
    expect([passes(want, good), passes(want, bad)]).toEqual([true, false]);
  });
});

describe("many linked ids in any order", () => {
  const numbers = (length) => Array.from({ length }, (_, i) => i + 1);
  const [links, ids] = [numbers(400).map(id), numbers(400).map(uuid)];
  const rows = (all) => all.map((by, n) => ({ n, by }));
  const changedLines = (want, got) => diff(want, got).match(/^\+ .*/gm);

  test.each([
    ["a list in order", (all) => all, (all) => all],
    ["rows in any order", (all) => anyOrder(rows(all)), (all) => rows(all).toReversed()],
  ])("are told apart by %s that comes later", (_, wantOf, gotOf) => {
    const want = { members: anyOrder(links), later: wantOf(links), total: 1 };
    const got = { members: ids.toReversed(), later: gotOf(ids), total: 1 };
    expect(equal(want, got)).toBe(true);
    expect(equal(want, { ...got, later: got.later.with(7, { n: -1, by: ids[7] }) })).toBe(false);
    expect(changedLines(want, { ...got, total: 2 })).toEqual(["+   total: 2,"]);
  });

  test("that look alike differ if one is missing, without trying each order", () => {
    const want = [anyOrder(links.slice(0, 30)), anyOrder(links.slice(0, 30))];
    const few = ids.slice(0, 30);
    expect(passes(want, [few, few.toReversed()])).toBe(true);
    expect(passes(want, [few, few.with(3, uuid(999))])).toBe(false);
    expect(passes(want[0], few.with(3, few[4]))).toBe(false);
  });

  test("are an error, and no verdict, once the search is spent", () => {
    // Rings of 3 ids, against rings of 3 and one ring of 6: only trying every order shows that they differ.
    const ring = (all) => all.map((one, i) => [one, all[(i + 1) % all.length]]);
    const rings = (all) =>
      numbers(all.length / 3).flatMap((n) => ring(all.slice(3 * n - 3, 3 * n)));
    const got = [...rings(ids.slice(0, 12)), ...ring(ids.slice(12, 18))];
    expect(() => equal(anyOrder(rings(links.slice(0, 18))), got)).toThrow("too many choices");
  });

  test("get the verdict that trying every numbering gives", () => {
    const pair = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 4 }));
    const pairs = fc.array(pair, { minLength: 4, maxLength: 4 });
    const orders = (rest) =>
      rest.length === 0
        ? [[]]
        : rest.flatMap((n) => orders(rest.filter((m) => m !== n)).map((order) => [n, ...order]));
    const ORDERS = orders(numbers(4));
    const renumbered = (all, order) => all.map((two) => two.map((n) => order[n - 1]));
    const textOf = ([a, b, c, last]) => `${[a, b, c].sort()} ${last[0]}`;
    const valueOf = ([a, b, c, last], token, wrap) => [
      wrap([a, b, c].map((two) => two.map(token))),
      token(last[0]),
    ];
    fc.assert(
      fc.property(pairs, pair, fc.nat(4), fc.constantFrom(...ORDERS), (want, odd, at, order) => {
        const got = renumbered(want, order).map((two, i) => (i === at ? odd : two));
        const isEqual = ORDERS.some((one) => textOf(renumbered(want, one)) === textOf(got));
        const reversed = (all) => all.toReversed();
        expect(passes(valueOf(want, id, anyOrder), valueOf(got, uuid, reversed))).toBe(isEqual);
      }),
      runs(100),
    );
  });
});

describe("an update", () => {
  const U = (n) => `expect.some("uuid"${n ? `, ${n}` : ""})`;
  const N = 'expect.some("number")';
  const W = 'expect.some("word")';
  const T = 'expect.some("time")';
  const NOW = "2024-01-14T09:30:00.123Z";

  test.each([
    ["a changed route", `\`/users/\${${U()}}\``, `/people/${A}`, `\`/people/\${${U()}}\``],
    [
      "a changed count beside a duration",
      `\`built 3 files in \${${N}}ms\``,
      "built 4 files in 12ms",
      `\`built 4 files in \${${N}}ms\``,
    ],
    [
      "a new number before a duration",
      `\`took \${${N}}ms\``,
      "took 3 tries, 12ms",
      `\`took 3 tries, \${${N}}ms\``,
    ],
    [
      "tokens that change places",
      `\`\${${T}} \${${U()}}\``,
      `${A} at ${NOW}`,
      `\`\${${U()}} at \${${T}}\``,
    ],
    ["a new prefix of a word", `\`id field-\${${W}}\``, "id input-x7-K", `\`id input-\${${W}}\``],
    [
      "a word that is gone, beside one that is steady",
      `\`<input class="btn" id="\${${W}}" type="text">\``,
      '<input class="btn" type="text">',
      `'<input class="btn" type="text">'`,
    ],
    [
      "a change beside coloured tokens",
      `\`at \\x1b[2m\${${W}}\\x1b[22m: 1\``,
      "at \x1b[2mk7x\x1b[22m: 2",
      `\`at \\x1b[2m\${${W}}\\x1b[22m: 2\``,
    ],
    [
      "a new, coloured place for a linked id",
      `[${U(1)}]`,
      [A, `\x1b[2m${A}`],
      `[${U(1)}, \`\\x1b[2m\${${U(1)}}\`]`,
    ],
    ["a wholly new text", `\`sent \${${W}} twice\``, "no such user", '"no such user"'],
    ["a time that became a word", `[${T}, ${U()}]`, ["never", A], `["never", ${U()}]`],
    [
      "new and lost lines",
      `\`a \${${N}}ms\nb \${${N}}ms\nc \${${N}}ms\``,
      "start\na 1ms\nc: 3ms",
      `expect.text\`\n  start\n  a \${${N}}ms\n  c: \${${N}}ms\n\``,
    ],
    ["a broken link", `[${U(1)}, ${U(1)}, 1]`, [A, B, 1], `[${U(1)}, ${U()}, 1]`],
    [
      "a link that is split in two",
      `[${U(1)}, ${U(1)}, ${U(1)}]`,
      [A, B, B],
      `[${U(1)}, ${U(2)}, ${U(2)}]`,
    ],
    ["two ids that became one", `[${U(1)}, ${U(2)}]`, [A, A], `[${U(1)}, ${U(1)}]`],
    [
      "a new place for a linked id",
      `{ id: ${U(1)} }`,
      { href: `/u/${A}`, id: A },
      `{ href: \`/u/\${${U(1)}}\`, id: ${U(1)} }`,
    ],
    ["a value under a key", `{ [${U()}]: 1 }`, { [A]: 2 }, `{ [${U()}]: 2 }`],
    [
      "a changed URL",
      `new URL(\`http://a.test:\${${N}}/x\`)`,
      new URL("http://a.test:4123/y"),
      `new URL(\`http://a.test:\${${N}}/y\`)`,
    ],
    [
      "a renamed class",
      'expect.instance("Old", { at: expect.any(Date), n: expect.any(Number) })',
      new (class New {
        at = new Date();
        n = "1";
      })(),
      'expect.instance("New", { at: expect.any(Date), n: "1" })',
    ],
    ["a changed item", 'expect.anyOrder(["a", "b"])', ["c", "a"], 'expect.anyOrder(["a", "c"])'],
    ["an emptied Set", "expect.anyOrder(new Set([1]))", new Set(), "expect.anyOrder(new Set())"],
  ])("keeps what still matches after %s", (_, golden, got, updated) => {
    const how = { rules: [], wantIs: "golden", captureMode: newCaptureMode("store") };
    const text = goldenText(sideOf(findDifference(readValue(golden), got, how), "got"));
    expect(text).toBe(`${updated}\n`);
    expect(isEqual(readValue(text), got, how)).toBe(true);
  });
});
