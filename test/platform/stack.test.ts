import { expect, test, vi } from "vitest";
import { framesOf, noteCaller, parseFrame, positionOf } from "../../src/platform/stack.js";

test.each([
  ["bare", "    at /app/a.ts:1:2", "/app/a.ts"],
  ["named", "    at check (/app/a.ts:1:2)", "/app/a.ts"],
  ["awaiting", "    at async /app/a.ts:1:2", "/app/a.ts"],
  ["a URL", "    at f (file:///app/a%20b.ts:1:2)", "/app/a b.ts"],
  ["on Windows", "    at f (C:\\app\\a.ts:1:2)", "C:/app/a.ts"],
  ["with brackets in the path", "    at f (/app/(group)/a.ts:1:2)", "/app/(group)/a.ts"],
  ["with a path for a name", "    at GET (/users) (/app/a.ts:1:2)", "/app/a.ts"],
])("reads a frame: %s", (_, line, file) => {
  expect(parseFrame(line)).toEqual({ file, line: 1, column: 2 });
});

test.each(["    at Array.map (<anonymous>)", "    at f (node:fs:1:2)", "Error: /app/a.ts"])(
  "finds no place in %s",
  (line) => expect(parseFrame(line)).toBeUndefined(),
);

const note = (depth?: number) => noteCaller(note, depth);

test("a position is the caller's, in the source", ({ task }) => {
  const [first, second] = [positionOf(note()), positionOf(note())];
  expect(first.file).toBe(task.file.filepath);
  expect([second.line - first.line, second.column - first.column]).toEqual([0, 20]);
});

test("a function of the language is named", () => {
  const [frames] = [0].map(() => framesOf(note(2)));
  expect(frames.map(({ builtIn }) => builtIn)).toEqual([undefined, "Array.map"]);
});

test("what a test has set on Error is neither used nor changed", ({ onTestFinished }) => {
  const { prepareStackTrace, stackTraceLimit } = Error;
  onTestFinished(() => void Object.assign(Error, { prepareStackTrace, stackTraceLimit }));
  const formatter = vi.fn();
  Object.assign(Error, { prepareStackTrace: formatter, stackTraceLimit: 0 });
  expect(positionOf(note())?.file).toMatch(/stack\.test\.ts$/);
  expect(formatter).not.toHaveBeenCalled();
  expect([Error.prepareStackTrace, Error.stackTraceLimit]).toEqual([formatter, 0]);
});
