// Each command, with the real Biome, oxfmt and ESLint. Prettier is in test/main/update/format.test.ts.
import { expect } from "vitest";
import { config, IMPORTS, test, text } from "../e2e/project.js";
import { recipe, withHeavyPackages } from "./setup.js";

const STEPS = "Array.from({ length: 40 }, (_, i) => i * 3)";
const BLANKS = `${IMPORTS.replace("describe, ", "")}
test("t", () => {
  expect().equal({ steps: ${STEPS}, mark: "✔ ⚠" });
  expect().equal(Object.assign(new Error("one\\ntwo"), { code: "E_LONG", detail: "a rather long detail" }));
  expectFile({ tags: ["red", "blue"] }, { ext: ".json" });
});
`;
const PLAIN = text`
  import { expect, test } from "vitest";

  test("stale", () => {
    expect({ steps: ${STEPS} }).toEqual({});
  });
  test("old", () => {
    expect({ steps: ${STEPS} }).toMatchInlineSnapshot();
  });
`;

const BIOME = "node_modules/@biomejs/biome/bin/biome";
const OXFMT = "node_modules/oxfmt/bin/oxfmt";

async function tool(app, ...args) {
  const { code, output } = await app.node(args);
  expect(code, output).toBe(0);
}

test.for([
  {
    name: "Biome",
    settings: { "biome.json": '{ "files": { "includes": ["**", "!ignored"] } }' },
    write: [BIOME, "check", "--linter-enabled=false", "--write"],
    check: [BIOME, "check", "--linter-enabled=false"],
  },
  {
    name: "oxfmt",
    settings: { ".oxfmtrc.json": '{ "singleQuote": true, "ignorePatterns": ["ignored"] }' },
    write: [OXFMT],
    check: [OXFMT, "--check"],
  },
])("what is clean under $name stays so", async ({ settings, write, check }, { project }) => {
  const app = withHeavyPackages(project({ ...settings, "a.test.ts": BLANKS, "b.test.ts": PLAIN }));
  await app.pass("vitest run b.test -t old --update");
  await tool(app, ...write);
  await app.pass("autogold fix b.test --yes");
  await tool(app, ...check);
  await app.pass("autogold migrate b.test");
  await tool(app, ...check);

  const clean = app.read("a.test.ts");
  const raw = `${clean}test("raw", () => expectFile(raw('{"a":1}'), { ext: ".json" }));\n`;
  app.write({
    "ignored/a.test.ts": clean,
    "untidy.test.ts": `import { raw } from "vitest-autogold"\n${raw}`,
  });
  expect(await app.settle()).not.toContain("warning");
  await tool(app, ...check, "a.test.ts", "testdata/a.test.ts");
  expect(app.read("a.test.ts")).toMatch(/\[\s+0, 3,[^]*mark: .✔ ⚠.,\n/);
  expect(app.read("ignored/a.test.ts")).not.toBe(app.read("a.test.ts"));
  expect(app.read("untidy.test.ts")).toContain('"vitest-autogold"\n');
  expect(app.read("testdata/untidy.test.ts/raw.golden.json")).toBe('{"a":1}');
});

test("of several formatters, the nearest config counts, unless it turns formatting off", async ({
  project,
}) => {
  const folders = {
    biome: { "biome.json": '{ "javascript": { "formatter": { "lineWidth": 40 } } }' },
    lints: { "biome.json": '{ "formatter": { "enabled": false } }' },
    broken: { "biome.json": "{ oops" },
  };
  const app = withHeavyPackages(project({ ".oxfmtrc.json": '{ "printWidth": 50 }' }));
  app.write({ "vitest.config.js": config() });
  for (const [folder, files] of Object.entries(folders)) {
    for (const [name, content] of Object.entries({ ...files, "a.test.ts": BLANKS }))
      app.write({ [`${folder}/${name}`]: content });
  }
  const inBiome = async (...args) =>
    (await app.node([app.path(BIOME), "format", "a.test.ts", ...args], app.path("biome"))).code;
  await inBiome("--write");
  await tool(app, OXFMT, "lints/a.test.ts");
  const output = await app.pass("vitest run --update");
  expect(await inBiome()).toBe(0);
  await tool(app, OXFMT, "--check", "lints/a.test.ts", "testdata");
  expect(output.match(/warning about .*\n.*failed/g)).toEqual([
    "warning about broken/a.test.ts\n  Updated, but not formatted, because Biome failed",
  ]);
  await app.pass();
});

test("the recipe keeps ESLint's stylistic rules, for every command", async ({ project }) => {
  const [vitestConfig] = recipe("Formatting with ESLint");
  const app = withHeavyPackages(project({ "a.test.js": BLANKS, "b.test.js": PLAIN })).write({
    "vitest.config.js": vitestConfig,
    "eslint.config.js": text`
      import stylistic from "@stylistic/eslint-plugin";
      export default [stylistic.configs.customize({ indent: 4, commaDangle: "never" })];
    `,
  });
  const lint = (...args) => tool(app, "node_modules/eslint/bin/eslint.js", ...args);
  await app.pass("vitest run b.test -t old --update");
  await lint("--fix");
  for (const command of ["vitest run a.test --update", "autogold fix --yes", "autogold migrate"]) {
    expect(await app.pass(command)).not.toContain("warning");
    await lint();
  }
  expect(app.read("b.test.js")).not.toContain("Snapshot");
  await app.pass();
});
