import { describe, test } from "vitest";
import { expectFile, ignore, ordered, raw, scrub } from "vitest-autogold";
import { changedInputs } from "./input.js";
import { ALL, value } from "./values.js";

test("every spelling", () => expectFile(Object.fromEntries(ALL.map((why) => [why, value(why)]))));

describe("names", () => {
  const titles = ["GET /users/:id", "twice", "twice", "a + b", "a * b", "Case", "case", "CON", "", "é日本", "x".repeat(90)];
  test.each(titles)("%s", (title) => expectFile(title));
  test("second", () => [1, 2].forEach((n) => expectFile(n)));
});

test("settings", () => {
  expectFile(1, { name: "a name" });
  expectFile(raw("<p>text</p>\n"), { ext: "html" });
  expectFile(raw(new Uint8Array([0, 255])), { ext: "bin" });
  expectFile(2, { dir: "elsewhere" });
  expectFile(3, { dir: "elsewhere", name: "shared" });
});

test("rules", () => {
  const got = { z: Math.random(), a: `${Date.now()}ms`, "7ms": 1 };
  changedInputs.set(got, [{ ...got, a: "7s" }, { ...got, "7ms": 2 }, { z: got.z, "7ms": 1, a: got.a }]);
  expectFile(got, ignore("z"), scrub(/\d+ms/, "<time>"), ordered());
});
