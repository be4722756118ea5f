import { beforeAll, describe, expect, test, vi } from "vitest";
import { approx, ignore, ordered, unordered } from "../../src/entries/compare.js";
import { text } from "../e2e/project.js";
import { update } from "./edit.js";

class User {
  constructor(fields) {
    Object.assign(this, fields);
  }
}
class HttpError extends Error {}
const scope = {
  ADMIN: "admin",
  KEY: "k",
  id: 7,
  base: { x: 1 },
  some: [1, 2],
  make: () => 1,
  User,
  HttpError,
};
const map = (object) => new Map(Object.entries(object));
const ring = (name) => {
  const node = { name };
  return Object.assign(node, { next: node });
};
const edit = (want, got, ...rules) =>
  update(`expect(${want})`, got, { scope, rules }).replace(/^expect\(([^]*)\)$/, "$1");

// why, the argument, got, the argument afterwards, ...rules
describe("edits", () => {
  test.for([
    [
      "the rest keeps its text",
      "{ role: ADMIN, ttl: 60 * 60, /* why */ n: 1 }",
      { role: "admin", ttl: 3600, n: 2 },
      "{ role: ADMIN, ttl: 60 * 60, /* why */ n: 2 }",
    ],
    ["stale arithmetic is only data", "60 * 60", 5, "5"],
    [
      "a matcher that matches",
      "{ id: expect.any(Number), n: 1 }",
      { id: 1, n: 2 },
      "{ id: expect.any(Number), n: 2 }",
    ],
    [
      "a new key goes where got has it",
      "{ a: 1, c: 3 }",
      { z: 0, a: 1, b: 2, c: 3 },
      "{ z: 0, a: 1, b: 2, c: 3 }",
    ],
    ["a last hole keeps its comma behind a comment", "[{ /* c */ a: {} }]", [,], "[/* c */ ,]"],
    ["the first item goes", "[1, 2, 3]", [2, 3], "[2, 3]"],
    ["an item comes first", "[ADMIN]", [0, "admin"], "[0, ADMIN]"],
    ["all go", "{ a: [1, 2], b: { c: 1 } }", { a: [], b: {} }, "{ a: [], b: {} }"],
    ["a moved item keeps its text", "[ADMIN, 1, 2]", [1, 2, "admin"], "[1, 2, ADMIN]"],
    [
      "a moved key keeps its text",
      "{ a: ADMIN, b: 1 }",
      { b: 1, a: "admin" },
      "{ b: 1, a: ADMIN }",
      ordered(),
    ],
    ["holes", "[1, , 3]", [1, 2, ,], "[1, 2, ,]"],
    [
      "beside an object's spread",
      "{ ...base, y: 1 }",
      { x: 1, y: 2, z: 3 },
      "{ ...base, y: 2, z: 3 }",
    ],
    ["around an array's spread", "[0, ...some, 3]", [9, 1, 2, 4, 5], "[9, ...some, 4, 5]"],
    ["a computed key", "{ [KEY]: 1, id }", { k: 2, id: 7 }, "{ [KEY]: 2, id }"],
    [
      "a symbol key",
      "{ [Symbol.for('s')]: 1 }",
      { [Symbol.for("s")]: 2 },
      "{ [Symbol.for('s')]: 2 }",
    ],
    [
      "a null prototype",
      "{ __proto__: null, b: 1 }",
      { __proto__: null, a: 0, b: 1 },
      "{ __proto__: null, a: 0, b: 1 }",
    ],
    [
      "a Map's value",
      "new Map([[KEY, 1], ['b', 2]])",
      map({ k: 5, b: 2 }),
      "new Map([[KEY, 5], ['b', 2]])",
    ],
    [
      "a Map that turns mixed",
      'new Map([["a", 1]])',
      map({ a: 1, b: "x" }),
      'new Map<unknown, unknown>([["a", 1], ["b", "x"]])',
    ],
    [
      "a Map's own type arguments",
      "new Map<string, number>()",
      map({ a: 1 }),
      'new Map<string, number>([["a", 1]])',
    ],
    ["a Set", "new Set([ADMIN, 'x'])", new Set(["admin", "y"]), "new Set([ADMIN, 'y'])"],
    ["a Set that had a repeat", "new Set([1, 1, 2])", new Set([1, 3]), "new Set([1, 3])"],
    [
      "headers, which sort themselves",
      'new Headers([["b", "1"], ["a", "2"]])',
      new Headers({ a: "3", b: "1" }),
      'new Headers([["a", "3"], ["b", "1"]])',
    ],
    [
      "a class given for its name",
      "expect.instance(User, { n: 1 })",
      new User({ n: 2 }),
      "expect.instance(User, { n: 2 })",
    ],
    [
      "a class that gains fields",
      'expect.instance(HttpError, new Error("x"))',
      Object.assign(new HttpError("x"), { status: 1 }),
      'expect.instance(HttpError, new Error("x"), { status: 1 })',
    ],
    [
      "an error that gains a code",
      "new Error(ADMIN)",
      Object.assign(new Error("admin"), { code: 1 }),
      'expect.error("Error", ADMIN, { code: 1 })',
    ],
    [
      "an error that gains a cause",
      "new Error(ADMIN)",
      new Error("admin", { cause: 1 }),
      "new Error(ADMIN, { cause: 1 })",
    ],
    [
      "a cycle's own parameter",
      "expect.cyclic((me) => ({ name: 1, next: me }))",
      ring(2),
      "expect.cyclic((me) => ({ name: 2, next: me }))",
    ],
    [
      "a new link in a cycle",
      "expect.cyclic((me) => ({ name: 1, next: me }))",
      ((node) => Object.assign(node, { name: node }))(ring()),
      "expect.cyclic((me) => ({ name: me, next: me }))",
    ],
    ["as const stays", "({ a: 1 } as const)", { a: 2 }, "({ a: 2 } as const)"],
    ["as const goes where it cannot stand", "1 as const", undefined, "undefined"],
    ["satisfies stays", "[1] satisfies number[]", [2], "[2] satisfies number[]"],
    ["comments, parentheses, a comma", '/* ) " */ (null) /* ( */,', 1, '/* ) " */ (1) /* ( */,'],
    ["comments in what is replaced", "[/* a */ 1 /* b */]", 2, "/* a */ /* b */ 2"],
    ["a comment in a blank", "/* todo */", 1, "/* todo */1"],
    [
      "what a rule accepts stays",
      "{ id: 1, x: 0.3, n: 1 }",
      { id: 2, x: 0.31, n: 2 },
      "{ id: 1, x: 0.3, n: 2 }",
      ignore("id"),
      approx({ margin: 0.1 }),
    ],
    [
      "what is new and ignored is marked",
      "[]",
      [{ id: 2 }],
      "[{ id: expect.ignored() }]",
      ignore("*.id"),
    ],
    [
      "an ignored message",
      "null",
      new Error("x"),
      "Object.assign(new Error(), { message: expect.ignored() })",
      ignore("message"),
    ],
    ["an unordered list keeps its order", "[3, 1]", [1, 2, 3], "[3, 1, 2]", unordered()],
  ])("%s", ([, want, got, expected, ...rules]) => {
    expect(edit(want, got, ...rules)).toBe(expected);
  });
});

