import { join } from "node:path";
import { test } from "vitest";
import { expect, expectFile, ignore } from "vitest-autogold";
import { changedInputs, input } from "./input.js";

const file = (n) => join(import.meta.dirname, "src", `${n}.ts`);

test("a path alone", () => {
  const got = input((n) => file(n));
  expect(expect.path("src/1.ts")).equal(got);
  expectFile(got);
});

test("a path in a key", () => {
  const got = input((n) => ({ [file(n)]: true }));
  expect({ [expect.path("src/1.ts")]: true }).equal(got);
  expectFile(got);
});

test("a path in a template", () => {
  const got = input((n) => `Cannot read ${file(n)}:3`);
  expect(`Cannot read ${expect.path("src/1.ts")}:3`).equal(got);
  expectFile(got);
});

test("a path in a block", () => {
  const got = input((n) => `at ${file(1)}\nat ${file(n)}`);
  expect(expect.text`
    at ${expect.path("src/1.ts")}
    at ${expect.path("src/1.ts")}
  `).equal(got);
  expectFile(got);
});

test("JSON", () => {
  const got = { name: "Jane", id: Math.random(), tags: ["a", 1.5, null], empty: {} };
  changedInputs.set(got, [{ ...got, name: "Joe" }, { ...got, tags: ["a", 1.5] }, { ...got, empty: [] }]);
  expectFile(got, { ext: "json" }, ignore("id"));
});
