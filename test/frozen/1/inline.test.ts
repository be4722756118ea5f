import { test } from "vitest";
import { expect } from "vitest-autogold";
import { value } from "./values.js";

test("every spelling", () => {
  expect([undefined]).equal([value("undefined is a value, not a blank")]);
  expect([null]).equal([value("null is a value, not a blank")]);
  expect([false]).equal([value("false is recorded though falsy")]);
  expect([0]).equal([value("zero is recorded though falsy")]);
  expect([-0]).equal([value("String() drops the sign of -0")]);
  expect([NaN]).equal([value("NaN equals itself")]);
  expect([-Infinity]).equal([value("JSON has no infinity")]);
  expect([[1e+21, -5e-324, 0.30000000000000004]]).equal([value("numbers with exponents")]);
  expect([[0n, -10n]]).equal([value("a bigint is not its number")]);
  expect([Symbol.for("k")]).equal([value("a registered symbol")]);
  expect([Symbol.iterator]).equal([value("a well-known symbol")]);
  expect([Symbol("k")]).equal([value("a unique symbol is not a registered one")]);
  expect([[Symbol(), Symbol("")]]).equal([value("no description is not an empty one")]);
  expect([""]).equal([value("the empty string is recorded")]);
  expect(["0"]).equal([value("a string is not the number it spells")]);
  expect(['say "hi"']).equal([value("quotes that need fewer escapes")]);
  expect([
    `a
b`,
  ]).equal([value("several lines make a template")]);
  expect([
    `a\r
b`,
  ]).equal([value("a template would turn CRLF into LF")]);
  expect(["a\n"]).equal([value("one final newline")]);
  expect(["a\n\n"]).equal([value("two final newlines")]);
  expect([
    ` a
b`,
  ]).equal([value("nothing is dedented")]);
  expect([
    `a\x20
b`,
  ]).equal([value("editors trim a space at a line's end")]);
  expect([
    `\`\${x}\` $ $& */
\\`,
  ]).equal([value("what ends a template or a replacement")]);
  expect(["\x00\x1b\xa0\u200b\u202e\u2028\ufeff"]).equal([value("invisible and direction characters")]);
  expect(["\ud800"]).equal([value("UTF-8 cannot hold a lone surrogate")]);
  expect(["é 日本 👩‍👩‍👧"]).equal([value("other text stays readable")]);
  expect(["\x40vitest-environment none"]).equal([value("Vitest finds pragmas inside strings")]);
  expect(["import.meta.env.A vi.mock('a')"]).equal([value("Vite rewrites some text")]);
  expect([[]]).equal([value("an empty array")]);
  expect([[undefined]]).equal([value("undefined is not a hole")]);
  expect([[,]]).equal([value("a final hole needs its comma")]);
  expect([[1, , 3]]).equal([value("holes among items")]);
  expect([Object.assign([1, , 3], { total: 9 })]).equal([value("an extra property on an array")]);
  expect([
    Object.defineProperties(
      [],
      Object.getOwnPropertyDescriptors({ ["__proto__"]: 1 }),
    ),
  ]).equal([value("assigning __proto__ would change the prototype")]);
  expect([expect.instance("Array", {})]).equal([value("inheriting from Array makes no array")]);
  expect([{}]).equal([value("an empty object")]);
  expect([{ a: undefined }]).equal([value("undefined is not missing")]);
  expect([{ 1: 1, "01": 2, "a-b": 3, "": 4, new: 5 }]).equal([value("keys that are not names")]);
  expect([{ [Symbol.for("k")]: 1 }]).equal([value("symbol keys")]);
  expect([{ [Symbol("k")]: 2, [Symbol("k")]: 1 }]).equal([value("two symbol keys that print alike")]);
  expect([{ ["__proto__"]: { a: 1 } }]).equal([value("parsed JSON with a __proto__ key")]);
  expect([{ __proto__: null }]).equal([value("a null prototype")]);
  expect([expect.instance(null, { ["__proto__"]: 1 })]).equal([value("tsc rejects __proto__ twice in a literal")]);
  expect([expect.instance(null, [1])]).equal([value("an array with a null prototype")]);
  expect([{ constructor: 1, toString: 2 }]).equal([value("keys that shadow Object's methods")]);
  expect([{ a: 1 }]).equal([value("a getter is read")]);
  expect([{ type: "code", code: "1" }]).equal([value("an object that looks like a printed tree")]);
  expect([[{ a: 1 }, { a: 1 }]]).equal([value("sharing is printed twice")]);
  expect([new Date("1970-01-01T00:00:00.001Z")]).equal([value("a date keeps its milliseconds")]);
  expect([new Date(NaN)]).equal([value("an invalid date")]);
  expect([
    Object.assign(new Date("1970-01-01T00:00:00.001Z"), { zone: "UTC" }),
  ]).equal([value("an extra property on a date")]);
  expect([/a\/[/]/g]).equal([value("a pattern with slashes")]);
  expect([Object.assign(/a/g, { lastIndex: 1 })]).equal([value("a pattern that has been used")]);
  expect([new RegExp("\\1")]).equal([value("a pattern that TypeScript rejects as a literal")]);
  expect([new RegExp("\u200b", "u")]).equal([value("a pattern with an invisible character")]);
  expect([new Map()]).equal([value("an empty Map")]);
  expect([new Map([["a", 1], ["b", 2]])]).equal([value("a Map")]);
  expect([new Map([["b", 2], ["a", 1]])]).equal([value("the order of a Map counts")]);
  expect([new Map<unknown, unknown>([[{}, 1], ["b", "x"]])]).equal([value("tsc rejects a plain Map of mixed types")]);
  expect([Object.assign(new Map(), { hits: 1 })]).equal([value("an extra property on a Map")]);
  expect([
    Object.defineProperties(
      new Set(),
      Object.getOwnPropertyDescriptors({ [Symbol.toStringTag]: "x" }),
    ),
  ]).equal([value("a key that cannot be assigned")]);
  expect([new Set([{}, {}, 1])]).equal([value("a Set may hold equal objects")]);
  expect([
    [
      new String("0"),
      new Number(-0),
      new Boolean(false),
      Object(1n),
      Object(Symbol.iterator),
    ],
  ]).equal([value("boxed primitives")]);
  expect([new Uint8Array([97])]).equal([value("bytes")]);
  expect([new Int8Array([97])]).equal([value("the type of a typed array counts")]);
  expect([new Float64Array([-0, NaN])]).equal([value("a view shows only its own part")]);
  expect([new BigInt64Array([-1n])]).equal([value("a typed array of bigints")]);
  expect([Buffer.from("a")]).equal([value("a Buffer of text")]);
  expect([Buffer.from([255, 0])]).equal([value("a Buffer that is not UTF-8")]);
  expect([new Uint8Array([97]).buffer]).equal([value("an ArrayBuffer")]);
  expect([
    expect.instance("SharedArrayBuffer", new Uint8Array([0]).buffer),
  ]).equal([value("a SharedArrayBuffer")]);
  expect([new DataView(new Uint8Array([97]).buffer)]).equal([value("a DataView")]);
  expect([new URL("https://example.com/?a=1")]).equal([value("a URL")]);
  expect([new URLSearchParams([["a", "1"], ["a", "2"]])]).equal([value("a repeated search parameter")]);
  expect([new URLSearchParams([["a", "1,2"]])]).equal([value("one search parameter")]);
  expect([
    new Headers([["set-cookie", "a"], ["set-cookie", "b"]]),
  ]).equal([value("two cookies")]);
  expect([new Headers([["set-cookie", "a, b"]])]).equal([value("one cookie that reads like two")]);
  expect([expect.formData([["a", "1"]])]).equal([value("FormData has no constructor for entries")]);
  expect([
    Object.assign(expect.formData([["a", "1"]]), { id: 1 }),
  ]).equal([value("an extra property on a stand-in")]);
  expect([
    expect.formData([
      ["a", expect.opaque("File", { name: "a.txt", type: "", size: 2 })],
    ]),
  ]).equal([value("a file in a form")]);
  expect([
    [
      {},
      new Map([[1, /a/]]),
      new Date("1970-01-01T00:00:00.000Z"),
      new RangeError("x"),
      new Uint8Array([0]),
    ],
  ]).equal([value("built-ins of another realm")]);
  expect([new Error("x")]).equal([value("an error, without its stack")]);
  expect([new TypeError("x")]).equal([value("the class of an error counts")]);
  expect([new Error("x", { cause: 1 })]).equal([value("a cause")]);
  expect([new Error("x", { cause: undefined })]).equal([value("an undefined cause is not none")]);
  expect([Object.assign(new Error("x"), { code: "E1" })]).equal([value("an error's own field")]);
  expect([
    Object.assign(new Error("x"), { name: "AbortError" }),
  ]).equal([value("a renamed error")]);
  expect([Object.assign(new Error(), { message: 1 })]).equal([value("a message that is no string")]);
  expect([new AggregateError([new Error("a")], "x")]).equal([value("aggregated errors")]);
  expect([new AggregateError([new Error("b")], "x")]).equal([value("another aggregated error")]);
  expect([
    Object.assign(new AggregateError([]), { errors: [,] }),
  ]).equal([value("the constructor would fill a hole")]);
  expect([new DOMException("x", "AbortError")]).equal([value("a DOMException")]);
  expect([expect.instance("LinkError", new Error("x"))]).equal([value("a native error with no kind of its own")]);
  expect([
    expect.instance("HttpError", new Error("x"), { status: 410 }),
  ]).equal([value("a subclass of Error")]);
  expect([expect.instance("User", { name: "Jane" })]).equal([value("an instance")]);
  expect([expect.instance("User", { name: "Joan" })]).equal([value("the same toJSON result")]);
  expect([expect.instance("Admin", { name: "Jane" })]).equal([value("the same fields in another class")]);
  expect([{ name: "Jane" }]).equal([value("the same fields in no class")]);
  expect([
    expect.instance("User", { name: "Jane", "\\#id": 1 }),
  ]).equal([value("a public key that looks private")]);
  expect([expect.instance("Stack", [1])]).equal([value("a subclass of Array")]);
  expect([
    expect.instance("Registry", new Map([[1, 2]]), { label: "main" }),
  ]).equal([value("a subclass of Map")]);
  expect([
    expect.instance("Deadline", new Date("1970-01-01T00:00:00.001Z")),
  ]).equal([value("a subclass of Date")]);
  expect([expect.instance("Money", { "#cents": 5 })]).equal([value("a private field")]);
  expect([expect.instance("Money", { "#cents": 6 })]).equal([value("another private value")]);
  expect([
    [
      expect.instance("Money", { "#cents": -0 }),
      expect.instance("Money", { "#cents": 1n }),
      expect.instance("Money", { "#cents": undefined }),
      expect.instance("Money", { "#cents": null }),
      expect.instance("Money", { "#cents": "\ud800" }),
      expect.instance("Money", { "#cents": Symbol.for("k") }),
    ],
  ]).equal([value("private values that JSON cannot carry")]);
  expect([
    expect.instance("Price", { "#cents": 5, "#cents@2": 1 }),
  ]).equal([value("an inherited private field of the same name")]);
  expect([
    expect.instance("Bus", expect.opaque("EventTarget", { topic: "news" })),
  ]).equal([value("a subclass of a class with hidden state")]);
  expect([expect.cyclic((self) => ({ next: self }))]).equal([value("a cycle")]);
  expect([
    expect.cyclic((self) => ({ next: { next: self } })),
  ]).equal([value("a longer cycle of the same look")]);
  expect([
    expect.cyclic((self) => [expect.cyclic((self2) => [self, self2])]),
  ]).equal([value("two cycles, one inside the other")]);
  expect([expect.cyclic((self) => new Map([[self, self]]))]).equal([value("a Map that is its own key")]);
  expect([expect.cyclic((self) => new Set([1, self]))]).equal([value("a Set that holds itself")]);
  expect([
    expect.cyclic((self) => new Error("x", { cause: self })),
  ]).equal([value("an error that caused itself")]);
  expect([
    expect.cyclic((self) => expect.instance("User", {
      name: "Jane",
      boss: self,
    })),
  ]).equal([value("a cycle through an instance")]);
  expect([expect.fn("round")]).equal([value("a function")]);
  expect([expect.fn("")]).equal([value("an anonymous function")]);
  expect([expect.fn("User")]).equal([value("a class as a value")]);
  expect([
    expect.instance("Button", { onClick: expect.fn("onClick") }),
  ]).equal([value("a function in a class field")]);
  expect([expect.opaque("WeakMap")]).equal([value("a WeakMap")]);
  expect([[expect.opaque("Promise")]]).equal([value("a promise inside a value")]);
  expect([expect.opaque("Generator")]).equal([value("a generator")]);
  expect([expect.opaque("Map Iterator")]).equal([value("an iterator")]);
  expect([expect.opaque("WebAssembly.Memory")]).equal([value("a native object is no empty instance")]);
  expect([expect.opaque("Headers Iterator")]).equal([value("an iterator written in JavaScript")]);
  expect([expect.instance("User", new Map([[1, 2]]))]).equal([value("a Map that hides behind a prototype")]);
  expect([expect.opaque("ReadableStream")]).equal([value("a stream")]);
  expect([
    expect.opaque("AbortSignal", { aborted: true, reason: "late" }),
  ]).equal([value("what can be read of a platform object")]);
  expect([[expect.opaque("global")]]).equal([value("the global object is not unfolded")]);
  expect([expect.opaque("Intl.Collator")]).equal([value("a collator")]);
  expect([expect.opaque("Intl.Locale")]).equal([value("a locale")]);
  expect([expect.opaque("WeakRef")]).equal([value("a weak reference")]);
  expect([
    `if (a) {
\tb(\`\${c}\`);\x20
}
`,
  ]).equal([value("code with tabs")]);
  expect([
    expect.instance("Gone", new Error("No such page", { cause: 1 }), {
      name: "Gone",
      status: 410,
    }),
  ]).equal([value("a named error")]);
  expect([expect.fn("Mock", { calls: [[1, 2]] })]).equal([value("a called mock")]);
  expect([
    expect.element("memo(Row)", { children: expect.element("b", {}) }, "k"),
  ]).equal([value("React elements")]);
  expect([
    expect.instance("Temporal.PlainDate", "2020-01-02"),
  ]).equal([value("a polyfilled date")]);
  expect([new Map<unknown, unknown>([["a", 1], ["b", "x"]])]).equal([value("a mixed Map")]);
});
