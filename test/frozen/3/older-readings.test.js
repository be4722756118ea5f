import { test } from "vitest";
import { expect, expectFile, numbered, raw, scrub, serializer } from "vitest-autogold";
import { input } from "./input.js";

class Ref {
  constructor(value) {
    this.value = value;
  }
}

test("scrubs in the order of their patterns", () => {
  const rules = [scrub(/job-\w\d/, "<job>"), scrub(/\d+/, "N"), numbered(/#\d+/)];
  const got = "job-k7 #12 in 8ms";
  expect(["job-kN <id 1> in Nms"]).equal([got], rules);
  expectFile([got], rules);
});

test("raw text that was scrubbed in that order", () => {
  expectFile(raw("job-k7 in 8ms"), scrub(/job-\w\d/, "<job>"), scrub(/\d+/, "N"));
});

test("what a serializer unwraps, as text", () => {
  const rule = serializer({ test: (value) => value instanceof Ref, print: ({ value }, print) => print(value) });
  const got = [(n) => n, String, (n) => [n]].map((make) => input((n) => new Ref(make(n))));
  expect([
    "1",
    "1",
    expect.text`
      [
        1,
      ]
    `,
  ]).equal(got, rule);
  expectFile(got, rule);
});
