import fc from "fast-check";
import { expect, test } from "vitest";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { ReadError } from "../../../src/core/format/scanner.js";
import { capture } from "../../../src/core/value/capture.js";
import { runs } from "../../seeded.js";
import { FIXTURES } from "../value/fixtures.js";

function attempt(text: string): { value?: unknown; error?: ReadError } {
  try {
    return { value: readValue(text) };
  } catch (error) {
    if (error instanceof ReadError) return { error };
    throw error;
  }
}

test("what a formatter or a person may add is read", () => {
  const text =
    "// note\n({ 'a': 0x10, /* b */ b: [.5, 1_000,], c: expect.cyclic(me => [me],), });\n";
  expect(goldenText(capture(readValue(text)))).toBe(
    "{ a: 16, b: [0.5, 1000], c: expect.cyclic((self) => [self]) }\n",
  );
});

test.each([
  ["", 1, "found the end of the file"],
  ["[\n<<<<<<< HEAD\n]", 2, "merge conflict marker"],
  ["[\n1,\n", 2, "found the end of the file"],
  ['[\n"a\n]', 2, "never ends"],
  ["{\na: 1,\na: 2 }", 3, "a key is there twice"],
  ["1\n2", 2, "expected the end of the file"],
  ['new Date("soon")', 1, "expected a date"],
  ["new Map([1])", 1, "expected [key, value] pairs"],
  ["/(/", 1, "cannot be built"],
  ["expect.cyclic((self) => self)", 1, "not `self` alone"],
  ["Object.assign([], { length: 4000000000 })", 1, "5 million nodes"],
  ["[".repeat(100_000), 1, "nested too deeply"],
  ["[".repeat(600) + "]".repeat(600), 1, "nested more than 500 levels"],
  ['Object.assign(new Error(), { ["__proto__"]: new Map() })', 1, "cannot be read"],
  ['expect.instance("Temporal.Instant", 1)', 1, "expected an object"],
  // None of these may run.
  ["(globalThis.ran = true)", 1, "globalThis.ran is not among the names"],
  ["`${(globalThis.ran = true)}`", 1, "and no other"],
  ['Object.constructor("globalThis.ran = true")()', 1, "is not among the names"],
  ["{ get a() { globalThis.ran = true } }", 1, 'expected ":"'],
  ["{ __proto__: { a: 1 } }", 1, 'expected "null"'],
])("case %# is refused with its line", (text, line, problem) => {
  expect(attempt(text).error).toMatchObject({ line, message: expect.stringContaining(problem) });
  expect(globalThis).not.toHaveProperty("ran");
});

test("a damaged golden is refused with a line, or is a value that can be printed", () => {
  const goldens = FIXTURES.map(({ make }) => goldenText(capture(make())));
  const tokens = (text: string) => text.match(/"(?:[^"\\]|\\.)*"|(?:new )?[\w.]+|[^]/g) ?? [];
  const piece = fc.oneof(
    fc.constant(""),
    fc.constantFrom(...new Set(goldens.flatMap(tokens))),
    fc.constantFrom(...goldens, "expect.ignored()"),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), piece), { minLength: 1, maxLength: 2 });
  const builtIns = () => [Object, Array, Map, Error].map((type) => Reflect.ownKeys(type.prototype));
  const before = builtIns();
  fc.assert(
    fc.property(fc.constantFrom(...goldens), edits, (golden, changes) => {
      const parts = tokens(golden);
      for (const [at, count, added] of changes) parts.splice(at % (parts.length + 1), count, added);
      const text = parts.join("");
      const { value, error } = attempt(text);
      if (error) return error.line >= 1 && error.line <= text.split("\n").length;
      const printed = goldenText(capture(value));
      return goldenText(capture(readValue(printed))) === printed;
    }),
    runs(8000),
  );
  expect(builtIns()).toEqual(before);
});
