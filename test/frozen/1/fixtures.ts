// One value of each kind, and the near misses that snapshot tools confuse. No two rows are equal.
import { runInNewContext } from "node:vm";

export interface Fixture {
  readonly why: string;
  readonly make: () => unknown;
  /** Its spelling when no line is too long. */
  readonly printed: string;
  /** Whether standalone code rebuilds it, as opposed to refusing. */
  readonly isExact: boolean;
}

const exact = (why: string, make: () => unknown, printed: string): Fixture => ({
  why,
  make,
  printed,
  isExact: true,
});
const described = (why: string, make: () => unknown, printed: string): Fixture => ({
  why,
  make,
  printed,
  isExact: false,
});

export class User {
  name: string;
  constructor(name: string) {
    this.name = name;
  }
  toJSON() {
    return "a user";
  }
}
export class Admin extends User {}
export class Stack extends Array<unknown> {}
export class Registry extends Map<unknown, unknown> {
  label = "main";
}
export class Deadline extends Date {}
export class HttpError extends Error {
  status = 410;
}
export const CLASSES = { User, Admin, Stack, Registry, Deadline, HttpError };

class Money {
  #cents: unknown;
  constructor(cents: unknown) {
    this.#cents = cents;
  }
}
class Price extends Money {
  #cents = 1;
  static #count = 0;
  get #euros() {
    return 0;
  }
  #round() {}
}
class Button {
  onClick = () => {};
}
class Bus extends EventTarget {
  topic = "news";
}

function tie<T>(value: T, link: (value: T) => unknown): T {
  link(value);
  return value;
}
const define = <T>(base: T, key: PropertyKey, value: unknown) =>
  Object.defineProperty(base, key, { value, enumerable: true, writable: true, configurable: true });
const form = (value: string | Blob) => tie(new FormData(), (data) => data.append("a", value));
const assign = Object.assign;

