// @vitest-environment jsdom
import fc from "fast-check";
import picocolors from "picocolors";
import { describe, test } from "vitest";
import { findDifference } from "../../../../src/core/compare/equal.js";
import { newCaptureMode } from "../../../../src/core/value/capture-mode.js";
import { expect, expectFile, raw } from "../../../../src/entries/index.js";
import { describeChanges } from "../../../../src/core/compare/changes/describe-difference.js";
import {
  groupBySameChanges,
  groupChanges,
  namedChanges,
} from "../../../../src/core/compare/changes/group.js";
import { listChanges } from "../../../../src/main/terminal/change-list.js";
import { changeText } from "../../../../src/main/terminal/group-lines.js";
import { changedParts } from "../../../../src/protocol/changed-parts.js";
import { runs } from "../../../seeded.js";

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

/** A word for each number, which does not look like an id. */
const wordOf = (n: number) => `${n}`.replace(/\d/g, (digit) => "abcdefghij"[digit] + "o");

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
      "a key at any index, and under any id",
      [{ a: { u1: { kind: "btn" } } }, { a: { u1: { kind: "button" } } }],
      [
        [0, { a: { u27: { kind: "btn" } } }],
        [0, { a: { u27: { kind: "button" } } }],
      ],
      'kind: "btn" → "button"',
    ],
    [
      "a word in any line",
      ["one btn\ntwo", "one button\ntwo"],
      ["x\ny\n  btn-large", "x\ny\n  button-large"],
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
      "a new key with any value of one form",
      [{ a: 1 }, { a: 1, id: 7 }],
      [[{ b: 2 }], [{ b: 2, id: 8 }]],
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
      ['<p class="a">', '<p class="a" data-id="2">'],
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
      ['{\n  "c": 1\n}', '{\n  "a": 2,\n  "c": 1\n}'],
      "+ a: 1, and the same with other values",
    ],
    [
      "a new line among any others",
      ["a\nb", "a\n  new\nb"],
      ["c\n", "c\n  new\n"],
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
    ["a new number and a new list", [{}, { a: 7 }], [{}, { a: [8] }]],
    ["a new number and its negative", [{}, { a: 7 }], [{}, { a: -7 }]],
    ["a new number and a far larger one", [{}, { a: 7 }], [{}, { a: 7000 }]],
    ["new objects that differ deep inside", [{}, { a: [{ b: 1 }] }], [{}, { a: [{ b: NaN }] }]],
    ["a line at two depths", ["a\nb", "a\n  new\nb"], ["a\nb", "a\nnew\nb"]],
    [
      "a key that is lost at two paths",
      [{ a: { id: 1 } }, { a: {} }],
      [{ b: { id: 1 } }, { b: {} }],
    ],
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
          ? [{ [wordOf(i)]: wordOf(i + 1) }, { [wordOf(i)]: wordOf(i + 2) }]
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
      Object.fromEntries(Array.from({ length: 100 }, (_, n) => [wordOf(n), wordOf(n) + mark]));
    const summary = summaryOf(20, (i) => [
      { kind: "btn", price: 5, ...(i === 0 && many("a")) },
      { kind: "button", price: i === 19 ? 0 : 5, ...(i === 0 && many("b")) },
    ]);
    expect(summary).toContain("price: 5 → 0");
  });
});

