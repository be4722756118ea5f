// @vitest-environment jsdom
import { test } from "vitest";
import { expect, expectFile, numbered, scrub } from "vitest-autogold";
import { input } from "./input.js";

const parse = (html) => Object.assign(document.createElement("div"), { innerHTML: html }).firstChild;

function host(n) {
  const element = parse("<p>light</p>");
  element.attachShadow({ mode: "open" }).innerHTML = `<b>${n}</b>`;
  return element;
}

test("a scrub that left the names of attributes", () => {
  const got = input((n) => parse(`<p data-v-17 title="at 12" lang="${n === 1 ? "fr" : "de"}">id_a</p>`));
  const rules = [scrub(/\d\d/, "N"), numbered(/id_\w|data-v/)];
  expect(expect.markup`
    <p data-v-17="" lang="fr" title="at N">&lt;id 1&gt;</p>
  `).equal(got, rules);
  expectFile(got, rules);
});

test("checked", () => {
  const got = input((n) => Object.assign(parse('<input type="checkbox">'), { checked: n === 1 }));
  expect(expect.markup('<input type="checkbox" .checked="true" />')).equal(got);
  expectFile(got);
});

test("indeterminate", () => {
  const got = input((n) => Object.assign(parse('<input type="checkbox">'), { indeterminate: n === 1 }));
  expect(expect.markup('<input type="checkbox" .indeterminate />')).equal(got);
  expectFile(got);
});

test("selected", () => {
  const got = input((n) => Object.assign(parse("<select><option>1</option><option>2</option></select>"), { value: n }));
  expect(expect.markup`
    <select>
      <option .selected>1</option>
      <option>2</option>
    </select>
  `).equal(got);
  expectFile(got);
});

test("a shadow root", () => {
  const got = input((n) => host(n));
  expect(expect.markup`
    <p>
      <#shadow-root>
        <b>1</b>
      </#shadow-root>
      light
    </p>
  `).equal(got);
  expectFile(got);
});

test("a fragment", () => {
  const got = input((n) => parse(`<template><b>${n}</b>text</template>`).content);
  expect(expect.markup`
    <#fragment>
      <b>1</b>
      text
    </#fragment>
  `).equal(got);
  expectFile(got);
});

test("line breaks", () => {
  const got = input((n) => parse(`<pre title="a\nb">a${"\n".repeat(n)}b</pre>`));
  expect(expect.markup`
    <pre title="a&#10;b">
      a&#10;b
    </pre>
  `).equal(got);
  expectFile(got);
});

test("a keyboard event, by its type alone", () => {
  const got = input((n) => new KeyboardEvent(n === 1 ? "keydown" : "keyup", { key: "Enter" }));
  expect(expect.opaque("KeyboardEvent", { type: "keydown" })).equal(got);
  expectFile(got);
});
