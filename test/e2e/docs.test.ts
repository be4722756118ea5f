// Runs the manual's examples. The word after a block's language gives its role:
//   (none)        passes as it is, and an update leaves it alone
//   before        an update turns it into the next block, whose role is "after"
//   filled        is what an update writes into its typed blank
//   fix, migrate  that command turns it into the next block
//   fails         fails, and prints the next block
//   side-by-side  is what an update writes into its blanks, with our assertion and with Vitest's
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import * as compare from "../../src/entries/compare.js";
import * as main from "../../src/entries/index.js";
import * as plugin from "../../src/entries/plugin.js";
import { blocksOf, PAGES, read, ROOT } from "./doc-pages.js";
import { IMPORTS, source, test, text } from "./project.js";

/** Whether tutorial.test.ts, test/browser/docs.test.ts or a test in test/setups runs this block. */
function runsElsewhere({ page, heading }) {
  if (page === "docs/tutorial.md" || page === "docs/browser.md") return true;
  const setups = readdirSync(join(ROOT, "test/setups")).filter((name) => name.endsWith(".test.ts"));
  return setups.some((name) => read(`test/setups/${name}`).includes(`recipe("${heading}")`));
}

const SCRIPTS = PAGES.flatMap(blocksOf)
  .map((block, i, blocks) => ({
    ...block,
    name: `${block.page.replace(/\W/g, "-")}-${block.line}.test.${block.language}`,
    next: blocks[i + 1]?.code,
  }))
  .filter((block) => /^[jt]s$/.test(block.language) && !runsElsewhere(block));

const isConfig = ({ code }) => code.includes("export default defineConfig(");
const EXAMPLES = SCRIPTS.filter((block) => !isConfig(block)).map((example) =>
  // A fragment leaves its imports out.
  /^import /m.test(example.code) ? example : { ...example, code: IMPORTS + example.code },
);

const withRole = (...roles: string[]) => EXAMPLES.filter(({ role }) => roles.includes(role));
const filesOf = (examples) => Object.fromEntries(examples.map(({ name, code }) => [name, code]));

/** What the examples read or import. */
const THEIR_FILES = {
  "cases/a.md": "# a\n",
  "dist/index.js": "1;\n",
  "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }',
  "app.js": text`
    const users = [];
    export const db = { query: async () => users };
    export async function* streamWords() {
      yield* ["Hel", "lo"];
    }
    async function* events() {
      for await (const word of streamWords()) yield Buffer.from(\`data: \${word}\n\n\`);
    }
    export const app = {
      async request(path, { body } = {}) {
        if (path === "/events") return new Response(events(), { headers: { "content-type": "text/event-stream" } });
        const id = crypto.randomUUID();
        users.push({ id, ...JSON.parse(body), created: new Date() });
        return Response.json({ id }, { status: 201 });
      },
    };
  `,
  "cli.js": text`
    import { writeFileSync } from "node:fs";
    writeFileSync(process.argv[2] + "/index.html", "<h1>Hi</h1>");
    console.log("\x1b[32mbuilt\x1b[39m %s in \x1b[1m%dms\x1b[22m", process.argv[2], performance.now());
  `,
  "users.js": text`
    export function loadUser(id) {
      if (id === 0) throw new Error("No such user");
      return { id, roles: new Set(["admin"]) };
    }
    export const renderProfile = (id) => \`<h1>User \${id}</h1>\n\`;
  `,
};

test("every example has a role that is tested", () => {
  expect(new Set(EXAMPLES.map(({ role }) => role))).toEqual(
    new Set([
      "",
      "before",
      "after",
      "filled",
      "fix",
      "migrate",
      "migrated",
      "fails",
      "side-by-side",
    ]),
  );
});

