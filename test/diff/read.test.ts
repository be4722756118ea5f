// The readers may misplace a change, but must never hide one, and never run what they read.
import { format } from "@vitest/pretty-format";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findDifference } from "../../src/core/compare/equal.js";
import { goldenText } from "../../src/core/format/golden-text.js";
import { capture } from "../../src/core/value/capture.js";
import { readAsWritten } from "../../src/diff/read/as-written.js";
import { readPrettyFormat } from "../../src/diff/read/pretty-format.js";
import { readTestFile } from "../../src/diff/read/source.js";
import { NOT_DATA } from "../../src/diff/read/stored.js";
import { runs } from "../seeded.js";

const differ = (a, b) => findDifference(a, b, { rules: [], wantIs: "value" }) !== undefined;
const asSnapshot = (value) => format(value, { escapeString: false, printBasicPrototype: false });

const dataOf = (text) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, fc.double(), fc.boolean(), fc.constantFrom(null, undefined)),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(text, tie("value"), { maxKeys: 3, noNullPrototype: true }),
      fc.array(fc.tuple(text, tie("value")), { maxLength: 2 }).map((entries) => new Map(entries)),
      fc.array(text, { maxLength: 2 }).map((items) => new Set(items)),
    ),
  })).value;

const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(""));

describe("Vitest's format", () => {
  test("plain data comes back as it was", () => {
    const data = dataOf(textOf("a", " ", "\n", ",", "{", "]", ":", "\\"));
    fc.assert(
      fc.property(data, (value) => {
        expect(readPrettyFormat(asSnapshot(value))).toEqual(value);
      }),
      runs(300),
    );
  });

  test("text that looks like the format is misread, if at all, as data with the same text", () => {
    const data = dataOf(textOf('"', '",\n', '": ', "  ", "}", "]", " => ", "a"));
    const sortedLines = (text) => text.split("\n").sort();
    let read = 0;
    fc.assert(
      fc.property(data, (value) => {
        const text = asSnapshot(value);
        const back = readPrettyFormat(text);
        if (back === NOT_DATA || /inert|StandIn/.test(asSnapshot(back))) return;
        read++;
        expect(sortedLines(asSnapshot(back))).toEqual(sortedLines(text));
      }),
      runs(500),
    );
    expect(read).toBeGreaterThan(250);
  });

  test("a collection in which two members are read alike is no data", () => {
    for (const text of ['Set {\n  "",\n  "",\n}', 'Map {\n  "a" => 1,\n  "a" => 2,\n}'])
      expect(readPrettyFormat(text), text).toBe(NOT_DATA);
  });

  test("reads classes, errors, dates, functions, markup and matchers", () => {
    class User {
      name = "Jo";
    }
    const text = asSnapshot([
      new User(),
      new TypeError("No\nway"),
      new Date(0),
      function go() {},
      7n,
    ]).replace(/]$/, '  <a\n    id="x"\n  >\n    b,\n  </a>,\n  Any<Number>,\n]');
    expect(goldenText(capture(readPrettyFormat(text)))).toMatchInlineSnapshot(`
      "[
        expect.instance("User", { name: "Jo" }),
        new TypeError(expect.text\`
          No
          way
        \`),
        new Date("1970-01-01T00:00:00.000Z"),
        [Function go],
        7n,
        expect.markup\`
          <a
              id="x"
            >
              b,
            </a>
        \`,
        Any<Number>,
      ]
      "
    `);
  });

  test("a custom serializer's text is no data", () => {
    expect(readPrettyFormat("Money\n  5 EUR")).toBe(NOT_DATA);
  });
});

test("each placeholder equals itself and nothing else", () => {
  const texts = [
    "7",
    '"a"',
    "[1, 2]",
    "expect.any(Number)",
    "expect.any(String)",
    "expect.ignored()",
    'expect.some("word")',
    'expect.some("word", 1)',
    'expect.some("number")',
    'new URL(`http://localhost:${expect.some("number")}/`)',
    'new URL("http://localhost:1/")',
    "expect.anyOrder([1, 2])",
    "expect.anyOrder([1, 3])",
    'expect.view("Other", "a")',
    'expect.view("Name", "a")',
    'new Error("a")',
    'expect.error("Error", "a", { status: 1 })',
    'expect.opaque("Promise")',
  ];
  const alike = texts.flatMap((a) =>
    texts.filter((b) => !differ(readAsWritten(a), readAsWritten(b))).map((b) => [a, b]),
  );
  expect(alike).toEqual(texts.map((text) => [text, text]));
});

describe("inline values", () => {
  const snapshotsIn = (code) =>
    readTestFile("a.test.ts", `import { expect, expect as want } from "vitest-autogold";\n${code}`)
      .snapshots;
  const valueOf = (source) => snapshotsIn(`expect(${source}).equal(got);`)[0].read();

  test.for([
    ["{ a: 'x', b: [f(1, g), ], }", '{\n  b: [f(1,\n g)], // why\n  "a": "x" }'],
    ['{ s: "paid" as Status } satisfies Order', '{ s: "paid" }'],
    ['"a" + "b"', "`ab`"],
    ["want.any(Number)", "want.any(\nNumber\n)"],
    ["(x) => x.y?.('a')", '(x) =>\n x.y?.("a",)'],
  ])("%s differs only in layout", ([a, b]) => {
    expect(differ(valueOf(a), valueOf(b))).toBe(false);
  });

  test.for([
    ["{ s: Status.Paid }", "{ s: Status.Open }"],
    ["{ ...base, a: 1 }", "{ ...other, a: 1 }"],
    ["{ a }", "{ b }"],
    ["[...a]", "[a]"],
    ["[, 1]", "[x, 1]"],
    ["cents(610)", "cents(620)"],
    ["f([1])", "g([1])"],
    ["f(1, 2)", "f([1, 2])"],
    ["`a${x}`", "`a${y}`"],
    ["expect.text`\n  a${x}\n`", "expect.text`\n  b${x}\n`"],
    ["sql`a`", "sql`b`"],
    ['"a"', "a"],
    ["() => 'a  b'", "() => 'a b'"],
  ])("%s is not %s", ([a, b]) => {
    expect(differ(valueOf(a), valueOf(b))).toBe(true);
  });

  test("a global expect is Vitest's, and its equal is Chai's", () => {
    expect(readTestFile("a.test.js", "expect(got).equal(1);").snapshots).toEqual([]);
  });

  test("are found in tables and helpers, but ordinary assertions are not", () => {
    const found = snapshotsIn(`
      const rows = [{ want: want(1) }];
      describe("d", () => test.each(rows)("t", { retry: 1 }, () => {
        expect.soft(2) /* why */ .equal(got);
        expect(3).toBe(3);
        expect(4).to.equal(4);
        expect().equal(got);
        expect(got).toMatchInlineSnapshot({ a: 1 }, \`5\`, "message");
      }));`);
    expect(found.map(({ title, text }) => [title, text])).toEqual([
      ["", "1"],
      ["d > t", "2"],
      ["d > t", "5"],
    ]);
  });
});
