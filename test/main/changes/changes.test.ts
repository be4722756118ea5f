// @vitest-environment jsdom
import fc from "fast-check";
import picocolors from "picocolors";
import { describe, test } from "vitest";
import { findDifference } from "../../../src/core/compare/equal.js";
import { newCaptureMode } from "../../../src/core/value/capture-mode.js";
import { expect, expectFile, raw } from "../../../src/entries/index.js";
import { describeChanges } from "../../../src/main/changes/describe-difference.js";
import { groupBySameChanges, groupChanges } from "../../../src/main/changes/group.js";
import { changeText, listChanges } from "../../../src/main/terminal/change-list.js";
import { changedParts } from "../../../src/protocol/changed-parts.js";
import { runs } from "../../seeded.js";

const colors = picocolors.createColors(false);
const terminal = { colors, place: ({ file }) => file, log() {}, error() {} };

type Versions = readonly [want: unknown, got: unknown];

function changesBetween([want, got]: Versions) {
  const captureMode = newCaptureMode("store");
  const difference = findDifference(want, got, { rules: [], wantIs: "golden", captureMode });
  return difference === undefined ? undefined : changedParts(difference);
}

const described = (versions: Versions, i = 0) => ({
  place: `${i}`,
  changes: describeChanges(changesBetween(versions)),
});

const groupsOf = (...snapshots: Versions[]) =>
  groupChanges(snapshots.map(described)).map(
    (group) => `${group.snapshots.length} × ${changeText(group, colors)}`,
  );

function summaryOf(count: number, make: (i: number) => Versions) {
  const snapshots = Array.from({ length: count }, (_, i) => ({
    file: `card_${i}.golden`,
    changes: changesBetween(make(i)),
  }));
  return listChanges(snapshots, terminal).lines.join("\n");
}

const element = (html: string) => Object.assign(document.createElement("div"), { innerHTML: html });

class Before {
  constructor(public size: number) {}
}
class After {
  constructor(public size: number) {}
}

