import { posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  fileOfServedUrl,
  relativeWithoutNode,
  resolveWithoutNode,
} from "../../src/platform/paths.js";
import { runs } from "../seeded.js";

const path = fc
  .array(fc.constantFrom("a", "b", "a.b", ".", "..", "", "é"), { maxLength: 6 })
  .map((names) => names.join("/"));

test("paths are computed as node:path does", () => {
  fc.assert(
    fc.property(path, path, (from, to) => {
      const [start, end] = [posix.resolve("/", from), posix.resolve("/", from, to)];
      expect(resolveWithoutNode(start, to)).toBe(end);
      expect(relativeWithoutNode(start, end)).toBe(posix.relative(start, end));
    }),
    runs(500),
  );
});

test.each([
  ["C:/app", "..\\x\\y", "C:/x/y"],
  ["C:/app", "D:\\x", "D:/x"],
  ["C:\\app", "../../..", "C:/"],
])("a drive is kept: %s and %s", (from, to, want) => {
  expect(resolveWithoutNode(from, to)).toBe(want);
});

test.each([
  ["under the root, with a query", "http://localhost:1/src/a.ts?t=1", "/app/src/a.ts"],
  ["by its whole path", "http://localhost:1/app/src/a.ts?import", "/app/src/a.ts"],
  ["outside the root", "http://localhost:1/@fs/lib/a%20b.ts", "/lib/a b.ts"],
  ["on a drive", "http://localhost:1/@fs/C:/lib/a.ts", "C:/lib/a.ts"],
  ["of Vitest's", "http://localhost:1/__vitest__/a.js", "/node_modules/vitest/__vitest__/a.js"],
  ["with no address", "", ""],
])("the file of a page's script %s", (_, url, want) => {
  expect(fileOfServedUrl(url, "/app")).toBe(want);
});