test("the examples run, and an update does to them what the docs say", async ({ project }) => {
  const examples = withRole("", "before", "after", "filled", "side-by-side");
  const app = project({ ...THEIR_FILES, ...filesOf(examples) });
  app.install("jsdom", "happy-dom", "react", "decimal.js");
  for (const { name } of withRole("side-by-side")) {
    app.edit(name, /Snapshot\(`[^]*`\)/, "Snapshot()");
    app.edit(name, /expect\(\[\n[^]*\]\)\.equal/, "expect().equal");
  }
  for (const { name } of withRole("filled"))
    app.edit(name, /(?<=expect<\w+>\().*(?=\)\.equal)/, "");
  // Some examples are plain modules, which assert as they load.
  await app.pass("vitest run --passWithNoTests --pool=vmThreads --update");
  for (const { name, role, code, next } of examples) {
    expect(app.read(name), name).toBe(role === "before" ? next : code);
  }
  expect(app.read("cases/a.html")).toBe("# A\n");
});

test("each config makes an update work", async ({ project }) => {
  const configs = SCRIPTS.filter(isConfig).map(({ code }) => code.replace(/^\/\/.*\n/, ""));
  expect(configs).not.toEqual([]);
  for (const config of new Set(configs)) {
    const app = project({
      "vitest.config.js": config,
      "a.test.ts": source`test("t", () => expectFile(1));`,
    });
    await app.install("jsdom").pass("vitest run --update");
    expect(app.list(), config).not.toEqual([]);
  }
});

test("autogold fix does to its example what the docs say", async ({ project }) => {
  const app = project(filesOf(withRole("fix")));
  await app.pass("autogold fix --yes");
  for (const { name, next } of withRole("fix")) expect(app.read(name), name).toBe(next);
});

test("autogold migrate does to its example what the docs say", async ({ project }) => {
  const app = project({ ...THEIR_FILES, ...filesOf(withRole("migrate")) });
  await app.pass("vitest run --update");
  await app.pass("autogold migrate");
  for (const { name, next } of withRole("migrate")) expect(app.read(name), name).toBe(next);
});

test("the reports in the docs are real", async ({ project }) => {
  const output = await project(filesOf(withRole("fails"))).fail();
  for (const { name, next } of withRole("fails")) expect(output, name).toContain(next);
});

test("the examples pass tsc --strict", async ({ project }) => {
  const tutorial = blocksOf("docs/tutorial.md")
    .filter(({ role, details }) => role === "write" && details[0] !== "vitest.config.ts")
    .map(({ details, code }) => ({ name: details[0], code }));
  const examples = [...EXAMPLES, ...tutorial];
  expect(await project(filesOf(examples)).install("decimal.js").typeErrors()).toBe("");
});

test("every link leads somewhere, and the README links to every page", () => {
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
      expect.soft(existsSync(join(ROOT, target)), `${page}: ${link}`).toBe(true);
      if (!anchor) continue;
      const headings = read(target).match(/^#+ .*/gm);
      expect.soft(headings.map(slug), `${page}: ${link}`).toContain(anchor);
    }
  }
  expect(PAGES.filter((page) => !read("README.md").includes(`](${page})`))).toEqual(["README.md"]);
});

test("the troubleshooting page quotes only messages that are in the source", () => {
  const code = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => read(`src/${path}`).replace(/^\s*(?:\/\/|\/?\*).*/gm, ""));
  const quotes = read("docs/troubleshooting.md").match(/(?<=\*\*").*?(?="\*\*)/g);
  expect(quotes.length).toBeGreaterThan(20);
  const isInOneFile = (quote: string) =>
    code.some((file) => quote.split("…").every((part) => file.includes(part)));
  expect(quotes.filter((quote) => !isInOneFile(quote))).toEqual([]);
});

test("the API page names every export", () => {
  const page = read("docs/api.md");
  const addedToExpect = Object.keys(main.expect).filter((name) => !(name in expect));
  const names = [...Object.keys({ ...main, ...compare, ...plugin }), ...addedToExpect];
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});