describe("these are one change", () => {
  test.for<[string, Versions, Versions, string]>([
    [
      "a key at any depth or index",
      [{ kind: "btn" }, { kind: "button" }],
      [
        [0, { a: { kind: "btn" } }],
        [0, { a: { kind: "button" } }],
      ],
      'kind: "btn" → "button"',
    ],
    [
      "a word in any line, under any key",
      [{ a: "one btn\ntwo" }, { a: "one button\ntwo" }],
      [{ b: "x\ny\n  btn-large" }, { b: "x\ny\n  button-large" }],
      '"btn" → "button"',
    ],
    [
      "a phrase",
      ["1. Hello world", "1. Goodbye earth"],
      ["Hello world!", "Goodbye earth!"],
      '"Hello world" → "Goodbye earth"',
    ],
    ["a border of any width", ["╭────╮", "╭───╮"], ["╰────────╯", "╰───────╯"], '- "─"'],
    [
      "a character in a script with no spaces",
      ["保存する", "保存した"],
      ["削除する", "削除した"],
      '"する" → "した"',
    ],
    [
      "a new key with any value",
      [{ a: 1 }, { a: 1, id: 7 }],
      [[{ b: 2 }], [{ b: 2, id: [8] }]],
      "+ id: 7, and the same with other values",
    ],
    [
      "a date that becomes its text",
      [{ at: new Date(0) }, { at: new Date(0).toISOString() }],
      [{ at: new Date(5) }, { at: new Date(5).toISOString() }],
      'at: new Date("1970-01-01T00:00:00.000Z") → "1970-01-01T00:00:00.000Z", and the same with other values',
    ],
    [
      "a value that is put in a list",
      [{ a: 1 }, { a: [1] }],
      [{ a: "x" }, { a: ["x"] }],
      "a: 1 → [1], and the same with other values",
    ],
    [
      "a key that moves into an object",
      [{ id: 1 }, { data: { id: 1 } }],
      [{ id: 2 }, { data: { id: 2 } }],
      "id is renamed to data.id",
    ],
    [
      "a key that moves out of an object",
      [{ data: { id: 1 } }, { id: 1 }],
      [{ data: { id: 2 } }, { id: 2 }],
      "data.id is renamed to id",
    ],
    ["a lost key", [{ id: 7 }, {}], [{ id: 7, a: 1 }, { a: 1 }], "- id: 7"],
    [
      "a renamed key with any value",
      [{ userName: "Jo" }, { name: "Jo" }],
      [{ userName: [1] }, { name: [1] }],
      "userName is renamed to name",
    ],
    [
      "a new header with any value",
      [new Headers({ a: "1" }), new Headers({ a: "1", etag: "x" })],
      [new Headers({ b: "1" }), new Headers({ b: "1", etag: "y" })],
      '+ etag: "x", and the same with other values',
    ],
    [
      "a value in a Map, as in an object",
      [new Map([["size", 1]]), new Map([["size", 2]])],
      [{ size: 1 }, { size: 2 }],
      "size: 1 → 2",
    ],
    [
      "a new item",
      [{ tags: ["a"] }, { tags: ["a", "z"] }],
      [{ tags: [] }, { tags: ["z"] }],
      '+ tags[]: "z"',
    ],
    [
      "a new order",
      [
        [1, 2, 3],
        [2, 3, 1],
      ],
      [
        ["a", "b", "c"],
        ["c", "a", "b"],
      ],
      "the order has changed",
    ],
    [
      "a number that becomes text",
      [{ id: 1 }, { id: "1" }],
      [{ id: 2 }, { id: "2" }],
      'id: 1 → "1", and the same with other values',
    ],
    [
      "a word in an attribute of any tag",
      [element('<a class="btn">x</a>'), element('<a class="button">x</a>')],
      ['<p id="1" class="big btn">', '<p id="1" class="big button">'],
      'class: "btn" → "button"',
    ],
    [
      "a new attribute with any value",
      [element("<a>x</a>"), element('<a data-id="1">x</a>')],
      ['<p\n  class="a"\n>', '<p\n  class="a"\n  data-id="2"\n>'],
      '+ data-id: "1", and the same with other values',
    ],
    [
      "a renamed attribute",
      [element('<a a-id="1" href="/"></a>'), element('<a href="/" z-id="1"></a>')],
      ['<p a-id="2">', '<p z-id="2">'],
      "a-id is renamed to z-id",
    ],
    [
      "a new property in the text of JSON",
      ['{\n  "b": 1\n}', '{\n  "a": 1,\n  "b": 1\n}'],
      ['{\n  "c": 1\n}', '{\n  "a": "x",\n  "c": 1\n}'],
      "+ a: 1, and the same with other values",
    ],
    [
      "a new line at any indentation",
      ["a\nb", "a\n  new\nb"],
      ["c\n", "c\nnew\n"],
      String.raw`+ "new\n"`,
    ],
    [
      "a renamed class",
      [new Before(1), new After(1)],
      [new Before(2), new After(2)],
      '"Before" → "After"',
    ],
    [
      "a part of a URL",
      [new URL("http://a.test/1"), new URL("https://a.test/1")],
      ["see http://b.test", "see https://b.test"],
      '"http" → "https"',
    ],
  ])("%s", ([, a, b, text]) => {
    expect(groupsOf(a, b)).toEqual([`2 × ${text}`]);
  });
});

describe("these are two changes", () => {
  const long = "x".repeat(500);
  test.for<[string, Versions, Versions]>([
    ["the same values under two keys", [{ a: 1 }, { a: 2 }], [{ b: 1 }, { b: 2 }]],
    [
      "the same values in two attributes",
      ['<a width="5">', '<a width="9">'],
      ['<a height="5">', '<a height="9">'],
    ],
    ["two new values for one key", [{ a: 1 }, { a: 2 }], [{ a: 1 }, { a: 3 }]],
    ["numbers that gain a digit", [{ a: 1 }, { a: 10 }], [{ a: 2 }, { a: 20 }]],
    [
      "a value in a list, and another value in a list",
      [{ a: 1 }, { a: [1] }],
      [{ a: 2 }, { a: [3] }],
    ],
    ["a number and its text", [{ a: 1 }, { a: 2 }], [{ a: 1 }, { a: "2" }]],
    ["long values that differ only at their ends", [null, [long, 1]], [null, [long, 2]]],
    ["a new key and a new item", [{ a: [] }, { a: [1] }], [{}, { a: 1 }]],
    [
      "other bytes",
      [Uint8Array.of(1, 2), Uint8Array.of(1, 3)],
      [Uint8Array.of(1, 2), Uint8Array.of(1, 4)],
    ],
    ["a word, and the number beside it", ["btn 1", "button 1"], ["btn 141", "button 0"]],
    [
      "a renamed class, and its field",
      [new Before(1), new After(1)],
      [new Before(2), new After(3)],
    ],
  ])("%s", ([, a, b]) => {
    expect(groupsOf(a, b)).toHaveLength(2);
    expect(groupBySameChanges([a, b].map(described))).toHaveLength(2);
  });
});