describe("inside a containing matcher", () => {
  const users = [
    { id: 1, name: "Ann", role: "user" },
    { id: 2, name: "Jane", role: "user" },
  ];
  // In these rows, O( and A( stand for expect.objectContaining( and expect.arrayContaining(.
  const spelled = (code) =>
    code.replaceAll("O(", "expect.objectContaining(").replaceAll("A(", "expect.arrayContaining(");

  test.for([
    ["a member changes, and none is added", 'O({ name: "Joe" })', users[1], 'O({ name: "Jane" })'],
    ["a member that is gone goes", "O({ id: 2, age: 3 })", users[1], "O({ id: 2 })"],
    [
      "a plain object is whole",
      "O({ a: { b: 1 } })",
      { a: { b: 1, c: 2 }, z: 0 },
      "O({ a: { b: 1, c: 2 } })",
    ],
    [
      "a constant stays",
      "O({ role: ADMIN, n: 1 })",
      { role: "admin", n: 2 },
      "O({ role: ADMIN, n: 2 })",
    ],
    ["the only item left over", 'A(["a", "x"])', ["b", "a"], 'A(["a", "b"])'],
    [
      "the item that is plainly meant",
      'A([O({ id: 2, role: "user", name: "Joe" })])',
      users,
      'A([O({ id: 2, role: "user", name: "Jane" })])',
    ],
  ])("%s", ([, want, got, expected]) => {
    expect(edit(spelled(want), got)).toBe(spelled(expected));
  });

  test.for([
    ["no member would be left", "O({ age: 3 })", users[1]],
    ["got is no object", "O({ id: 1 })", null],
    ["the matcher is negated", "expect.not.objectContaining({ id: 2 })", users[1]],
    ["several items could be meant", 'A(["x"])', ["a", "b"]],
    ["two items fit in different ways", 'A([O({ id: 1, name: "Jane" })])', users],
    ["two items fit equally", 'A([O({ role: "user", name: "Joe" })])', users],
    ["two missing items would become one", 'A(["x", "y"])', ["a"]],
    ["the item is gone", 'A(["a", "x"])', ["a"]],
  ])("refuses when %s", ([, want, got]) => {
    expect(edit(spelled(want), got)).toContain("your own code, `expect.");
  });
});

