import { expect, test } from "vitest";
import { ensureFitsInline } from "../../../src/core/format/inline-depth.js";
import { capture } from "../../../src/core/value/capture.js";
import { User } from "../value/fixtures.js";

function attempt(wrap: (inner: unknown) => unknown) {
  let value: unknown = new Date(0);
  for (let i = 0; i < 500; i++) value = wrap(value);
  return () => ensureFitsInline({ type: "change", path: "", got: capture(value) });
}

test("500 instances fit in a test file, but 500 Maps take too many brackets", () => {
  expect(attempt((a) => Object.assign(new User(""), { a }))).not.toThrow();
  expect(attempt((a) => new Map([["a", a]]))).toThrow("Store it with expectFile()");
});
