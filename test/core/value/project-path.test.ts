import { posix, win32 } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { holdsRespelledRoot, projectPath } from "../../../src/core/value/project-path.js";
import { capture } from "../../../src/core/value/capture.js";
import { runs } from "../../seeded.js";

const [LINUX, WINDOWS] = ["/home/jo/app", "C:\\Users\\Jo\\app"];
const stored = (value, root) => goldenText(capture(value), root).trimEnd();

describe.each([
  ["Linux", LINUX, posix],
  ["Windows", WINDOWS, win32],
])("on %s", (_, root, { join }) => {
  test.each(["src/a.ts", "./src//a.ts", "../b", "src/", "./", ".", "", "../../../../.."])(
    "expect.path(%j) is what path.join gives",
    (path) => expect(projectPath(root, path)).toBe(join(root, path)),
  );

  const at = (path) => join(root, path);
  test.each([
    ["a path alone", at("src/a.ts"), 'expect.path("src/a.ts")'],
    ["the root alone", root, "expect.root"],
    ["a final separator", [at("./"), at("a/")], '[expect.path("./"), expect.path("a/")]'],
    ["a key", { [at("a/b")]: 1 }, '{ [expect.path("a/b")]: 1 }'],
    ["a stack frame", `at f (${at("a/b.ts")}:3:1)`, '`at f (${expect.path("a/b.ts")}:3:1)`'],
    ["a sentence's end", `See ${at("a/b")}.`, '`See ${expect.path("a/b")}.`'],
    ["other slashes after it", `${at("a.ts")} and/or b`, '`${expect.path("a.ts")} and/or b`'],
    ["two paths", `${at("a")} ${at("b")}`, '`${expect.path("a")} ${expect.path("b")}`'],
    ["spaces, alone", at("my docs/a b.md"), 'expect.path("my docs/a b.md")'],
    ["spaces, in quotes", `open '${at("my docs/a")}'`, "`open '${expect.path(\"my docs/a\")}'`"],
    ["words after a folder", `${at("dist")} is empty`, '`${expect.path("dist")} is empty`'],
    ["a route", at("(shop)/[id]/+page.ts"), 'expect.path("(shop)/[id]/+page.ts")'],
    ["a colour code", `${at("a/b")}\x1b[0m`, '`${expect.path("a/b")}\\x1b[0m`'],
    ["a block", `a\n${at("b/c")}`, 'expect.text`\n  a\n  ${expect.path("b/c")}\n`'],
  ])("%s", (_, value, text) => {
    expect(stored(value, root)).toBe(text);
    expect(readValue(text, root)).toEqual(value);
  });

  test("any text around the root comes back as it was", () => {
    const pieces = [root, root, ..."//\\\\ .'\"`()[]:!\n", "..", "a", "b.ts", "${", "é", "😀"];
    const texts = fc.array(fc.constantFrom(...pieces), { size: "medium" });
    fc.assert(
      fc.property(texts, (parts) => {
        const text = parts.join("");
        expect(readValue(stored(text, root), root)).toBe(text);
      }),
      runs(1000),
    );
  });
});

test("expect.root with a slash after it keeps its meaning on Windows", () => {
  expect(readValue("`${expect.root}/a.ts`", WINDOWS)).toBe(`${WINDOWS}/a.ts`);
  expect(stored(`${WINDOWS}/a.ts`, WINDOWS)).toBe("`${expect.root}/a.ts`");
});

test.each(["/src/a.ts", "C:/a.ts", "src\\a.ts", undefined])("expect.path(%j) is refused", (path) =>
  expect(() => projectPath(LINUX, path)).toThrow("takes a path from the project's root"),
);

test.each([
  ["an id of Vite's", "C:/Users/Jo/app/a.ts", WINDOWS, true],
  ["JSON text", JSON.stringify(`${WINDOWS}\\a.ts`), WINDOWS, true],
  ["a path as Windows spells it", `${WINDOWS}\\a.ts`, WINDOWS, false],
  ["a path on Linux", `${LINUX}/a.ts`, LINUX, false],
])("the warning of a root with other separators, for %s", (_, text, root, warns) => {
  expect(holdsRespelledRoot(text, root)).toBe(warns);
});

test("the root is found next to a colour code", () => {
  expect(stored(`\x1b[2m${LINUX}/a.ts\x1b[22m`, LINUX)).toBe(
    '`\\x1b[2m${expect.path("a.ts")}\\x1b[22m`',
  );
});
