// Which edited files the project's real Prettier is let loose on.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { keepPrettierClean } from "../../../src/main/update/format.js";

const [BLANK, FILLED, FORMATTED] = ["check();\n", "check({a:1});\n", "check({ a: 1 });\n"];

/** Fills the blank that follows `opening`, in a project with this config of Prettier's. */
function fill(opening, config = {}, files = {}) {
  const root = fs.mkdtempSync(join(tmpdir(), "autogold-"));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  fs.mkdirSync(join(root, "node_modules"));
  fs.symlinkSync(resolve("node_modules/prettier"), join(root, "node_modules/prettier"), "junction");
  for (const [name, text] of Object.entries({ ".prettierrc": JSON.stringify(config), ...files }))
    fs.writeFileSync(join(root, name), text);
  return keepPrettierClean(join(root, "a.test.ts"), opening + BLANK, opening + FILLED, [root]);
}

/** Indented lines, among which the search for a file's first statements finds no place to stop. */
const LONG_BODY = "  step();\n".repeat(200);

test.each([
  ["nothing", ""],
  ["imports", 'import a from "a";\n\nimport b from "b";\n'],
  ["a long template", `const text = \`\n${"word\n".repeat(400)}\`;\n`],
  ["a long comment", `/*\n${"word\n".repeat(400)}*/\n`],
  ["a decorator", `@sealed\nclass A {\n${LONG_BODY}}\n`],
  ["an else on its own line", `if (a) b();\n// Why not.\nelse {\n${LONG_BODY}}\n`],
  ["a statement that Prettier is told to ignore", `// prettier-ignore\nif  (a) {\n${LONG_BODY}}\n`],
])("a clean file that opens with %s is formatted", async (_, opening) => {
  expect(await fill(opening)).toBe(opening + FORMATTED);
});

test.each([
  ["at its start", "import a from 'a'\n"],
  ["far from its start", `function f() {\n${LONG_BODY}}\nlet a  = 1;\n`],
])("a file that is unclean %s is left as we edited it", async (_, opening) => {
  expect(await fill(opening)).toBe(opening + FILLED);
});

test("a plugin that drops unused imports does not make a clean file seem unclean", async () => {
  const plugin = `import { parsers as all } from "prettier/plugins/typescript";
    const preprocess = (text) => (text.includes("check(") ? text : "");
    export const parsers = { typescript: { ...all.typescript, preprocess } };`;
  const opening = 'import { check } from "./check";\n';
  expect(await fill(opening, { plugins: ["./plugin.mjs"] }, { "plugin.mjs": plugin })).toBe(
    opening + FORMATTED,
  );
});
