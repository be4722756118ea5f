import { test, vi } from "vitest";
import { expectFile } from "vitest-autogold";
import { input } from "./input.js";

function called(n) {
  const mock = vi.fn(() => n).mockName("load");
  mock("a");
  return mock;
}

test("a mock", () => {
  expectFile(input(called));
});