// prettier-ignore
export const FIXTURES: readonly Fixture[] = [
  exact("undefined is a value, not a blank", () => undefined, "undefined"),
  exact("null is a value, not a blank", () => null, "null"),
  exact("false is recorded though falsy", () => false, "false"),
  exact("zero is recorded though falsy", () => 0, "0"),
  exact("String() drops the sign of -0", () => -0, "-0"),
  exact("NaN equals itself", () => NaN, "NaN"),
  exact("JSON has no infinity", () => -Infinity, "-Infinity"),
  exact("numbers with exponents", () => [1e21, -5e-324, 0.1 + 0.2], "[1e+21, -5e-324, 0.30000000000000004]"),
  exact("a bigint is not its number", () => [0n, -10n], "[0n, -10n]"),
  exact("a registered symbol", () => Symbol.for("k"), 'Symbol.for("k")'),
  exact("a well-known symbol", () => Symbol.iterator, "Symbol.iterator"),
  described("a unique symbol is not a registered one", () => Symbol("k"), 'Symbol("k")'),
  described("no description is not an empty one", () => [Symbol(), Symbol("")], '[Symbol(), Symbol("")]'),

  exact("the empty string is recorded", () => "", '""'),
  exact("a string is not the number it spells", () => "0", '"0"'),
  exact("quotes that need fewer escapes", () => 'say "hi"', `'say "hi"'`),
  exact("several lines make a template", () => "a\nb", "`a\nb`"),
  exact("a template would turn CRLF into LF", () => "a\r\nb", "`a\\r\nb`"),
  exact("one final newline", () => "a\n", '"a\\n"'),
  exact("two final newlines", () => "a\n\n", '"a\\n\\n"'),
  exact("nothing is dedented", () => " a\nb", "` a\nb`"),
  exact("editors trim a space at a line's end", () => "a \nb", "`a\\x20\nb`"),
  exact("what ends a template or a replacement", () => "`${x}` $ $& */\n\\", "`\\`\\${x}\\` $ $& */\n\\\\`"),
  exact("invisible and direction characters", () => "\0\x1b\xa0\u200b\u202e\u2028\ufeff", '"\\x00\\x1b\\xa0\\u200b\\u202e\\u2028\\ufeff"'),
  exact("UTF-8 cannot hold a lone surrogate", () => "\ud800", '"\\ud800"'),
  exact("other text stays readable", () => "é 日本 👩‍👩‍👧", '"é 日本 👩‍👩‍👧"'),
  exact("Vitest finds pragmas inside strings", () => "@vitest" + "-environment none", '"\\x40vitest-environment none"'),
  exact("Vite rewrites some text", () => "import.meta.env.A vi.mock('a')", `"import.meta.env.A vi.mock('a')"`),

  exact("an empty array", () => [], "[]"),
  exact("undefined is not a hole", () => [undefined], "[undefined]"),
  exact("a final hole needs its comma", () => [,], "[,]"),
  exact("holes among items", () => [1, , 3], "[1, , 3]"),
  exact("an extra property on an array", () => assign([1, , 3], { total: 9 }), "Object.assign([1, , 3], { total: 9 })"),
  exact("assigning __proto__ would change the prototype", () => define([], "__proto__", 1), 'Object.defineProperties([], Object.getOwnPropertyDescriptors({ ["__proto__"]: 1 }))'),
  exact("inheriting from Array makes no array", () => Object.create(Array.prototype), 'expect.instance("Array", {})'),
  exact("an empty object", () => ({}), "{}"),
  exact("undefined is not missing", () => ({ a: undefined }), "{ a: undefined }"),
  exact("keys that are not names", () => ({ 1: 1, "01": 2, "a-b": 3, "": 4, new: 5 }), '{ 1: 1, "01": 2, "a-b": 3, "": 4, new: 5 }'),
  exact("symbol keys", () => ({ [Symbol.for("k")]: 1 }), '{ [Symbol.for("k")]: 1 }'),
  described("two symbol keys that print alike", () => ({ [Symbol("k")]: 2, [Symbol("k")]: 1 }), '{ [Symbol("k")]: 2, [Symbol("k")]: 1 }'),
  exact("parsed JSON with a __proto__ key", () => JSON.parse('{"__proto__":{"a":1}}'), '{ ["__proto__"]: { a: 1 } }'),
  exact("a null prototype", () => Object.create(null), "{ __proto__: null }"),
  exact("tsc rejects __proto__ twice in a literal", () => define(Object.create(null), "__proto__", 1), 'expect.instance(null, { ["__proto__"]: 1 })'),
  exact("an array with a null prototype", () => Object.setPrototypeOf([1], null), "expect.instance(null, [1])"),
  exact("keys that shadow Object's methods", () => ({ constructor: 1, toString: 2 }), "{ constructor: 1, toString: 2 }"),
  exact("a getter is read", () => ({ get a() { return 1; } }), "{ a: 1 }"),
  exact("an object that looks like a printed tree", () => ({ type: "code", code: "1" }), '{ type: "code", code: "1" }'),
  exact("sharing is printed twice", () => Array(2).fill({ a: 1 }), "[{ a: 1 }, { a: 1 }]"),

  exact("a date keeps its milliseconds", () => new Date(1), 'new Date("1970-01-01T00:00:00.001Z")'),
  exact("an invalid date", () => new Date(NaN), "new Date(NaN)"),
  exact("an extra property on a date", () => assign(new Date(1), { zone: "UTC" }), 'Object.assign(new Date("1970-01-01T00:00:00.001Z"), { zone: "UTC" })'),
  exact("a pattern with slashes", () => /a\/[/]/g, "/a\\/[/]/g"),
  exact("a pattern that has been used", () => assign(/a/g, { lastIndex: 1 }), "Object.assign(/a/g, { lastIndex: 1 })"),
  exact("a pattern that TypeScript rejects as a literal", () => new RegExp("\\" + "1"), 'new RegExp("\\\\1")'),
  exact("a pattern with an invisible character", () => new RegExp("\u200b", "u"), 'new RegExp("\\u200b", "u")'),
  exact("an empty Map", () => new Map(), "new Map()"),
  exact("a Map", () => new Map([["a", 1], ["b", 2]]), 'new Map([["a", 1], ["b", 2]])'),
  exact("the order of a Map counts", () => new Map([["b", 2], ["a", 1]]), 'new Map([["b", 2], ["a", 1]])'),
  exact("tsc rejects a plain Map of mixed types", () => new Map<unknown, unknown>([[{}, 1], ["b", "x"]]), 'new Map(Object([[{}, 1], ["b", "x"]]))'),
  exact("an extra property on a Map", () => assign(new Map(), { hits: 1 }), "Object.assign(new Map(), { hits: 1 })"),
  exact("a key that cannot be assigned", () => define(new Set(), Symbol.toStringTag, "x"), 'Object.defineProperties(new Set(), Object.getOwnPropertyDescriptors({ [Symbol.toStringTag]: "x" }))'),
  exact("a Set may hold equal objects", () => new Set([{}, {}, 1]), "new Set([{}, {}, 1])"),
  exact("boxed primitives", () => [Object("0"), Object(-0), Object(false), Object(1n), Object(Symbol.iterator)], '[new String("0"), new Number(-0), new Boolean(false), Object(1n), Object(Symbol.iterator)]'),
  exact("bytes", () => new Uint8Array([97]), "new Uint8Array([97])"),
  exact("the type of a typed array counts", () => new Int8Array([97]), "new Int8Array([97])"),
  exact("a view shows only its own part", () => new Float64Array([1, -0, NaN]).subarray(1), "new Float64Array([-0, NaN])"),
  exact("a typed array of bigints", () => new BigInt64Array([-1n]), "new BigInt64Array([-1n])"),
  exact("a Buffer of text", () => Buffer.from("a"), 'Buffer.from("a")'),
  exact("a Buffer that is not UTF-8", () => Buffer.from([255, 0]), "Buffer.from([255, 0])"),
  exact("an ArrayBuffer", () => new Uint8Array([97]).buffer, "new Uint8Array([97]).buffer"),
  described("a SharedArrayBuffer", () => new SharedArrayBuffer(1), 'expect.instance("SharedArrayBuffer", new Uint8Array([0]).buffer)'),
  exact("a DataView", () => new DataView(new Uint8Array([97]).buffer), "new DataView(new Uint8Array([97]).buffer)"),
  exact("a URL", () => new URL("https://example.com/?a=1"), 'new URL("https://example.com/?a=1")'),
  exact("a repeated search parameter", () => new URLSearchParams("a=1&a=2"), 'new URLSearchParams([["a", "1"], ["a", "2"]])'),
  exact("one search parameter", () => new URLSearchParams("a=1,2"), 'new URLSearchParams([["a", "1,2"]])'),
  exact("two cookies", () => new Headers([["Set-Cookie", "a"], ["Set-Cookie", "b"]]), 'new Headers([["set-cookie", "a"], ["set-cookie", "b"]])'),
  exact("one cookie that reads like two", () => new Headers([["Set-Cookie", "a, b"]]), 'new Headers([["set-cookie", "a, b"]])'),
  exact("FormData has no constructor for entries", () => form("1"), 'expect.formData([["a", "1"]])'),
  exact("an extra property on a stand-in", () => assign(form("1"), { id: 1 }), 'Object.assign(expect.formData([["a", "1"]]), { id: 1 })'),
  described("a file in a form", () => form(new File(["hi"], "a.txt")), 'expect.formData([["a", expect.opaque("File", { name: "a.txt", type: "", size: 2 })]])'),
  exact("built-ins of another realm", () => runInNewContext("[{}, new Map([[1, /a/]]), new Date(0), new RangeError('x'), new Uint8Array(1)]"), '[{}, new Map([[1, /a/]]), new Date("1970-01-01T00:00:00.000Z"), new RangeError("x"), new Uint8Array([0])]'),

  exact("an error, without its stack", () => new Error("x"), 'new Error("x")'),
  exact("the class of an error counts", () => new TypeError("x"), 'new TypeError("x")'),
  exact("a cause", () => new Error("x", { cause: 1 }), 'new Error("x", { cause: 1 })'),
  exact("an undefined cause is not none", () => new Error("x", { cause: undefined }), 'new Error("x", { cause: undefined })'),
  exact("an error's own field", () => assign(new Error("x"), { code: "E1" }), 'Object.assign(new Error("x"), { code: "E1" })'),
  exact("a renamed error", () => assign(new Error("x"), { name: "AbortError" }), 'Object.assign(new Error("x"), { name: "AbortError" })'),
  exact("a message that is no string", () => assign(new Error(), { message: 1 }), "Object.assign(new Error(), { message: 1 })"),
  exact("aggregated errors", () => new AggregateError([new Error("a")], "x"), 'new AggregateError([new Error("a")], "x")'),
  exact("another aggregated error", () => new AggregateError([new Error("b")], "x"), 'new AggregateError([new Error("b")], "x")'),
  exact("the constructor would fill a hole", () => assign(new AggregateError([]), { errors: [,] }), "Object.assign(new AggregateError([]), { errors: [,] })"),
  exact("a DOMException", () => new DOMException("x", "AbortError"), 'new DOMException("x", "AbortError")'),
  described("a native error with no kind of its own", () => new WebAssembly.LinkError("x"), 'expect.instance("LinkError", new Error("x"))'),
  exact("a subclass of Error", () => new HttpError("x"), 'expect.instance("HttpError", new Error("x"), { status: 410 })'),

  exact("an instance", () => new User("Jane"), 'expect.instance("User", { name: "Jane" })'),
  exact("the same toJSON result", () => new User("Joan"), 'expect.instance("User", { name: "Joan" })'),
  exact("the same fields in another class", () => new Admin("Jane"), 'expect.instance("Admin", { name: "Jane" })'),
  exact("the same fields in no class", () => ({ name: "Jane" }), '{ name: "Jane" }'),
  exact("a public key that looks private", () => assign(new User("Jane"), { "#id": 1 }), 'expect.instance("User", { name: "Jane", "\\\\#id": 1 })'),
  exact("a subclass of Array", () => Stack.of(1), 'expect.instance("Stack", [1])'),
  exact("a subclass of Map", () => new Registry([[1, 2]]), 'expect.instance("Registry", new Map([[1, 2]]), { label: "main" })'),
  exact("a subclass of Date", () => new Deadline(1), 'expect.instance("Deadline", new Date("1970-01-01T00:00:00.001Z"))'),
  described("a private field", () => new Money(5), 'expect.instance("Money", { "#cents": 5 })'),
  described("another private value", () => new Money(6), 'expect.instance("Money", { "#cents": 6 })'),
  described("private values that JSON cannot carry", () => [-0, 1n, undefined, null, "\ud800", Symbol.for("k")].map((cents) => new Money(cents)), `[${["-0", "1n", "undefined", "null", '"\\ud800"', 'Symbol.for("k")'].map((cents) => `expect.instance("Money", { "#cents": ${cents} })`).join(", ")}]`),
  described("an inherited private field of the same name", () => new Price(5), 'expect.instance("Price", { "#cents": 5, "#cents@2": 1 })'),
  described("a subclass of a class with hidden state", () => new Bus(), 'expect.instance("Bus", expect.opaque("EventTarget", { topic: "news" }))'),

  exact("a cycle", () => tie({ next: {} }, (a) => (a.next = a)), "expect.cyclic((self) => ({ next: self }))"),
  exact("a longer cycle of the same look", () => tie({ next: { next: {} } }, (a) => (a.next.next = a)), "expect.cyclic((self) => ({ next: { next: self } }))"),
  exact("two cycles, one inside the other", () => tie([[]] as unknown[][], (a) => a[0].push(a, a[0])), "expect.cyclic((self) => [expect.cyclic((self2) => [self, self2])])"),
  exact("a Map that is its own key", () => tie(new Map(), (map) => map.set(map, map)), "expect.cyclic((self) => new Map([[self, self]]))"),
  exact("a Set that holds itself", () => tie(new Set(), (set) => set.add(1).add(set)), "expect.cyclic((self) => new Set([1, self]))"),
  exact("an error that caused itself", () => tie(new Error("x", { cause: 0 }), (error) => (error.cause = error)), 'expect.cyclic((self) => new Error("x", { cause: self }))'),
  exact("a cycle through an instance", () => tie(new User("Jane"), (user) => assign(user, { boss: user })), 'expect.cyclic((self) => expect.instance("User", { name: "Jane", boss: self }))'),

  described("a function", () => Math.round, 'expect.fn("round")'),
  described("an anonymous function", () => () => {}, 'expect.fn("")'),
  described("a class as a value", () => User, 'expect.fn("User")'),
  described("a function in a class field", () => new Button(), 'expect.instance("Button", { onClick: expect.fn("onClick") })'),
  described("a WeakMap", () => new WeakMap(), 'expect.opaque("WeakMap")'),
  described("a promise inside a value", () => [Promise.resolve(1)], '[expect.opaque("Promise")]'),
  described("a generator", () => (function* () {})(), 'expect.opaque("Generator")'),
  described("an iterator", () => new Map().keys(), 'expect.opaque("Map Iterator")'),
  described("a native object is no empty instance", () => new WebAssembly.Memory({ initial: 0 }), 'expect.opaque("WebAssembly.Memory")'),
  described("an iterator written in JavaScript", () => new Headers().keys(), 'expect.opaque("Headers Iterator")'),
  exact("a Map that hides behind a prototype", () => Object.setPrototypeOf(new Map([[1, 2]]), User.prototype), 'expect.instance("User", new Map([[1, 2]]))'),
  described("a stream", () => new ReadableStream(), 'expect.opaque("ReadableStream")'),
  described("what can be read of a platform object", () => AbortSignal.abort("late"), 'expect.opaque("AbortSignal", { aborted: true, reason: "late" })'),
  described("the global object is not unfolded", () => [globalThis], '[expect.opaque("global")]'),
];
