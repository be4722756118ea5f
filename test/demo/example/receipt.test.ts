import { test } from "vitest";
import { expect } from "vitest-autogold";
import { receipt } from "./cart.js";

test("gives a receipt", () => {
  expect().equal(receipt("2 tea"));
});
