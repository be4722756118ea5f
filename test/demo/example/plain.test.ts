import { expect, test } from "vitest";
import { parseOrder } from "./cart.js";

test("lists the items", () => {
  const items = [...parseOrder("2 tea, 1 jam").keys()];
  expect(items).toHaveLength(1);
  expect(items).toEqual(["tea"]); // in the order given
});
