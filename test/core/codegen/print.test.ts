import Decimal from "decimal.js";
import { describe, expect, test } from "vitest";
import { ignore } from "../../../src/entries/compare.js";
import {
  importFrom,
  print,
  printer,
  printModule,
  sortKeys,
  toSource,
} from "../../../src/entries/print.js";
import { User } from "../value/fixtures.js";

const decimals = printer(Decimal, (d, print) => ({
  code: `new Decimal(${print(d.toString())})`,
  imports: ['import Decimal from "decimal.js";'],
}));

describe("settings", () => {
  test("width, indent and quotes", () => {
    expect(print({ a: ["x"], b: 1 }, { width: 16, indent: "\t", quotes: "single" })).toBe(
      "{\n\ta: ['x'],\n\tb: 1,\n}",
    );
  });

  test("sortKeys orders objects, Maps and Sets", () => {
    const value = {
      b: new Set(["b", 10, "B", 9]),
      a: new Map([
        ["y", 1],
        ["x", 2],
      ]),
    };
    expect(print(value, sortKeys())).toBe(
      '{ a: new Map([["x", 2], ["y", 1]]), b: new Set([9, 10, "B", "b"]) }',
    );
    const reversed = sortKeys((a, b) => (String(a) < String(b) ? 1 : -1));
    expect(print({ a: 1, b: new Set([1, 2]) }, reversed, { standalone: true })).toBe(
      "{ b: new Set([2, 1]), a: 1 }",
    );
  });

  test("rules apply as they do in an update", () => {
    expect(print({ id: 7 }, ignore("id"))).toBe("{ id: expect.ignored() }");
  });

  test.each([
    [{ widht: 1 }, 'print() has no setting "widht". Its settings are: width,'],
    [{ indent: "x" }, 'The setting "indent" of print() must be'],
  ])("%j is refused", (settings, message) => {
    expect(() => print(1, settings as never)).toThrow(message);
  });
});

describe("toSource", () => {
  const shared = {};
  test("plain data is exact, and needs nothing", () => {
    expect(toSource([new Date(NaN)])).toEqual({
      code: "[new Date(NaN)]",
      imports: [],
      exact: true,
    });
  });

  test("a stand-in needs expect, and may name the class itself", () => {
    expect(toSource(new User("Jane"), importFrom(User, "./user.js", "Person"))).toEqual({
      code: 'expect.instance(Person, { name: "Jane" })',
      imports: [
        'import { User as Person } from "./user.js";',
        'import { expect } from "vitest-autogold";',
      ],
      exact: false,
    });
  });

  test.each([
    ["sharing", [shared, shared]],
    ["a hidden property", Object.defineProperty({}, "id", { value: 1 })],
    ["an enumerable cause", Object.assign(new Error("x"), { cause: 1 })],
    ["views of one buffer", ((bytes) => [bytes, bytes.buffer])(new Uint8Array(1))],
  ])("a copy without %s is not exact", (_, value) => {
    expect(toSource(value).exact).toBe(false);
  });
});

describe.each([{}, { standalone: true }])("printer, with %j", (mode) => {
  test("gives code and imports", () => {
    const prices = new Map([
      ["a", new Decimal("1.5")],
      ["b", new Decimal(2)],
    ]);
    expect(toSource(prices, decimals, mode)).toEqual({
      code: 'new Map([["a", new Decimal("1.5")], ["b", new Decimal("2")]])',
      imports: ['import Decimal from "decimal.js";'],
      exact: true,
    });
  });

  test("may wrap the usual spelling, which is indented where it lands", () => {
    const frozen = printer(Array, (list, print) => `Object.freeze(${print(list)})`);
    expect(print({ list: ["alpha", "beta"] }, frozen, mode, { width: 16 })).toBe(
      '{\n  list: Object.freeze([\n    "alpha",\n    "beta",\n  ]),\n}',
    );
  });

  test("leaves the lines of a template alone", () => {
    const trimmed = printer(String, (text, print) => `${print(text)}.trim()`);
    expect(print(["a\nb"], trimmed, mode)).toBe("[\n  `a\nb`.trim(),\n]");
  });

  test("covers what has no spelling", () => {
    expect(
      print(
        [Math.abs],
        printer(Function, ({ name }) => `Math.${name}`),
        mode,
      ),
    ).toBe("[Math.abs]");
  });

  test("fails with the path", () => {
    const user = Object.assign(new User("Jane"), { boss: {} });
    user.boss = user;
    const cyclic = printer(User, (value, print) => `hire(${print({ ...value })})`);
    expect(() => print([user], cyclic, mode)).toThrow(/at \[0\]\.boss is part of a cycle/);
    expect(() =>
      print(
        [user],
        printer(User, () => 1 as never),
        mode,
      ),
    ).toThrow(/at \[0\] made its printer\(\) fail: it must return code/);
  });
});

describe("printModule", () => {
  test("imports classes, and keeps what exports share", () => {
    const admin = new User("Jane");
    expect(
      printModule(
        { admin, users: [admin], default: new Decimal(1) },
        importFrom(User, "./user.js"),
        decimals,
      ),
    ).toBe(
      `import { User } from "./user.js";
import Decimal from "decimal.js";

const shared1 = Object.setPrototypeOf({ name: "Jane" }, User.prototype);
export const admin = shared1;

export const users = [shared1];

export default new Decimal("1");
`,
    );
  });

  test("exports under names that are globals, keywords or no names at all", async () => {
    const exports = {
      Map: new Map([[1, NaN]]),
      NaN: 1,
      Object: Object.assign([], { a: 1 }),
      class: 1,
      "a-b": 2,
      undefined: [undefined],
      shared1: 3,
    };
    const url = `data:text/javascript,${encodeURIComponent(printModule(exports))}`;
    expect({ ...(await import(/* @vite-ignore */ url)) }).toEqual(exports);
  });

  test("asks where a class comes from", () => {
    expect(() => printModule({ users: [new User("")] })).toThrow(
      /at users\[0\] is an instance of User.*Add importFrom\(User, /,
    );
  });

  test("is a module even with nothing to export", () => {
    expect(printModule({})).toBe("export {};\n");
  });
});
