import { expect, test } from "vitest";
import { leftLines } from "../../src/migrate/report.js";

test("what is left takes one line for each file and reason", () => {
  const left = (name, message, lines) =>
    lines.map((line) => ({ file: `${process.cwd()}/${name}`, line, message }));
  const many = Array.from({ length: 200 }, (_, i) => i + 1);
  expect(
    leftLines([
      ...left("a.js", "One.", many),
      ...left("a.js", "Two.", [300]),
      ...left("b.js", "One.", [4, 9]),
    ]),
  ).toEqual([
    "  a.js:1, 2, 3, 4, 5 and 195 more",
    "  b.js:4, 9",
    "    One.",
    "  a.js:300",
    "    Two.",
  ]);
});
