// @vitest-environment jsdom
// The values of frameworks, made by the real packages. Angular's are in test/setups.
import * as preact from "@preact/signals-core";
import * as mobx from "mobx";
import { act, createElement } from "react";
import { createRoot } from "react-dom/client";
import { create } from "react-test-renderer";
import * as solid from "solid-js/dist/solid.js";
import { derived, writable } from "svelte/store";
import { describe, expect, test, vi } from "vitest";
import * as vue from "vue";
// Under Node, "svelte/reactivity" gives the plain built-ins.
import * as svelte from "../../../node_modules/svelte/src/reactivity/index-client.js";
import { byFields, equal, ignore } from "../../../src/entries/compare.js";
import { classWithRunes } from "./runes.js";
import { passes, stored, updated } from "./stored.js";

describe.each<[string, (n: number) => unknown, string]>([
  ["a Vue ref", (n) => vue.ref({ n }), 'expect.view("Ref", { n: 1 })'],
  ["a Vue computed that was never read", (n) => vue.computed(() => n), 'expect.view("Ref", 1)'],
  ["a Vue ref behind a proxy", (n) => vue.readonly(vue.ref(n)), 'expect.view("Ref", 1)'],
  ["Vue's toRefs", (n) => vue.toRefs(vue.reactive({ n })), '{ n: expect.view("Ref", 1) }'],
  ["Vue's reactive, which unwraps refs", (n) => vue.reactive({ n: vue.ref(n) }), "{ n: 1 }"],
  ["a Preact signal", (n) => preact.signal(n), "expect.view(1)"],
  ["a Preact computed", (n) => preact.computed(() => n), "expect.view(1)"],
  ["a Solid signal", (n) => solid.createSignal(n)[0], 'expect.view("Signal", 1)'],
  [
    "a Solid memo",
    (n) => solid.createRoot(() => solid.createMemo(() => n)),
    'expect.view("Signal", 1)',
  ],
  ["a MobX box", (n) => mobx.observable.box(n), 'expect.view("ObservableValue", 1)'],
  ["a MobX computed", (n) => mobx.computed(() => n), 'expect.view("ComputedValue", 1)'],
  ["a MobX object", (n) => mobx.observable({ list: [n] }), "{ list: [1] }"],
  ["a Svelte store", (n) => writable(n), 'expect.view("Store", 1)'],
  ["a derived Svelte store", (n) => derived(writable(n), (x) => x), 'expect.view("Store", 1)'],
  [
    "a SvelteMap",
    (n) => new svelte.SvelteMap([["a", n]]),
    'expect.view("SvelteMap", new Map([["a", 1]]))',
  ],
  ["a SvelteSet", (n) => new svelte.SvelteSet([n]), 'expect.view("SvelteSet", new Set([1]))'],
  [
    "a SvelteDate",
    (n) => new svelte.SvelteDate(n),
    'expect.view("SvelteDate", new Date("1970-01-01T00:00:00.001Z"))',
  ],
  [
    "a SvelteURL",
    (n) => new svelte.SvelteURL(`https://a.test/${n}`),
    'expect.view("SvelteURL", new URL("https://a.test/1"))',
  ],
  [
    "SvelteURLSearchParams",
    (n) => new svelte.SvelteURLSearchParams(`a=${n}`),
    'expect.view("SvelteURLSearchParams", new URLSearchParams([["a", "1"]]))',
  ],
])("%s", (_, make, golden) => {
  test("is stored as its value, and fails when that changes", () => {
    expect(stored(make(1))).toBe(golden);
    expect([passes(golden, make(1)), passes(golden, make(2))]).toEqual([true, false]);
    expect(updated(golden, make(2))).toBe(stored(make(2)));
  });

  test("is compared with a live one by its value", () => {
    expect([equal(make(1), make(1)), equal(make(1), make(2))]).toEqual([true, false]);
  });
});

test("a path goes through a cell, and a plain value does not match one", () => {
  const user = (id) => ({ user: vue.ref({ id, name: "Jane" }) });
  expect(passes(stored(user(1)), user(2), ignore("user.id"))).toBe(true);
  expect(passes("1", vue.ref(1))).toBe(false);
});

