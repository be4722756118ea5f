import { test } from "vitest";
import { expect, expectFile } from "vitest-autogold";
import { changedInputs } from "./input.js";

const [A, B] = ["3f2b8c1e-9d4a-4c6b-8e2f-1a5b7c9d0e3f", "7a1c3e5b-2d4f-4a6c-9b8d-0e2f4a6c8b1d"];

const VALUES = {
  id: A,
  link: `/users/${A}/friends/${B}`,
  tookMs: 12,
  tags: ["b", "c", "a"],
};
changedInputs.set(VALUES, [
  { ...VALUES, id: B },
  { ...VALUES, link: `/users/${A}/friends/${A}` },
  { ...VALUES, tookMs: "12" },
  { ...VALUES, tags: ["b", "c", "c"] },
]);

test("placeholders", () => {
  expect({
    id: expect.some("uuid", 1),
    link: `/users/${expect.some("uuid", 1)}/friends/${expect.some("uuid", 2)}`,
    tookMs: expect.any(Number),
    tags: expect.anyOrder(["a", "b", "c"]),
  }).equal(VALUES);
  expectFile(VALUES);
});
