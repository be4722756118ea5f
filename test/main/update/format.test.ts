// Which edited files the project's real Prettier is let loose on, and what no formatter may do.
// Biome and oxfmt are in test/setups/formatters.test.ts.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { decodeSource, rewriteSource } from "../../../src/main/update/source-file.js";
import { alignBlocks } from "../../../src/syntax/align-blocks.js";
import { findDamage } from "../../../src/syntax/verify-edit.js";

// A thread's entry exists only in the bundle.
vi.mock("../../../src/main/update/thread.js", async (original) => {
  const { startThread } = await original();
  return { startThread: () => startThread(resolve("dist/prettier-thread.js")) };
});

const [BLANK, FILLED, FORMATTED] = ["check();\n", "check({a:1});\n", "check({ a: 1 });\n"];

/** Fills the blank that follows `opening`, in a project with Prettier. Gives the file, and then any warning. */
async function fill(opening, files = {}, { name = "a.test.ts", format = undefined } = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "autogold-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries({ ...files, [name]: opening + BLANK })) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), text);
  }
  fs.mkdirSync(join(root, "node_modules"));
  fs.symlinkSync(resolve("node_modules/prettier"), join(root, "node_modules/prettier"), "junction");
  const file = join(root, name);
  const how = { root, format, editor: { findDamage, alignBlocks } };
  const source = decodeSource(file, fs.readFileSync(file));
  const warning = await rewriteSource(source, opening + FILLED, how);
  return fs.readFileSync(file, "utf8") + (warning ?? "");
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

/** The files of a package whose own plugin of Prettier's does this to each text. */
const withPlugin = (name, preprocess) => ({
  "pkg/package.json": JSON.stringify({ prettier: { plugins: [name] } }),
  [`pkg/node_modules/${name}/package.json`]: '{ "exports": { "import": "./plugin.mjs" } }',
  [`pkg/node_modules/${name}/plugin.mjs`]: `import { parsers as all } from "prettier/plugins/typescript";
    export const parsers = { typescript: { ...all.typescript, preprocess: ${preprocess} } };`,
});
const IN_PACKAGE = { name: "pkg/test/a.test.ts" };

test("a package's plugin that drops unused imports does not make a clean file seem unclean", async () => {
  const files = withPlugin("drops", '(text) => (text.includes("check(") ? text : "")');
  const opening = 'import { check } from "./check";\n';
  expect(await fill(opening, files, IN_PACKAGE)).toBe(opening + FORMATTED);
});

test.each([
  [{ ".prettierignore": "pkg/test" }, FILLED],
  [{ "pkg/.prettierignore": "test" }, FILLED],
  [{ ".gitignore": "*.test.ts" }, FILLED],
  // The package is checked by itself.
  [{ ".prettierignore": "pkg", "pkg/.prettierignore": "dist" }, FORMATTED],
])("the nearest ignore file counts: %j", async (files, result) => {
  expect(await fill("", files, IN_PACKAGE)).toBe(result);
});

test("a formatter that hangs is stopped, and later files do not wait for it", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "Date"] });
  onTestFinished(() => vi.useRealTimers());
  const format = vi.fn(() => new Promise(() => {}));
  const files = withPlugin("spins", "() => { for (;;); }");
  for (const options of [{ format }, IN_PACKAGE]) {
    const filling = fill("", files, options);
    await vi.advanceTimersByTimeAsync(30_000);
    expect(await filling).toMatch(
      /^check\(\{a:1\}\);\nUpdated, but not .* no answer in 30 seconds$/,
    );
    expect(await fill("", files, options)).toContain("no answer");
  }
  expect(format).toHaveBeenCalledOnce();
  await vi.advanceTimersByTimeAsync(30_000);
  expect(await fill("")).toBe(FORMATTED);
});

const damage = (before, after) => findDamage("/a.tsx", before, after, { keepsValues: true });

test.each([
  ["f({'a': 'b', \"1\": 0XAB, c: 1.50, d: 0XFn})", 'f({ a: "b", 1: 0xab, c: 1.5, d: 0xfn });'],
  ["f(/a/ig, new A, (1), x => x, [1,])", "f(/a/gi, new A(), 1, (x) => x, [1]);"],
  ['import b from "b"; import a from "a";', 'import a from "a"; import b from "b";'],
  ["f(expect.text`\n  a ${g('x')}\n`)", 'f(\n  expect.text`\n    a ${g("x")}\n  `,\n);'],
  ["<p>a <b /></p>", '<p>\n  a{" "}\n  <b />\n</p>;'],
])("a formatter may turn %j into %j", (before, after) => {
  expect(damage(before, after)).toBeUndefined();
});

test.each([
  ["const a = /* HTML */ `<br>`", "const a = /* HTML */ `<br />`"],
  ["f(html`\n  a\n`)", "f(html`\n    a\n  `)"],
  ["f(expect.text`\n  a\n  b\n`)", "f(expect.text`\n  a\n    b\n`)"],
  ["f([1, , 2])", "f([1, 2, ,])"],
  ["f([[1], 2])", "f([[1, 2]])"],
  ["f(-0)", "f(0)"],
  ["f(620)", "f(62)"],
  ['f("1")', "f(1)"],
  ["f(true)", "f(false)"],
  ["f(60 * 60)", "f(60 + 60)"],
  ["f(/a/i)", "f(/a/)"],
])("no formatter may turn %j into %j", (before, after) => {
  expect(damage(before, after)).toBe("changes a value");
});