test("a signal that is stored as a function, or by its fields, still passes", () => {
  expect(passes('expect.fn("bound readSignal")', solid.createSignal(1)[0])).toBe(true);
  expect(passes(stored(writable(1), byFields()), writable(1))).toBe(true);
});

describe("a Svelte class with runes", () => {
  const counter = (factor) => `class Counter {
    count = $state(1);
    list = $state([{ done: false }]);
    double = $derived(this.count * ${factor});
  }`;

  test("shows the value of each", () => {
    expect(stored(new (classWithRunes(counter(2), "client"))())).toBe(`expect.instance("Counter", {
  "#count": expect.view("Rune", 1),
  "#double": expect.view("Rune", 2),
  "#list": expect.view("Rune", [{ done: false }]),
})`);
  });

  describe.each([
    ["a page", "client", false],
    ["a page in development", "client", true],
    ["a server", "server", false],
  ] as const)("compiled for %s", (_, target, dev) => {
    const [Counter, Changed] = [2, 3].map((n) => classWithRunes(counter(n), target, dev));

    test("does not depend on what was read and written before", () => {
      const used = new Counter();
      used.count = 5;
      expect(used.double).toBe(10);
      used.count = 1;
      expect(stored(used)).toBe(stored(new Counter()));
    });

    test("fails when only a derived value changes", () => {
      expect(passes(stored(new Counter()), new Counter())).toBe(true);
      expect(passes(stored(new Counter()), new Changed())).toBe(false);
    });
  });
});

describe("a class of the user's that MobX has made observable", () => {
  class Cart {
    id = 1;
    total;
    clear = () => (this.total = 0);
    constructor(total, options?) {
      this.total = total;
      mobx.makeAutoObservable(this, {}, options);
    }
    toJSON() {
      return { id: this.id };
    }
  }

  test.each([{}, { autoBind: true }])("is stored by its fields, with %j", (options) => {
    const golden = 'expect.instance("Cart", { clear: expect.fn("clear"), id: 1, total: 5 })';
    expect(stored(new Cart(5, options))).toBe(golden);
    expect([5, 6].map((n) => passes(golden, new Cart(n, options)))).toEqual([true, false]);
  });

  test("passes against an action's name with MobX's count in it", () => {
    const { clear } = new Cart(5, { autoBind: true });
    expect(clear.name).toMatch(/^Cart@\d+\.clear$/);
    expect(passes(`expect.fn("${clear.name}")`, clear)).toBe(true);
  });
});

test.each([
  ["Vue", (host, onClick) => vue.render(vue.h("button", { onClick }), host)],
  [
    "React",
    (host, onClick) => act(() => createRoot(host).render(createElement("button", { onClick }))),
  ],
])("the event that %s gives a listener does not depend on the time", async (_, mount) => {
  vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", true);
  const [host, listener] = [document.createElement("div"), vi.fn()];
  await mount(host, listener);
  for (const shiftKey of [false, false, true]) {
    await new Promise((resolve) => setTimeout(resolve, 2));
    host.firstChild.dispatchEvent(new MouseEvent("click", { bubbles: true, shiftKey }));
  }
  const [first, ...later] = listener.mock.calls.map(([event]) => event);
  expect(later.map((event) => passes(stored(first), event))).toEqual([true, false]);
  expect(later.map((event) => equal(first, event))).toEqual([true, false]);
});

test("an event that is stored with Vue's stamp is still compared by it", () => {
  const golden = 'expect.opaque("Event", { type: "a", _vts: 1 })';
  const events = [1, 2].map((_vts) => Object.assign(new Event("a"), { _vts }));
  expect(events.map((event) => passes(golden, event))).toEqual([true, false]);
});

test("a test renderer's tree reads from the top", async () => {
  vi.stubGlobal("IS_REACT_ACT_ENVIRONMENT", true);
  // The renderer says that it is deprecated.
  vi.spyOn(console, "error").mockImplementation(() => {});
  const link = createElement("a", { href: "/" }, "Home");
  const root = await act(async () => create(createElement("nav", { id: "menu" }, link)));
  expect(stored(root.toJSON())).toBe(`{
  type: "nav",
  props: { id: "menu" },
  children: [{ type: "a", props: { href: "/" }, children: ["Home"] }],
}`);
});
