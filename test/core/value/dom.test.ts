import { Window } from "happy-dom";
import { JSDOM } from "jsdom";
import { describe, expect, test } from "vitest";
import { diff } from "../../../src/entries/compare.js";
import { print } from "../../../src/entries/print.js";
import { differentNodes, nodeFixtures, parserFor } from "./dom-fixtures.js";
import { evaluate } from "./evaluate.js";

describe.each([
  ["jsdom", new JSDOM().window.document],
  ["happy-dom", new Window().document],
])("%s", (_, document) => {
  const parse = parserFor(document);
  const changed = (html: string, change: object) => Object.assign(parse(html), change);

  test("a node is indented HTML with sorted attributes", () => {
    expect(print(nodeFixtures(document)[0]))
      .toBe(`expect.markup(\`<form class="a &quot;b&quot;" id="f">
  "Hi "
  <b>x &lt; y</b>
  <br />
  <!-- note -->
  <template>
    <i />
  </template>
  <select>
    <option .selected>a</option>
  </select>
</form>\`)`);
  });

  test("nodes that differ in any way that a page shows are different", () => {
    const nodes = differentNodes(document);
    nodes.forEach((node, i) => {
      const want = evaluate(print(node));
      expect(nodes.map((got) => diff(want, got) === "")).toEqual(nodes.map((_, j) => i === j));
    });
  });

  test("a control's state, a line break, a shadow root and a fragment have their spellings", () => {
    const host = parse("<p></p>");
    host.attachShadow({ mode: "open" }).innerHTML = "a";
    const nodes = [
      changed('<input type="checkbox">', { checked: true, indeterminate: true }),
      parse('<p title="a\nb"></p>'),
      host,
      parse("<template>a</template>").content,
    ];
    expect(nodes.map((node) => print(node))).toEqual([
      `expect.markup('<input type="checkbox" .checked="true" .indeterminate />')`,
      `expect.markup('<p title="a&#10;b" />')`,
      "expect.markup(`<p>\n  <#shadow-root>a</#shadow-root>\n</p>`)",
      'expect.markup("<#fragment>a</#fragment>")',
    ]);
  });

  test("what a framework hangs on a node, and how its text is split, do not count", () => {
    const node = changed("<p>a</p>", { __reactFiber$x: {} });
    node.append("b");
    expect(print(node)).toBe('expect.markup("<p>ab</p>")');
  });

  test("lists and styles show their content", () => {
    const node = parse('<p class="a b" style="color: red"><b></b></p>');
    expect(
      [node.querySelectorAll("b"), node.classList, node.style].map((part) => print(part)),
    ).toEqual([
      `expect.instance("NodeList", [expect.markup("<b />")])`,
      'expect.instance("DOMTokenList", ["a", "b"])',
      'expect.opaque("CSSStyleDeclaration", { cssText: "color: red;" })',
    ]);
  });
});
