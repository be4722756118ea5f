import { expect, test, vi } from "vitest";
import { byFields, byView, diff, equal, ignore } from "../../../src/entries/compare.js";
import { print } from "../../../src/entries/print.js";
import { standIns } from "../../../src/core/value/stand-ins.js";

const { view } = standIns;

class Row {
  #values;
  noise = Math.random();
  constructor(values) {
    this.#values = values;
  }
  toJSON() {
    return this.#values;
  }
}

test("a stored view matches a value with that view, under its name if it has one, and never a plain value", () => {
  const row = new Row({ a: 1 });
  const wants = [view("Row", { a: 1 }), view(Row, { a: 1 }), view({ a: 1 })];
  expect(wants.map((want) => equal(want, row))).toEqual([true, true, true]);
  expect(equal(view("Other", { a: 1 }), row)).toBe(false);
  expect(equal(view({ a: 2 }), row)).toBe(false);
  expect(equal(view({ a: 1 }), { a: 1 })).toBe(false);
  expect(equal({ a: 1 }, row)).toBe(false);
});

test("paths and rules go through a view", () => {
  const [want, got] = [[view("Row", { id: 1 })], [new Row({ id: 2 })]];
  expect(diff(want, got)).toContain("[0].id");
  expect(equal(want, got, ignore("*.id"))).toBe(true);
});

test("live values go by their fields, unless byView says otherwise", () => {
  const [a, b] = [new Row(1), new Row(1)];
  expect(equal(a, b)).toBe(false);
  expect(equal(a, b, byView())).toBe(true);
  expect(equal(a, b, byView(Map))).toBe(false);
  expect(equal(a, b, byView(), byFields(Row))).toBe(false);
  expect(equal(a, new Row(2), byView())).toBe(false);
  expect(print(a, byView(Row))).toBe('expect.view("Row", 1)');
});

test("a view is read once, however often its owner is met", () => {
  const row = new Row({ a: 1 });
  const toJSON = vi.spyOn(row, "toJSON");
  expect(diff([view({ a: 2 }), view({ a: 3 })], [row, row])).toContain("[1].a");
  expect(toJSON).toHaveBeenCalledOnce();
});

test("what can be iterated only once is not touched", () => {
  class Cursor {
    size = 2;
    #items = [1, 2].values();
    [Symbol.iterator]() {
      return this.#items;
    }
  }
  const cursor = new Cursor();
  expect(equal(view([1, 2]), cursor)).toBe(false);
  expect([...cursor]).toEqual([1, 2]);
});

test("one change in a graph with much sharing is reported with its path", () => {
  const tokens = (last) => {
    const all = Array.from({ length: 2000 }, (_, at) => ({ at }));
    all.forEach((token, i) => Object.assign(token, { previous: all[i - 1], next: all[i + 1] }));
    return { nodes: all.map((token, i) => ({ token, name: i === 1999 ? last : "a" })) };
  };
  expect(diff(tokens("a"), tokens("b"))).toContain("nodes[1999].name");
});
