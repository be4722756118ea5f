import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import * as compare from "../../src/entries/compare.js";
import * as main from "../../src/entries/index.js";
import * as plugin from "../../src/entries/plugin.js";
import { test } from "./project.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

const EXAMPLES = PAGES.flatMap((page) => {
  const blocks = [...read(page).matchAll(/^(`{3,})(\w*) ?([\w-]*)\n([^]*?)^\1$/gm)];
  return blocks.flatMap(([, , language, role, code], i) =>
    language === "ts"
      ? [{ name: `${page.replace(/\W/g, "-")}-${i}.test.ts`, role, code, next: blocks[i + 1]?.[4] }]
      : [],
  );
});
const filesOf = (examples) => Object.fromEntries(examples.map(({ name, code }) => [name, code]));

test("the examples run, and an update does to them what the docs say", async ({ project }) => {
  const examples = EXAMPLES.filter(({ role }) => role !== "fails" && role !== "fix");
  expect(examples.length).toBeGreaterThan(15);
  const app = project(filesOf(examples)).install("jsdom", "happy-dom", "react", "decimal.js");
  // Some examples are plain modules, which assert as they load.
  await app.pass("vitest run --passWithNoTests --pool=vmThreads --update");
  for (const { name, role, code, next } of examples) {
    expect(app.read(name), name).toBe(role === "before" ? next : code);
  }
});

test("the README's side-by-side is what each would write", async ({ project }) => {
  const { name, code } = EXAMPLES.find(({ role }) => role === "side-by-side");
  const blank = code
    .replace(/Snapshot\(`[^]*`\)/, "Snapshot()")
    .replace(/expect\(\[\n[^]*\]\)\.equal/, "expect().equal");
  expect(blank).not.toMatch(/Money \{\},|expect\.error/);
  const app = project({ [name]: blank });
  await app.pass("vitest run --update");
  expect(app.read(name)).toBe(code);
});

test("autogold fix does to its example what the docs say", async ({ project }) => {
  const { name, code, next } = EXAMPLES.find(({ role }) => role === "fix");
  const app = project({ [name]: code });
  await app.pass("autogold fix --yes");
  expect(app.read(name)).toBe(next);
});

test("the reports in the docs are real", async ({ project }) => {
  const examples = EXAMPLES.filter(({ role }) => role === "fails");
  expect(examples).not.toEqual([]);
  const output = await project(filesOf(examples)).fail();
  for (const { next } of examples) expect(output).toContain(next);
});

test("the examples pass tsc --strict", async ({ project }) => {
  expect(await project(filesOf(EXAMPLES)).install("decimal.js").typeErrors()).toBe("");
});

test("every link between pages leads somewhere", () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .trim()
      .replaceAll(" ", "-");
  for (const page of PAGES) {
    for (const [link, path, anchor] of read(page).matchAll(
      /\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g,
    )) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(join(ROOT, target)), `${page}: ${link}`).toBe(true);
      if (anchor)
        expect(
          read(target)
            .match(/^#+ .*/gm)
            .map(slug),
          `${page}: ${link}`,
        ).toContain(anchor);
    }
  }
});

test("the API page names every export", () => {
  const page = read("docs/api.md");
  const names = Object.keys({ ...main, ...compare, ...plugin, ...main.expect });
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});
