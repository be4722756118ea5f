import Decimal from "decimal.js";
import { test } from "vitest";
import { expect, expectFile } from "vitest-autogold";
import { computed, ref, shallowRef } from "vue";
import { input } from "./input.js";

function ring(n) {
  const cell = shallowRef();
  cell.value = { n, cell };
  return cell;
}

test("a ref", () => {
  const got = input((n) => ref(n));
  expect(expect.view("Ref", 1)).equal(got);
  expectFile(got);
});

test("a computed", () => {
  const got = input((n) => computed(() => n));
  expect(expect.view("Ref", 1)).equal(got);
  expectFile(got);
});

test("a dependency's toJSON", () => {
  const got = input((n) => new Decimal(n));
  expect(expect.view("Decimal", "1")).equal(got);
  expectFile(got);
});

test("nested views", () => {
  const got = input((n) => shallowRef({ price: new Decimal(n) }));
  expect(expect.view("Ref", { price: expect.view("Decimal", "1") })).equal(got);
  expectFile(got);
});

test("a cyclic view", () => {
  const got = input((n) => ring(n));
  expect(expect.cyclic((self) => expect.view("Ref", {
    n: 1,
    cell: self,
  }))).equal(got);
  expectFile(got);
});
