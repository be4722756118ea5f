// @vitest-environment jsdom
import fc from "fast-check";
import { html, render } from "lit";
import { describe, expect, test } from "vitest";
import {
  equal,
  filterPath,
  ignoreAttributes,
  ignoreComments,
  numbered,
  scrub,
} from "../../../../src/entries/compare.js";
import { runs } from "../../../seeded.js";
import { parserFor } from "../../value/dom-fixtures.js";
import { passes, stored } from "../../value/stored.js";

const parse = parserFor(document);
const markup = (text: string) => `expect.markup(${JSON.stringify(text)})`;

describe("ignoreAttributes", () => {
  const tag = (n, title = "a") => parse(`<b data-v-${n} style="order: ${n}" title="${title}"></b>`);
  const rule = ignoreAttributes("style", /^data-v-/g);

  test("leaves out names and patterns, and nothing else", () => {
    const golden = stored(tag(1), rule);
    expect(golden).toBe(`expect.markup('<b title="a" />')`);
    expect([passes(golden, tag(2), rule), passes(golden, tag(1, "b"), rule)]).toEqual([
      true,
      false,
    ]);
  });

  test("applies to markup that was stored without it, and to a live node in want", () => {
    expect(passes(stored(tag(1)), tag(2), rule)).toBe(true);
    expect(equal(tag(1), tag(2), rule)).toBe(true);
  });

  test("takes a string for a whole name", () => {
    expect(equal(tag(1), tag(2), ignoreAttributes("style", "data-v"))).toBe(false);
  });

  test("can be narrowed to a path", () => {
    const narrowed = filterPath("a", rule);
    expect(equal({ a: tag(1), b: tag(1) }, { a: tag(2), b: tag(1) }, narrowed)).toBe(true);
    expect(equal({ a: tag(1), b: tag(1) }, { a: tag(1), b: tag(2) }, narrowed)).toBe(false);
  });

  test.each([[[]], [[""]], [["a b"]], [[["a"]]]])("refuses the arguments %j", (args) => {
    expect(() => ignoreAttributes(...args)).toThrow("the name of an attribute");
  });
});

test("ignoreComments leaves out Lit's marks, and joins the texts around them", () => {
  const greeting = (name) => {
    const host = document.createElement("div");
    render(html`<p>Hello, ${name}!</p>`, host);
    return host.querySelector("p");
  };
  const golden = stored(greeting("Jane"), ignoreComments());
  expect(golden).toBe(markup("<p>Hello, Jane!</p>"));
  expect(passes(golden, greeting("Joe"), ignoreComments())).toBe(false);
  expect(passes(stored(greeting("Jane")), parse("<p>Hello, Jane!</p>"), ignoreComments())).toBe(
    true,
  );
});

test("a scrub reaches the names of attributes and the text of comments", () => {
  const tag = (n) => parse(`<b data-v-${n}><!--lit$${n}--></b>`);
  const golden = stored(tag(17), scrub(/\d+/, "n"));
  expect(golden).toBe('expect.markup`\n  <b data-v-n="">\n    <!--lit$n-->\n  </b>\n`');
  expect(passes(golden, tag(18), scrub(/\d+/, "n"))).toBe(true);
});

test("numbered keeps the relations between the names of attributes", () => {
  const nested = (a, b) => parse(`<p data-v-${a}><b data-v-${b}></b></p>`);
  const rule = numbered(/(?<=data-v-)\d+/);
  const golden = stored(nested(1, 1), rule);
  expect([nested(7, 7), nested(7, 8)].map((got) => passes(golden, got, rule))).toEqual([
    true,
    false,
  ]);
});

test("any node passes against its own markup, stored with the rules or without", () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 \n"<>&=/-'), maxLength: 4 });
  const { node } = fc.letrec((tie) => ({
    node: fc
      .tuple(
        fc.dictionary(fc.constantFrom("a", "b", "a1", "a2"), text),
        fc.array(tie("child"), { maxLength: 4 }),
      )
      .map(([attributes, children]) => {
        const element = document.createElement("p");
        for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
        element.append(...children);
        return element;
      }),
    child: fc.oneof(
      { maxDepth: 2 },
      text,
      text.map((data) => document.createComment(data)),
      tie("node"),
    ),
  }));
  const ignores = fc.subarray([ignoreAttributes("b", /2/), ignoreComments()]);
  const scrubs = fc.subarray([scrub(/\d/, "<n>"), scrub(/a/, "")], { maxLength: 1 });
  fc.assert(
    fc.property(node, ignores, scrubs, (got, ...rules) => {
      expect(passes(stored(got, ...rules.flat()), got, ...rules.flat())).toBe(true);
      expect(passes(stored(got), got, ...rules[0])).toBe(true);
    }),
    runs(300),
  );
});
