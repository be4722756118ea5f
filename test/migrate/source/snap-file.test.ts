import { expect, test } from "vitest";
import { withoutEntries } from "../../../src/migrate/source/snap-file.js";

const snap = (...entries: [key: string, value: string][]) =>
  `// Vitest Snapshot v1\r\n${entries.map(([key, value]) => `\r\nexports[\`${key}\`] = \`${value}\`;\r\n`).join("")}`;

test("later entries of the same test planned down, and nothing else changes", () => {
  const lookalike = "\r\nexports[\\`a 1\\`] = \\`x\\`;";
  const before = snap(["a 1", "one"], ["a 10", lookalike], ["a > hint 2", "h"], ["\\`b\\` 2", "b"]);
  expect(withoutEntries(before, new Set(["a 1"]), new Set(["a 1", "a 2", "`b` 1"]))).toBe(
    snap(["a 8", lookalike], ["a > hint 2", "h"], ["\\`b\\` 1", "b"]),
  );
});

test("an obsolete entry under an inline snapshot's number goes only if it is in the way", () => {
  const inline = new Set(["a 1", "b 1"]);
  expect(
    withoutEntries(snap(["a 1", "old"], ["a 2", "x"], ["b 1", "old"]), new Set(), inline),
  ).toBe(snap(["a 1", "x"], ["b 1", "old"]));
});

test("a file with no entry left is to be removed", () => {
  expect(withoutEntries(snap(["a 1", "x"]), new Set(["a 1"]), new Set(["a 1"]))).toBeUndefined();
});
