import fc from "fast-check";
import { test } from "vitest";
import { toJson } from "../../src/platform/json.js";
import { runs } from "../seeded.js";

test("our JSON is the language's", () => {
  const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const data = fc.oneof(fc.string({ unit }), fc.string({ unit: "binary-ascii" }), fc.jsonValue());
  fc.assert(
    fc.property(data, (value) => toJson(value) === JSON.stringify(value)),
    runs(500),
  );
});
