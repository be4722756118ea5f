// @vitest-environment jsdom
import createError from "http-errors";
import { makeAutoObservable, observable } from "mobx";
import { createElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { createSignal } from "solid-js/dist/solid.js";
import { compileModule } from "svelte/compiler";
import * as runtime from "svelte/internal/client";
import { writable } from "svelte/store";
import { test } from "vitest";
import { expect, expectFile, ignoreAttributes, ignoreComments, numbered, scrub } from "vitest-autogold";
import { input } from "./input.js";
import { SvelteMap } from "./node_modules/svelte/src/reactivity/index-client.js";

const parse = (html) => Object.assign(document.createElement("div"), { innerHTML: html }).firstChild;

function counter(factor) {
  const source = `export default class Counter { count = $state(1); scaled = $derived(this.count * ${factor}); }`;
  const { code } = compileModule(source, {}).js;
  return new (new Function("$", code.replace(/^import .*$/gm, "").replace("export default", "return"))(runtime))();
}

function reactEvent(button) {
  const host = document.createElement("div");
  let event;
  flushSync(() => createRoot(host).render(createElement("b", { onMouseDown: (given) => (event = given) })));
  host.firstChild.dispatchEvent(new MouseEvent("mousedown", { bubbles: true, button }));
  return event;
}

class Cart {
  clear = () => {};
  constructor(total) {
    this.total = total;
    makeAutoObservable(this, {}, { autoBind: true });
  }
}

test("a signal", () => {
  const got = input((n) => createSignal(n)[0]);
  expect(expect.view("Signal", 1)).equal(got);
  expectFile(got);
});

test("runes", () => {
  const got = input((n) => counter(n));
  expect(expect.instance("Counter", {
    "#count": expect.view("Rune", 1),
    "#scaled": expect.view("Rune", 1),
  })).equal(got);
  expectFile(got);
});

test("a store", () => {
  const got = input((n) => writable(n));
  expect(expect.view("Store", 1)).equal(got);
  expectFile(got);
});

test("a reactive Map", () => {
  const got = input((n) => new SvelteMap([["a", n]]));
  expect(expect.view("SvelteMap", new Map([["a", 1]]))).equal(got);
  expectFile(got);
});

test("a box", () => {
  const got = input((n) => observable.box(n));
  expect(expect.view("ObservableValue", 1)).equal(got);
  expectFile(got);
});

test("an action", () => {
  const got = input((n) => new Cart(n));
  expect(expect.instance("Cart", {
    clear: expect.fn("clear"),
    total: 1,
  })).equal(got);
  expectFile(got);
});

test("what an error inherits", () => {
  const got = input((n) => createError(404, "x", n === 1 ? {} : { expose: false }));
  expect(expect.error("NotFoundError", "x", {
    status: 404,
    statusCode: 404,
    expose: true,
  })).equal(got);
  expectFile(got);
});

test("an event", () => {
  const got = input((n) => new KeyboardEvent("keydown", { key: `F${n}` }));
  expect(expect.opaque("KeyboardEvent", {
    type: "keydown",
    key: "F1",
    code: "",
    location: 0,
    ctrlKey: false,
    shiftKey: false,
    altKey: false,
    metaKey: false,
    repeat: false,
    isComposing: false,
    charCode: 0,
    keyCode: 0,
    detail: 0,
    which: 0,
    bubbles: false,
    cancelable: false,
    defaultPrevented: false,
    composed: false,
  })).equal(got);
  expectFile(got);
});

test("the getters of a platform's object", () => {
  const got = input((n) => Object.assign(parse("<input>"), { required: n === 1 }).validity);
  expect(expect.opaque("ValidityState", {
    valueMissing: true,
    typeMismatch: false,
    patternMismatch: false,
    tooLong: false,
    tooShort: false,
    rangeUnderflow: false,
    rangeOverflow: false,
    stepMismatch: false,
    badInput: false,
    customError: false,
    valid: false,
  })).equal(got);
  expectFile(got);
});

test("an element of a test renderer", () => {
  const got = input((n) => ({ children: [n], props: {}, type: "p" }));
  expect({ children: [1], props: {}, type: "p" }).equal(got);
  expectFile(got);
});

test("ignored parts of markup", () => {
  const got = input((n) => parse(`<p data-v-1 id="${n}">a<!--b-->c</p>`));
  expect(expect.markup('<p id="1">ac</p>')).equal(got, ignoreAttributes(/^data-v-/), ignoreComments());
  expectFile(got, ignoreAttributes(/^data-v-/), ignoreComments());
});

test("scrubbed names and comments", () => {
  const got = input((n) => parse(`<p data-v-17 _c="${n}"><!--lit$a--></p>`));
  expect(expect.markup`
    <p _c="1" data-v-<id 1>="">
      <!--lit-->
    </p>
  `).equal(got, numbered(/17/), scrub(/lit\$\w/, "lit"));
  expectFile(got, numbered(/17/), scrub(/lit\$\w/, "lit"));
});

test("React's event", () => {
  const got = input(reactEvent);
  expect(expect.view("SyntheticEvent", {
    type: "mousedown",
    target: expect.markup("<b />"),
    nativeEvent: expect.opaque("MouseEvent", {
      type: "mousedown",
      screenX: 0,
      screenY: 0,
      clientX: 0,
      clientY: 0,
      ctrlKey: false,
      shiftKey: false,
      altKey: false,
      metaKey: false,
      button: 1,
      buttons: 0,
      detail: 0,
      which: 0,
      bubbles: true,
      cancelable: false,
      defaultPrevented: false,
      composed: false,
    }),
  })).equal(got);
  expectFile(got);
});