describe("a date in local time", () => {
  beforeAll(() => {
    vi.stubEnv("TZ", "Europe/Berlin");
    return () => void vi.unstubAllEnvs();
  });

  // The third column is local time in Berlin, unless it ends in Z.
  test.for([
    ["changes by its parts", "new Date(2024, 0, 14)", "2024-01-15T00:00", "new Date(2024, 0, 15)"],
    [
      "crosses into summer time",
      "new Date(2024, 0, 14)",
      "2024-07-14T00:00",
      "new Date(2024, 6, 14)",
    ],
    ["gains a time of day", "new Date(2024, 0)", "2024-01-01T09:30", "new Date(2024, 0, 1, 9, 30)"],
    [
      "keeps its length",
      "new Date(2024, 0, 14, 9, 30)",
      "2024-01-14T00:00",
      "new Date(2024, 0, 14, 0, 0)",
    ],
    ["keeps a constant", "new Date(2024, id, 14)", "2024-08-15T00:00", "new Date(2024, id, 15)"],
    ["had overflowed", "new Date(2024, 0, 32)", "2024-02-02T00:00", "new Date(2024, 1, 2)"],
    [
      "as ISO text",
      'new Date("2024-01-14T09:00")',
      "2024-01-15T09:00:05",
      'new Date("2024-01-15T09:00:05")',
    ],
    ["as other text", 'new Date("Jan 14, 2024")', "2024-01-15T00:00", "new Date(2024, 0, 15)"],
    [
      "is not a day alone, which is UTC",
      'new Date("2024-01-14")',
      "2024-01-15T00:00Z",
      'new Date("2024-01-15T00:00:00.000Z")',
    ],
    [
      "cannot name the hour that repeats",
      "new Date(2024, 9, 27)",
      "2024-10-27T01:30Z",
      'new Date("2024-10-27T01:30:00.000Z")',
    ],
  ])("%s", ([, want, got, expected]) => {
    expect(edit(want, new Date(got))).toBe(expected);
  });

  test("is the form of a new date only if all the others have it", () => {
    const [first, second] = [new Date(2024, 0, 1), new Date(2024, 0, 2)];
    expect(edit("[new Date(2024, 0, 1)]", [first, second])).toBe(
      "[new Date(2024, 0, 1), new Date(2024, 0, 2)]",
    );
    expect(edit("[new Date(0), new Date(2024, 0, 1)]", [new Date(0), first, second])).toContain(
      "2024-01-01T23:00:00.000Z",
    );
  });

  test("never overwrites a constant", () => {
    expect(edit("new Date(2024, id, 14)", new Date(2024, 0, 14))).toContain("your own code, `id`");
  });
});