test("a value that changed along with its key stands apart from the renames", () => {
  expect(groupsOf([{ a: 1 }, { b: 1 }], [{ a: 2 }, { b: 2 }], [{ a: 3 }, { b: 0 }])).toEqual([
    "2 × a is renamed to b",
    "1 × - a: 3",
    "1 × + b: 0",
  ]);
});

test("a new colour stays one change where the text beside it has changed too", () => {
  expect(groupsOf(["\x1b[36ma", "\x1b[34ma"], ["b \x1b[36mc", "b\x1b[34mc"])).toEqual([
    String.raw`2 × "\x1b[36m" → "\x1b[34m"`,
    '1 × - " "',
  ]);
});

test("each of several renamed keys finds its own new name, though their values are equal", () => {
  expect(
    groupsOf([
      { user_id: 0, post_id: 0 },
      { postId: 0, userId: 0 },
    ]),
  ).toEqual(["1 × user_id is renamed to userId", "1 × post_id is renamed to postId"]);
});

describe("the summary", () => {
  test.for<[string, number, (i: number) => Versions]>([
    [
      "puts the odd one out last",
      60,
      (i) => [
        { kind: "btn", price: 100 + i },
        { kind: "button", price: i === 41 ? 0 : 100 + i },
      ],
    ],
    [
      "shows the line that words are in",
      30,
      (i) => [`Order ${i}\nTotal: ${i} EUR\n`, `Order ${i}\nTotal: ${i === 7 ? "NaN" : i} €\n`],
    ],
    [
      "merges numbers that all rose alike, and leaves the one that did not",
      60,
      (i) => [{ line: 10 * i }, { line: i === 41 ? 7 : 10 * i + 2 }],
    ],
    [
      "merges ids that all differ, and leaves the one that is gone",
      60,
      (i) => [{ id: `a${i}` }, { id: i === 41 ? null : `b${i}` }],
    ],
    [
      "merges names that all changed case, and leaves the one that lost its end",
      40,
      (i) => [{ name: `user${i}` }, { name: i === 9 ? "USER" : `USER${i}` }],
    ],
    ["points at the one odd value of a new key", 40, (i) => [{}, { total: i === 9 ? NaN : i }]],
    [
      "shows a value that changed while its key moved",
      40,
      (i) => [{ id: i, name: `n${i}` }, { data: { id: i, name: i === 9 ? "wrong" : `n${i}` } }],
    ],
    [
      "counts what it cuts, and keeps what hides behind a common change",
      200,
      (i) =>
        i % 2 === 0
          ? [{ [`key${i}`]: `old${i}` }, { [`key${i}`]: `new${i}` }]
          : [
              { kind: "btn", price: 5 },
              { kind: "button", price: i === 101 ? 0 : 5 },
            ],
    ],
  ])("%s", ([, count, make]) => {
    expectFile(raw(`${summaryOf(count, make)}\n`), { ext: "txt" });
  });

  test("has room for one snapshot's regression beside another's hundred changes", () => {
    const many = (mark: string) =>
      Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`key${n}`, mark + n]));
    const summary = summaryOf(20, (i) => [
      { kind: "btn", price: 5, ...(i === 0 && many("a")) },
      { kind: "button", price: i === 19 ? 0 : 5, ...(i === 0 && many("b")) },
    ]);
    expect(summary).toContain("price: 5 → 0");
  });
});

test("any mismatch has a change, and its summary is short and holds no control code", () => {
  const text = fc.string({
    unit: fc.constantFrom(...'ab1 -\n\r\x1b\x07\x9b\u202e<>="[m😀', ' c="d"'),
  });
  const value = fc.anything({
    key: text,
    values: [text, fc.integer(), fc.constant(null)],
    maxDepth: 2,
    withMap: true,
    withSet: true,
  });
  const versions = fc.oneof(fc.tuple(text, text), fc.tuple(value, value));
  fc.assert(
    fc.property(fc.array(versions, { maxLength: 30, size: "max" }), (all) => {
      for (const one of all)
        expect(described(one).changes.length > 0).toBe(changesBetween(one) !== undefined);
      const summary = summaryOf(all.length, (i) => all[i]);
      expect(summary).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}\p{Cs}]/u);
      expect(summary.split("\n").length).toBeLessThanOrEqual(50);
    }),
    runs(150),
  );
});
