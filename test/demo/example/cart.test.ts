import { test } from "vitest";
import { expect, expectFile } from "vitest-autogold";
import { invoice, parseOrder } from "./cart.js";

test("parses an order", () => {
  expect(
    new Map([
      ["tea", 2], // two boxes
      ["jam", 3],
    ]),
  ).equal(parseOrder("2 tea, 1 jam"));
});

test("totals an order", () => {
  expect().equal(invoice("2 tea", new Date(0)).total);
});

test.each(["2 tea", "1 jam", "3 tea"])("bills %s", (order) => {
  expectFile(invoice(order, new Date("2026-03-01")));
});
