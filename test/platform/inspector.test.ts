import { expect, test } from "vitest";
import { readPrivateFields, readProxy, readWrapped } from "../../src/platform/inspector.js";

class Base {
  #value;
  constructor(value) {
    this.#value = value;
  }
}
class Derived extends Base {
  #value = "derived";
  #method() {}
  get #getter() {
    throw new Error("A getter must not run.");
  }
}

test.each([undefined, null, -0, NaN, 1n, "é", Symbol("s"), {}, () => {}])(
  "a private field's value comes back as itself: %o",
  (value) => expect(readPrivateFields(new Base(value))[0][1]).toBe(value),
);

test("only fields are read, a base class's first", () => {
  expect(readPrivateFields(new Derived("base"))).toEqual([
    ["#value", "base"],
    ["#value", "derived"],
  ]);
});

test("a toJSON on Object.prototype does not disturb it, and stays", () => {
  const toJSON = () => "planted";
  Object.defineProperty(Object.prototype, "toJSON", { value: toJSON, configurable: true });
  let fields, after;
  try {
    fields = readPrivateFields(new Base(1));
    after = Reflect.get({}, "toJSON");
  } finally {
    Reflect.deleteProperty(Object.prototype, "toJSON");
  }
  expect([fields, after]).toEqual([[["#value", 1]], toJSON]);
});

test("a proxy is taken apart without a trap being run", () => {
  const [target, handler] = [{}, { get: () => expect.unreachable() }];
  const parts = readProxy(new Proxy(target, handler));
  expect(parts[0]).toBe(target);
  expect(parts[1]).toBe(handler);
});

test("a wrapper gives the function that it wraps", () => {
  const wrap = (inner, count) => () => inner(count);
  expect(readWrapped(wrap(Base, 1))).toEqual([Base]);
});