describe("refuses to overwrite", () => {
  test.for([
    ["a constant", "{ role: ADMIN }", { role: "x" }, "ADMIN"],
    ["a shorthand", "{ id }", { id: 8 }, "id"],
    ["a helper's call", "[make()]", [2], "make"],
    ["a template", "`${id}!`", "8!", "id"],
    ["a matcher", "{ a: expect.any(String) }", { a: 1 }, "expect.any"],
    ["a variable", "base", { x: 2 }, "base"],
    ["a real instance", "new User({ n: 1 })", new User({ n: 2 }), "User"],
    ["a class that differs", "expect.instance(User, {})", new (class Other {})(), "User"],
    ["what a spread gives", "{ ...base }", { x: 2 }, "...base"],
    ["what a later spread may override", "{ x: 1, ...base }", { x: 2 }, "...base"],
    ["what an earlier spread may bring back", "{ ...base, x: 1 }", {}, "...base"],
    ["an item of a spread", "[...some, 3]", [1, 9, 3], "...some"],
    ["a removed constant", "[ADMIN, 1]", [1], "ADMIN"],
    ["a constant inside what changes kind", "[ADMIN]", {}, "ADMIN"],
    ["the time now", "new Date()", new Date(0), "new Date()"],
    ["a function", "{ f() {} }", { f: 1 }, "f() {}"],
  ])("%s", ([, want, got, code]) => {
    expect(edit(want, got)).toContain(`your own code, \`${code}\``);
  });
});

describe("layout", () => {
  test("a line that loses its first member is not joined to the one above", () => {
    const source = (second) => `expect({\n  a: 1,\n  ${second},\n})`;
    const got = { a: 1, c: 3 };
    expect(update(source("b: 2, c: 3"), got)).toBe(source("c: 3"));
    expect(update(source("b: 2, d: 4, c: 0"), got)).toBe(source("c: 3"));
  });

  const long = (letter) => letter.repeat(45);
  test.for([
    [
      "comments stay with their lines",
      text`
        expect({ // about the whole
          // about a
          a: 1, // one
          // about b
          b: 2, // two
          c: 3 // three
          // the end
        })`,
      { a: 5, c: 3, d: 4 },
      text`
        expect({ // about the whole
          // about a
          a: 5, // one
          c: 3, // three
          d: 4
          // the end
        })`,
    ],
    [
      "single quotes and tabs",
      "if ('x') {\n\texpect()\n}",
      { a: long("a"), "b c": [long("b")] },
      `if ('x') {\n\texpect({\n\t\ta: '${long("a")}',\n\t\t'b c': ['${long("b")}'],\n\t})\n}`,
    ],
    [
      "four spaces and CRLF, also in a template",
      "{\r\n    expect([])\r\n}",
      ["a\nb"],
      "{\r\n    expect([\r\n        expect.text`\r\n            a\r\n            b\r\n        `,\r\n    ])\r\n}",
    ],
    [
      "a line that outgrows the width breaks",
      `expect({ a: "${long("a")}" })`,
      { a: long("a"), b: long("b") },
      `expect({\n  a: "${long("a")}",\n  b: "${long("b")}",\n})`,
    ],
    [
      "a part that needs lines breaks its parents",
      "expect({ a: { b: 1 }, id })",
      { a: { b: [long("x"), long("y")] }, id: 7 },
      `expect({\n  a: {\n    b: [\n      "${long("x")}",\n      "${long("y")}",\n    ],\n  },\n  id,\n})`,
    ],
    [
      "numbers go on filling their lines",
      "expect([\n  1, 2,\n])",
      Array.from({ length: 24 }, (_, i) => i + 1),
      "expect([\n  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22,\n  23, 24,\n])",
    ],
    [
      "numbers that outgrow their line fill new ones",
      "expect([0x1, 2])",
      Array.from({ length: 24 }, (_, i) => i + 1),
      "expect([\n  0x1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,\n  22, 23, 24,\n])",
    ],
    [
      "a shadowed global, only where it is shadowed",
      "{ class Set {} }\n((Map, undefined) => expect())()",
      [new Map(), new Set(), undefined],
      "{ class Set {} }\n((Map, undefined) => expect([\n  new globalThis.Map(),\n  new Set(),\n  globalThis.undefined,\n]))()",
    ],
  ])("%s", ([, source, got, expected]) => {
    expect(update(source, got, { scope })).toBe(expected);
  });

  test("a JavaScript file gets no type arguments", () => {
    expect(update("expect()", map({ a: 1, b: "" }), { path: "/a.js" })).toBe(
      'expect(new Map([["a", 1], ["b", ""]]))',
    );
  });
});

test("a call of built-ins is replaced, unless a literal got shows it to be what is tested", () => {
  const withGot = (got) => update(`expect("a,b".split(","))?.equal(${got})`, ["a"]);
  expect(withGot('["a"]')).toContain("look swapped");
  expect(withGot("result")).toBe('expect(["a"])?.equal(result)');
});
