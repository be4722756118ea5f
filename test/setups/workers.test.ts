import { expect } from "vitest";
import { source, test, text, type Project } from "../e2e/project.js";
import { recipe, withHeavyPackages } from "./setup.js";

const [config] = recipe("Cloudflare Workers");

function inWorkerd(app: Project, flags: string[] = []) {
  return withHeavyPackages(app).write({
    "vitest.config.js": config,
    "wrangler.jsonc": JSON.stringify({
      name: "app",
      main: "worker.js",
      compatibility_date: "2026-03-01",
      compatibility_flags: flags,
    }),
    "worker.js": 'export default { fetch: () => Response.json({ hello: "world" }) };\n',
  });
}

test("fails, updates, passes and cleans", async ({ project }) => {
  const app = inWorkerd(
    project({
      "a.test.ts": source`
        import { exports } from "cloudflare:workers";
        import { vi } from "vitest";
        import { raw } from "vitest-autogold";
        class Price { cents = 5; toJSON() { return "0.05"; } }
        test("inline", async () => {
          const response = await exports.default.fetch("https://example.com/");
          expect().equal(response.headers);
          expect({ hello: "you" /* kept */ }).equal(await response.json());
          expect().equal(new Price());
          expect().equal(new URL("https://example.com/a"));
        });
        test("goldens", async () => {
          expectFile({ text: "é" });
          expectFile(raw(new Uint8Array([0, 255])), { ext: "bin" });
          expectFile(raw("<p>"), { file: "./out/" + "é".repeat(100) + "/" + "x".repeat(200) + ".html" });
          await vi.waitFor(() => expectFile(1, { dir: "common", name: "one" }), 100);
        });
      `,
      "testdata/a.test.ts/gone.golden": "1\n",
    }),
  );
  expect(await app.fail()).toContain("want: a.test.ts:9");

  const output = await app.settle("vitest run --update -- --clean");
  expect(output, "we ask for no module that workerd lacks").not.toMatch(/referrer=&/);
  expect(output).toContain("round 2");
  expect(app.read("a.test.ts")).toContain('new Headers([["content-type", "application/json"]])');
  expect(app.read("a.test.ts")).toContain('expect({ hello: "world" /* kept */ })');
  expect(app.read("a.test.ts")).toContain('expect(expect.instance("Price", { cents: 5 }))');
  expect(app.read("a.test.ts")).toContain('expect(new URL("https://example.com/a"))');
  expect(app.list()).toEqual(["a.test.ts/goldens.golden", "a.test.ts/goldens@2.golden.bin"]);
  expect([app.list("out").length, app.read("common/one.golden")]).toEqual([1, "1\n"]);
  await app.pass();

  app.write({ "testdata/a.test.ts/goldens.golden": '{ text: "e" }\n' });
  expect(await app.fail()).toContain('-   text: "e"');
});

test("what workerd cannot do is refused with a remedy", async ({ project }) => {
  const app = inWorkerd(
    project({
      "a.test.js": source`
        import { files } from "vitest-autogold";
        class Box { #held = 1; }
        test("private", () => expectFile(new Box()));
        test("files", () => files("."));
        test("climbs out", () => expectFile(1, { file: "../outside.txt" }));
        test("works", () => expectFile(1));
      `,
    }),
    ["new_module_registry"],
  );
  // As one project of several, with our plugin only at the root.
  app.edit(
    "vitest.config.js",
    /plugins: .*\]/,
    `plugins: [autogold()], test: { projects: [{ plugins: [${/cloudflareTest\(.*\}\)/.exec(config)[0]}] }] }`,
  );
  const output = await app.fail("vitest run --update");
  expect(output).toMatch(/#private fields that cannot be read.*publicOnly/);
  expect(output).toMatch(/files\(\) cannot read.*Node project/);
  expect(output).toContain("lies outside Vitest's root");
  expect(app.list()).toEqual(["a.test.js/works.golden"]);
});

test("reads contents as Node does", async ({ project }) => {
  const app = inWorkerd(project()).copy("../e2e/contents-suite.js", import.meta.url);
  app.write({ "a.test.js": 'import "./contents-suite.js";\n' });
  expect(await app.pass()).toContain("3 passed");
});

test("migrates", async ({ project }) => {
  const app = inWorkerd(
    project({
      "a.test.ts": text`
        import { expect, test } from "vitest";
        test("t", async () => {
          expect([]).toMatchInlineSnapshot(\`[]\`);
          expect([new Date(0)]).toMatchSnapshot();
          await expect("<p>").toMatchFileSnapshot("./p.html");
        });
      `,
    }),
  );
  app.edit("vitest.config.js", /import \{ autogold.*\n/, "");
  app.edit("vitest.config.js", /\s*autogold\(\),?/, "");
  await app.pass("vitest run --update");
  expect(await app.pass("autogold migrate")).toContain("no Vitest snapshot is left");
  expect(app.read("a.test.ts")).toContain("expect([]).equal([])");
  expect(app.read("testdata/a.test.ts/t.golden")).toBe('[new Date("1970-01-01T00:00:00.000Z")]\n');
  await app.pass();
});
