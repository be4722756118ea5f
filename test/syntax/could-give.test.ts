import { expect, test } from "vitest";
import { capture } from "../../src/core/value/capture.js";
import { couldGive } from "../../src/syntax/could-give.js";
import { parse } from "../../src/syntax/typescript.js";
import { spellsNewValue } from "../../src/syntax/verify-edit.js";

const expressionOf = (code) => parse("/a.ts", `(${code})`).statements[0].expression;

// why, the code, the value, the lenient answer, the strict answer
test.for([
  ["the same literal", '{ a: [1, "x", null] } as const', { a: [1, "x", null] }, true, true],
  ["another primitive", "{ a: [1] }", { a: [2] }, false, false],
  ["another type", '"1"', 1, false, false],
  ["another length", "[1]", [1, 2], false, false],
  ["an array for an object", "[]", {}, false, false],
  ["code, which may give anything", "{ a: make() }", { a: [1] }, true, true],
  ["a key that the value lacks", "{ a: make() }", {}, false, false],
  ["a key that the literal lacks", "{ a: 1 }", { a: 1, b: 2 }, true, false],
  ["a key written twice", "{ a: 1, a: 2 }", { a: 2 }, true, true],
  ["a spread, which may override", "{ a: 1, ...rest }", { a: 2 }, true, true],
  ["a spread, which cannot override what follows", "{ ...rest, a: 1 }", { a: 2 }, false, false],
  ["a spread of any length", "[1, ...rest]", [1, 2, 3], true, true],
  ["a hole for a value", "[,]", [1], true, false],
  ["a constructor that merges", "new Set([1, 1])", new Set([1]), true, false],
])("%s", ([, code, value, lenient, strict]) => {
  const answers = ["lenient", "strict"].map((how) =>
    couldGive(expressionOf(code), capture(value), how),
  );
  expect(answers).toEqual([lenient, strict]);
});

// why, the old text, its value, the new text, the new value, whether the edit is accepted
test.for([
  ["a right edit", "[1]", [1], "[/* c */ ,]", [,], true],
  ["a lost hole", "[1]", [1], "[/* c */ ]", [,], false],
  ["a lost key", "{}", {}, "{ a: 1 }", { a: 1, b: 2 }, false],
  [
    "a lost item inside a call",
    "new Set([1])",
    new Set([1]),
    "new Set([1])",
    new Set([1, 2]),
    false,
  ],
  [
    "old text that was loose already",
    "[new Set([1, 1]), 1]",
    [new Set([1]), 1],
    "[new Set([1, 1]), 2]",
    [new Set([1]), 2],
    true,
  ],
])("the check before a write: %s", ([, old, want, text, got, isAccepted]) => {
  const difference = { type: "change", path: "", want: capture(want), got: capture(got) };
  expect(spellsNewValue("/a.ts", expressionOf(old), text, difference)).toBe(isAccepted);
});
