import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { equal } from "../../src/entries/compare.js";
import { goldenText } from "../../src/core/format/golden-text.js";
import { readValue } from "../../src/core/format/read.js";
import { standIns } from "../../src/core/value/stand-ins.js";
import { evaluate, update } from "./edit.js";
import { runs } from "../seeded.js";

const piece = fc.oneof(
  fc.constantFrom(
    "\n",
    "\n",
    "\n\n",
    "\r\n",
    " ",
    "  ",
    "\t",
    "`",
    "${",
    "$",
    "\\",
    "\\n",
    "a",
    "\u2028",
    "\0",
    "1",
  ),
  fc.string({ unit: "binary", maxLength: 2 }),
);
const anyText = fc.array(piece, { maxLength: 14 }).map((pieces) => pieces.join(""));

test(
  "any string evaluates back exactly, however its file is indented or formatted",
  { tags: "slow" },
  async () => {
    const file = fc.record({
      indent: fc.constantFrom("  ", "    ", "\t"),
      depth: fc.nat(4),
      ending: fc.constantFrom("\n", "\r\n"),
    });
    await fc.assert(
      fc.asyncProperty(anyText, anyText, file, async (first, second, { indent, depth, ending }) => {
        const levels = Array.from({ length: depth }, (_, i) => indent.repeat(i));
        const lines = [
          ...levels.map((margin) => `${margin}{`),
          `${indent.repeat(depth)}expect(/* GraphQL */ null);`,
          ...levels.toReversed().map((margin) => `${margin}}`),
          "",
        ];
        let source = lines.join(ending);
        for (const got of [first, second, { nested: [first] }]) {
          source = update(source, got);
          expect(evaluate(source), source).toEqual([got]);
          expect(
            evaluate(await format(source, { parser: "babel", useTabs: indent !== "\t" })),
          ).toEqual([got]);
          expect(
            evaluate(source.replace(/[ \t]+$/gm, "").replace(/^(?=.)/gm, "\t")),
            source,
          ).toEqual([got]);
          expect(readValue(goldenText(first))).toBe(first);
        }
      }),
      runs(300),
    );
  },
);

test("a stale block is edited by line, at its own margin", () => {
  const source = "expect(expect.text`\n\t\t\\x61 ${name}\n\t\t  old\n\t`)";
  const scope = { name: "Jane" };
  expect(update(source, "a Jane\n  new\nmore\n", { scope })).toBe(
    "expect(expect.text`\n\t\t\\x61 ${name}\n\t\t  new\n\t\tmore\n\n\t`)",
  );
  expect(update(source, "a Joan\n  old", { scope })).toMatch(/REFUSED.*`name`/);
  expect(update("expect(expect.text`\n  a\n  b\n`)", "a")).toBe('expect("a")');
});

test("a block that is not on lines of its own is an error", () => {
  expect(
    () => standIns.text`a
  b`,
  ).toThrow("lines of its own");
  expect(() => standIns.text`\users`).toThrow("no escape sequence");
});

test("the layout of markup in a block is not compared, and all else is", () => {
  const stored = standIns.markup('<p title="a > b">\n  <b id="x"> x</b>\n  <br />\n</p>');
  const spread = (id) => standIns.markup`
    <p
    title="a > b">
    <b
      id="${id}"
    >
      " x"
    </b>
          <br
          />
    </p>
  `;
  expect([equal(spread("x"), stored), equal(spread("y"), stored)]).toEqual([true, false]);
});

test("an error's name is compared, shown or not, and its fields are edited in place", () => {
  class Gone extends Error {}
  const named = (name, fields = {}) => Object.assign(new Gone("No page"), { name, ...fields });
  const source = 'expect(expect.error(Gone, "No page", { status: STATUS, tries: 1 }))';
  const scope = { Gone, STATUS: 410 };
  expect(update(source, named("Gone", { status: 410, tries: 2 }), { scope })).toBe(
    source.replace("1 }", "2 }"),
  );
  expect(equal(standIns.error("Gone", "No page"), named("Gone"))).toBe(true);
  expect(equal(standIns.error("Gone", "No page"), new Gone("No page"))).toBe(false);
  expect(update("expect()", new Gone("x", { cause: 1 }))).toBe(
    'expect(expect.error("Gone", "x", { name: "Error", cause: 1 }))',
  );
  expect(update("expect()", new TypeError("x", { cause: 1 }))).toBe(
    'expect(new TypeError("x", { cause: 1 }))',
  );
});
