// Values as users bring them. Each settles after one update, and fails when its input changes.
import Decimal from "decimal.js";
import { DateTime } from "luxon";
import { createElement, forwardRef, Fragment, memo } from "react";
import { Temporal } from "temporal-polyfill";
import ts from "typescript";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { diff, equal, transformer } from "../../../src/entries/compare.js";
import { print } from "../../../src/entries/print.js";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { standIns } from "../../../src/core/value/stand-ins.js";
import { evaluate } from "./evaluate.js";
import { passes, SPELLINGS, stored, treeIn } from "./stored.js";

afterEach(() => vi.unstubAllGlobals());

const parse = (n: number) =>
  ts.createSourceFile("a.ts", `f(a => a + ${n});`, ts.ScriptTarget.Latest, true);
const Row = () => null;

async function response(n: number) {
  const made = new Response("text", { headers: { etag: `${n}` } });
  await made.text();
  return made;
}

function mock(n: number) {
  const made = vi.fn();
  made(n);
  return made;
}

test.each<[string, (n: number) => unknown]>([
  ["a syntax tree with parent links", parse],
  ["a node from the middle of that tree", (n) => parse(n).statements[0]],
  ["a failed validation", (n) => z.object({ a: z.number().min(n) }).safeParse({ a: 0 })],
  ["a Decimal", (n) => new Decimal(n).div(3)],
  ["a luxon DateTime", (n) => DateTime.utc(2020, 1, n)],
  ["a Temporal date", (n) => new Temporal.PlainDate(2020, 1, n)],
  [
    "a Temporal date with an extra property",
    (n) => Object.assign(new Temporal.PlainDate(2020, 1, 1), { n }),
  ],
  [
    "durations with the same text",
    (n) => Temporal.Duration.from(n === 1 ? { milliseconds: 1000 } : { seconds: 1 }),
  ],
  ["a React element", (n) => createElement("p", null, createElement(Row, { key: n }))],
  ["a mock that has been called", mock],
  [
    "a mock in an instance's field",
    (n) => Object.assign(new (class Service {})(), { send: mock(n) }),
  ],
  ["a Response that has been read", response],
])("%s", async (_, make) => {
  const value = await make(1);
  const goldens = SPELLINGS.map((spelling) => goldenText(treeIn(spelling, value)));
  for (const want of [evaluate(print(value)), ...goldens.map((text) => readValue(text))]) {
    expect(diff(want, await make(1))).toBe("");
    expect(diff(want, await make(2))).not.toBe("");
  }
});

test("a class with a hand-made prototype keeps its name, and a transformer shortens it", () => {
  expect(print(new Decimal(1))).toMatch(/^expect.instance\("Decimal", /);
  const short = transformer(Decimal, (d) => standIns.instance("Decimal", d.toString()));
  expect(print(new Decimal(1.5), short)).toBe('expect.instance("Decimal", "1.5")');
});

test("Temporal is called only where it is global, and both spellings are equal", () => {
  const value = [
    new Temporal.PlainDate(2020, 1, 2),
    Temporal.Duration.from({ milliseconds: 1500 }),
  ];
  vi.stubGlobal("Temporal", Temporal);
  const called = print(value, { width: 200 });
  expect(called).toBe(
    '[Temporal.PlainDate.from("2020-01-02"), Temporal.Duration.from({ milliseconds: 1500 })]',
  );
  expect(diff(evaluate(print(value, { standalone: true })), value)).toBe("");
  vi.stubGlobal("Temporal", undefined);
  expect(print(value[0])).toBe('expect.instance("Temporal.PlainDate", "2020-01-02")');
  expect(equal(readValue(called), value)).toBe(true);
  expect(() => print(value, { standalone: true })).toThrow("from a polyfill that is not global");
});

test("React elements print without their internals", () => {
  const children = [
    createElement(memo(Row), { key: "a" }),
    createElement(forwardRef(Row)),
    createElement(Row, { id: 1 }),
  ];
  expect(print(createElement(Fragment, null, ...children)))
    .toBe(`expect.element(Symbol.for("react.fragment"), {
  children: [
    expect.element("memo(Row)", {}, "a"),
    expect.element("forwardRef(Row)", {}),
    expect.element(expect.fn("Row"), { id: 1 }),
  ],
})`);
  expect(equal(standIns.element(Row, { id: 1 }), children[2])).toBe(true);
});

test("an unread body is refused with a remedy", () => {
  expect(() => print({ reply: new Response("a") })).toThrow(
    /at reply is a Response .* await contents\(response\)/,
  );
  expect(() => print(new Request("http://localhost/", { method: "POST", body: "a" }))).toThrow(
    "await contents(request)",
  );
});

test("a ZodError shows its issues, which are compared only where they are listed", () => {
  const { error } = z.object({ age: z.number() }).safeParse({ age: "x" });
  const golden = stored(error);
  expect(golden).toMatch(/issues: \[[^]*path: \["age"\]/);
  expect(passes(golden.replace('path: ["age"]', "path: []"), error)).toBe(false);
  expect(passes(`expect.error("ZodError", ${JSON.stringify(error.message)})`, error)).toBe(true);
});
