import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diff, ignore, publicOnly, transformer } from "../../../src/entries/compare.js";
import {
  importFrom,
  print,
  PrintError,
  printModule,
  toSource,
} from "../../../src/entries/print.js";
import { standIns } from "../../../src/core/value/stand-ins.js";
import { anyData, anyGraph } from "../value/arbitraries.js";
import { evaluate, typeErrors } from "../value/evaluate.js";
import { CLASSES, FIXTURES, HttpError, Registry, User } from "../value/fixtures.js";
import { batch, runs } from "../../seeded.js";

const standalone = { standalone: true };
const rebuild = <T>(value: T) => evaluate(print(value, standalone), CLASSES) as T;
const IMPORTS = Object.values(CLASSES).map((type) => importFrom(type, "./fixtures.js"));

/** For each object that a walk reaches, the step at which it was first reached. */
function sharing(value: unknown, seen: unknown[] = []): number[] {
  if (Object(value) !== value) return [];
  if (seen.includes(value)) return [seen.indexOf(value)];
  const items = value instanceof Map ? [...value].flat() : value instanceof Set ? [...value] : [];
  const parts = [...items, ...Object.values(value)];
  return [seen.push(value) - 1, ...parts.flatMap((part) => sharing(part, seen))];
}

describe("the fixtures", () => {
  // Node 20's comparison finds no two of these equal, or overflows its stack.
  const UNJUDGED = /invalid date|another realm|caused itself/;

  test.each(FIXTURES.filter(({ isExact }) => isExact))("rebuilds: $why", ({ why, make }) => {
    const copy = rebuild(make());
    expect(diff(copy, make())).toBe("");
    if (UNJUDGED.test(why)) return;
    expect(sharing(copy)).toEqual(sharing(make()));
    expect(isDeepStrictEqual(copy, make())).toBe(true);
  });

  test.each(FIXTURES.filter(({ isExact }) => !isExact))("refuses: $why", ({ make }) => {
    expect(() => print({ part: make() }, standalone)).toThrow(/^The value at part\b.*printer\(\)/);
    expect(toSource(make()).exact).toBe(false);
  });
});

test("any data and any graph is rebuilt, with its sharing", () => {
  fc.assert(
    fc.property(fc.oneof(anyData, anyGraph), (value) => {
      const copy = rebuild(value);
      expect(diff(copy, value)).toBe("");
      expect(sharing(copy)).toEqual(sharing(value));
    }),
    runs(500),
  );
});

test("expressions and modules pass tsc --strict", { tags: "slow" }, () => {
  const values = [
    ...FIXTURES.filter(({ isExact }) => isExact).map(({ make }) => make()),
    Array(2).fill([]),
    ...fc.sample(anyGraph, batch(100)),
  ];
  const expressions = values.map((value, i) => `export const v${i} = ${print(value, standalone)};`);
  const exports = Object.fromEntries(values.map((value, i) => [`v${i}`, value]));
  const clashing = {
    Map: new Map<unknown, unknown>([
      [1, 1],
      ["", ""],
    ]),
    Object: 1,
    NaN,
    undefined,
    User: new User(""),
  };
  expect(
    typeErrors(
      `import { ${Object.keys(CLASSES)} } from "./fixtures.js";\n${expressions.join("\n")}`,
      printModule(exports, IMPORTS),
      printModule(clashing, IMPORTS),
    ),
  ).toEqual([]);
});

test("instances are real, and no constructor or setter runs", () => {
  class Guarded {
    constructor() {
      throw new Error("constructed");
    }
    set id(_: number) {
      throw new Error("set");
    }
  }
  const value = Object.setPrototypeOf({ id: 1 }, Guarded.prototype);
  const copy = evaluate(print(value, standalone), { Guarded });
  expect(copy).toBeInstanceOf(Guarded);
  expect({ ...(copy as object) }).toEqual({ id: 1 });
  expect(rebuild(new Registry([[1, 2]])).get(1)).toBe(2);
});

test("an error's properties stay as enumerable as they were", () => {
  for (const error of [
    Object.assign(new HttpError("x"), { cause: 1 }),
    Object.assign(new Error(), { message: "x" }),
    new DOMException("x", { name: "AbortError", cause: 1 } as never),
  ]) {
    expect(Object.keys(rebuild(error))).toEqual(Object.keys(error));
    expect(diff(rebuild(error), error)).toBe("");
  }
});

test("a graph that would explode if unfolded stays small", () => {
  let graph: unknown = [];
  for (let i = 0; i < 60; i++) graph = [graph, graph];
  const copy = rebuild(graph) as unknown[];
  expect(copy[0]).toBe(copy[1]);
});

test("a getter is read once", () => {
  let count = 0;
  expect(
    print(
      {
        get next() {
          return [++count];
        },
      },
      standalone,
    ),
  ).toBe("{ next: [1] }");
});

test("ignore() leaves a property out, and a transformer replaces a value", () => {
  const value = { id: 1, run() {}, tags: new WeakSet() };
  expect(
    print(
      value,
      standalone,
      ignore("run"),
      transformer(WeakSet, () => null),
    ),
  ).toBe("{ id: 1, tags: null }");
});

describe("what cannot be rebuilt is refused with its path", () => {
  class Counter {
    #step() {}
    next() {
      this.#step();
    }
  }
  class Secret {
    #key = 1;
    reveal() {
      return this.#key;
    }
  }
  const bytes = new Uint8Array(2);
  test.each([
    ["is a function", { a: [() => {}] }, "a[0]"],
    ["is a function", Object.assign(new User(""), { run: (() => () => {})() }), "run"],
    ["is a unique symbol", new Map([["k", Symbol()]]), "k"],
    ["#private members", { counter: new Counter() }, "counter"],
    ["#private members", [new Secret()], "[0]", publicOnly()],
    ["not enumerable", [Object.defineProperty({}, "id", { value: 1 })], "[0]"],
    ["shares its bytes", [bytes, bytes.subarray(1)], "[1]"],
    ["is a stand-in", [standIns.instance("User")], "[0]"],
    ["is a stand-in", [standIns.ignored()], "[0]"],
    ["only a property can be left out", [1], "[0]", ignore("0")],
    ["not that of a named class", Object.create({ inherited: 1 }), ""],
    ["a second class called User", [new User(""), new (class User {})()], "[1]"],
  ] as const)("%s", (problem, value, path, rule = []) => {
    const attempt = () => print(value, standalone, rule as never);
    expect(attempt).toThrow(PrintError);
    expect(attempt).toThrow(
      expect.objectContaining({ path, message: expect.stringContaining(problem) }),
    );
  });
});

test("a static private field is no state of an instance", () => {
  class Ticket {
    static #count = 0;
    id = ++Ticket.#count;
  }
  expect(print(new Ticket(), standalone)).toBe(
    "Object.setPrototypeOf({ id: 1 }, Ticket.prototype)",
  );
});
