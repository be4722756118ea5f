import { describe, expect, test } from "vitest";
import { expectFile, raw } from "../../../src/entries/index.js";
import { comparer, diff } from "../../../src/entries/compare.js";
import { paint } from "../../../src/core/compare/report/line.js";
import { diffBytes, diffText } from "../../../src/core/compare/report/raw-diff.js";
import { GALLERY, record } from "./gallery.js";

test.for(Object.keys(GALLERY))("%s", (title) => {
  const [want, got, rules = []] = GALLERY[title];
  const report = diff(want, got, rules);
  expectFile(raw(`${report}\n`), { ext: "diff" });
  expect(report.split("\n").length).toBeLessThan(70);
  expect(report).not.toMatch(/[^\P{Cc}\n]/u);
});

test("shows a thousand scattered insertions as insertions", () => {
  const got = Array.from({ length: 5000 }, (_, id) => record(id));
  const report = diff(
    got.filter(({ id }) => id % 5 !== 4),
    got,
  );
  expect(report).not.toMatch(/^- /m);
  expect(report).toMatch(/… 99\d more changes\. To see each, add --expandSnapshotDiff\.$/);
});

describe("a diff that is too long", () => {
  const items = (isNew: boolean) =>
    Array.from({ length: 100 }, (_, id) => ({
      id,
      price: isNew && id === 80 ? -777 : 100,
      ...(isNew && { currency: "EUR" }),
    }));
  const [old, fresh] = [false, true].map((isNew) =>
    items(isNew)
      .map((item) => `${Object.values(item).join(" | ")}\n`)
      .join(""),
  );

  test("shows the rare change in a value", () => {
    expectFile(raw(`${diff(items(false), items(true))}\n`), { ext: "diff" });
  });

  test("shows the rare change in a text whose lines have all changed", () => {
    expectFile(raw(`${paint(diffText(old, fresh), false)}\n`), { ext: "diff" });
    expect(diff({ body: old }, { body: fresh })).toContain("-777");
  });

  test("is whole if it is expanded", () => {
    expect(diffText(old, fresh, true).filter(({ mark }) => mark === "+")).toHaveLength(100);
  });
});

test("keeps a line of 5 MB short", () => {
  const text = "x".repeat(5_000_000);
  const report = diff(`${text}a`, `${text}b`);
  expect(report.length).toBeLessThan(300);
  expect(report).toContain('xb"');
});

test("is not blank when the two sides print alike", () => {
  expect(
    diff(
      [1],
      [1],
      comparer(Number, () => false),
    ),
  ).toContain("These print alike");
});

test("escapes control characters in keys, paths, names and matchers", () => {
  const evil = "\x1b]0;x\x07\u202e";
  const Named = { [evil]: class {} }[evil];
  const report = diff(
    { a: { [evil]: new Map([[Symbol(evil), expect.stringContaining(evil)]]) }, b: 1 },
    { a: { [evil]: new Map([[Symbol(evil), new Named()]]) }, b: new RegExp(evil) },
  );
  expect(report).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
});

test("colours only when asked, and marks the changed part", () => {
  expect(diff("a cat", "a cut", { color: true })).toContain('\x1b[32m+ "a c\x1b[7mu\x1b[27mt"');
  expect(diff("a cat", "a cut")).not.toContain("\x1b");
});

test.for([
  ["a\n", "a", "+a  (no newline at the end)"],
  ["a\n", "a\n\n", "+"],
  ["a\n", "a \n", "+a\\x20"],
  ["a\\t", "a\t", "-a\\\\t"],
  ["a", "\ufeffa", "+\\ufeffa"],
])("raw text: %j against %j", ([want, got, line]) => {
  expect(diffText(want, got).map(({ mark, text }) => mark + text)).toContain(line);
});

test("raw bytes: a longer run shows its extra bytes", () => {
  const texts = diffBytes([1], [1, 0]).map(({ mark, text }) => mark + text.slice(0, 15).trim());
  expect(texts).toEqual(["-00000000  01", "+00000000  01 00"]);
});