describe("what stands apart has a line, a question and an id of its own", () => {
  const varied = (i: number) => ({
    a: i % 2 ? null : "x",
    b: i % 3 ? [i] : [],
    c: i % 4 < 2 ? 1 : -1,
  });
  test.for<[string, number, (i: number, isBug: boolean) => Versions, string]>([
    ["one of three words", 3, (_, isBug) => [{}, { role: isBug ? "admin" : "user" }], '"admin"'],
    ["a lost value among lost nulls", 9, (_, isBug) => [{ nick: isBug ? "Jo" : null }, {}], '"Jo"'],
    ["a lost setting among lost defaults", 9, (_, isBug) => [{ tries: isBug ? 5 : 3 }, {}], "5"],
    ["a number in cents", 30, (i, isBug) => [{}, { tax: isBug ? 700 : 1 + (i % 9) }], "700"],
    [
      "a text deep in varied objects",
      60,
      (i, isBug) => [{}, { more: { ...varied(i), z: { cost: isBug ? "5" : 10 + i } } }],
      'here more.z.cost is "5"',
    ],
    [
      "a missing key in varied objects",
      60,
      (i, isBug) => [{}, { more: { ...varied(i), ...(!isBug && { z: 1 }) } }],
      "here more.z is missing",
    ],
    [
      "a rare path among many",
      30,
      (_, isBug) => {
        const all = (part) => ({ a: part, b: part, c: part, d: part, e: part });
        return [
          { ...all({ id: 1 }), user: { id: 1 } },
          { ...all({}), user: isBug ? {} : { id: 1 } },
        ];
      },
      "at user.id",
    ],
    [
      "a price that falls below zero by the common step",
      20,
      (i, isBug) => [{ price: isBug ? 5 : 50 + i }, { price: isBug ? -5 : 40 + i }],
      "5 → -5",
    ],
    [
      "a date that moves the other way",
      20,
      (i, isBug) => [new Date(i * 864e5), new Date(i * 864e5 + (isBug ? -36e5 : 36e5))],
      "T23:00",
    ],
    [
      "the one active user among those that are filtered out",
      20,
      (i, isBug) => [[{ id: 10 + i, active: isBug }], []],
      "active: true",
    ],
    [
      "a NaN at the end of a long new line",
      20,
      (i, isBug) => ["a\n", `a\n${"word ".repeat(30)}${isBug ? NaN : i + 1}\n`],
      "here it holds NaN",
    ],
  ])("%s", ([, count, make, text]) => {
    const summary = summaryOf(count, (i) => make(i, i === 2));
    expect(summary.split("\n\n").find((group) => group.includes("card_2."))).toContain(text);
    const snapshots = Array.from({ length: count }, (_, i) => described(make(i, i === 2), i));
    expect(groupBySameChanges(snapshots).map((set) => set.snapshots)).toContainEqual([
      snapshots[2],
    ]);
    // Not even the ids of a run that lacks the bug accept it.
    const ids = groupChanges(snapshots.toSpliced(2, 1)).map(({ id }) => id);
    const { named } = namedChanges(groupChanges(snapshots), ids);
    const left = snapshots.filter(({ changes }) => !changes.every((change) => named.has(change)));
    expect(left).toEqual([snapshots[2]]);
  });
});

test("one item or line that is lost among many that all change is one change", () => {
  const olds = Array.from({ length: 600 }, (_, id) => ({ id, name: wordOf(id) }));
  const news = olds.map((item) => ({ ...item, unit: "kg" })).toSpliced(333, 1);
  expect(groupsOf([olds, news])).toEqual(['1 × + unit: "kg"', '1 × - { id: 333, name: "dododo" }']);
  const [old, fresh] = [olds, news].map((all) =>
    all.map((item) => Object.values(item).join(" ")).join("\n"),
  );
  expect(groupsOf([old, fresh])).toEqual(['1 × + " kg"', String.raw`1 × - "333 dododo\n"`]);
});

test("numbers of another order of size stand apart even if they are many, and a wide run does not", () => {
  const groupsFor = (numbers) => groupsOf(...numbers.map((tax): Versions => [{}, { tax }]));
  expect(groupsFor([1, 2, 3, 4, 200, 300, 400])).toHaveLength(2);
  expect(groupsFor(Array.from({ length: 120 }, (_, i) => 8 + 9 * i))).toHaveLength(1);
});

test("new objects whose keys are data are one change", () => {
  const counts = Array.from({ length: 40 }, (_, i): Versions => [
    {},
    { counts: { [wordOf(i)]: 1 } },
  ]);
  expect(groupsOf(...counts)).toHaveLength(1);
});

test("a group counts each of a few values", () => {
  const summary = summaryOf(20, (i) => [{}, { role: i < 12 ? "user" : "staff" }]);
  expect(summary).toContain('"user" 12 times, "staff" 8 times');
});

describe("an id", () => {
  const card = (i: number) => described([{ kind: "btn" }, { kind: "button", tax: 10 + i }], i);
  const cards = Array.from({ length: 20 }, (_, i) => card(i));
  const idsOf = (some: typeof cards) => groupChanges(some).map(({ id }) => id);

  test("is the same for any count and order of snapshots, and in every release", () => {
    expect(["382ee7", "887ea2"]).equal(idsOf(cards));
    expect(idsOf(cards.slice(5, 9).reverse())).toEqual(idsOf(cards));
  });

  test("of many snapshots names the changes of one, and that of one names no others", () => {
    expect(namedChanges(groupChanges([cards[3]]), idsOf(cards)).named.size).toBe(2);
    const { named, unknown } = namedChanges(groupChanges(cards), [...idsOf([cards[3]]), "0000aa"]);
    expect([named.size, unknown]).toEqual([21, ["0000aa"]]);
  });
});

test(
  "any mismatch has a change, and its summary is short and holds no control code",
  { tags: "slow" },
  () => {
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
  },
);
