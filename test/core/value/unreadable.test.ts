import { describe, expect, test } from "vitest";
import { diff, equal, ignore, publicOnly } from "../../../src/entries/compare.js";
import { print, PrintError } from "../../../src/entries/print.js";

class Money {
  #cents = 5;
}

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

function boom(): never {
  throw new Error("boom");
}

// What TypeScript makes of `#cents` for a target before ES2022.
const __classPrivateFieldSet = (object: object, map: WeakMap<object, number>, value: number) =>
  map.set(object, value);
const cents = new WeakMap<object, number>();
class Lowered {
  currency = "EUR";
  constructor() {
    __classPrivateFieldSet(this, cents, 5);
  }
}

describe.each<[string, () => unknown, RegExp]>([
  [
    "a getter that throws",
    () => ({
      get b() {
        return boom();
      },
    }),
    /at a\.b cannot be read.*boom\n.*ignore\(\)/,
  ],
  [
    "a proxy that answers every key",
    () => new Proxy({}, { get: () => () => true }),
    /at a is a proxy that lists no keys/,
  ],
  [
    "such a proxy around an instance",
    () => new Proxy(new (class Api {})(), { get: () => () => true }),
    /at a is a proxy that lists no keys/,
  ],
  ["a proxy whose keys throw", () => new Proxy({}, { ownKeys: boom }), /at a cannot be read.*boom/],
  [
    "a proxy whose prototype throws",
    () => new Proxy({}, { getPrototypeOf: boom }),
    /at a cannot be read.*boom/,
  ],
  ["a revoked proxy", revoked, /at a cannot be read.*revoked/],
  [
    "private fields behind a proxy",
    () => new Proxy(new Money(), {}),
    /at a has #private.*behind a proxy.*publicOnly\(\)/,
  ],
  [
    "private fields that a compiler has lowered",
    () => new Lowered(),
    /at a has #private.*WeakMaps.*publicOnly\(\)/,
  ],
  [
    "a getter that never ends",
    function endless() {
      return {
        get next() {
          return endless();
        },
      };
    },
    /at a\.next\.next.* more than 500 levels/,
  ],
])("%s", (_, make, message) => {
  test("is refused with its path, by printing and comparing alike", () => {
    for (const attempt of [
      () => print({ a: make() }),
      () => print({ a: make() }, { standalone: true }),
      () => diff({ a: make() }, { a: make() }),
    ]) {
      expect(attempt).toThrow(PrintError);
      expect(attempt).toThrow(message);
    }
  });

  test("can be ignored", () => {
    expect(print({ a: make() }, ignore("a"))).toBe("{ a: expect.ignored() }");
  });
});

test("publicOnly() gets past private fields that cannot be read", () => {
  expect(print([new Lowered()], publicOnly())).toBe(
    '[expect.instance("Lowered", { currency: "EUR" })]',
  );
});

test("a proxy that only watches is its target, as reactive state is", () => {
  const watched = <T extends object>(target: T) =>
    new Proxy(target, {
      get(_, key) {
        const part = Reflect.get(target, key);
        return typeof part === "function" ? part.bind(target) : part;
      },
    });
  const make = () => [{ a: 1 }, {}, [1], new Map([[1, 2]]), new Set([1]), new Date(0)];
  expect(print(make().map(watched))).toBe(print(make()));
});

test("a change at the very end of a long or deep value is seen", () => {
  const nest = (last: number, depth = 50): unknown => (depth ? { a: nest(last, depth - 1) } : last);
  for (const make of [
    nest,
    (last: number) => "x".repeat(20_000) + last,
    (last: number) => [...Array(999).fill(0), last],
  ]) {
    expect(equal(make(1), make(2))).toBe(false);
    expect(print(make(1))).not.toBe(print(make(2)));
  }
});
