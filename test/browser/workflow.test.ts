import { expect } from "vitest";
import { source, test, text } from "../e2e/project.js";
import { hasTerminal, inTerminal } from "../e2e/terminal.js";
import { browser, inBrowser, PAGE_MODULE } from "./browser.js";

test("fails, updates, passes and cleans", async ({ project }) => {
  const app = inBrowser(
    project({
      "setup.js": 'import { configure, ignore } from "vitest-autogold";\nconfigure(ignore("id"));',
      "helper é.ts":
        'import { expect as want } from "vitest-autogold";\ntype N = number;\nexport const one = want(0 as N);\n',
      "a.test.ts": source`
      import { vi } from "vitest";
      import { page } from "${PAGE_MODULE}";
      import { raw } from "vitest-autogold";
      import { one } from "./helper é.js";
      interface Unused { a: 1 }
      test("inline", async () => {
        document.body.innerHTML = "<button>Save</button>";
        await expect.element(page.getByRole("button")).toBeVisible();
        expect({ id: 1, list: [1, 3] /* kept */ }).equal({ id: Math.random(), list: [1, 2, 3] });
        expect().equal(page.getByRole("button").element());
        expect(expect.element("b")).equal({ $$typeof: Symbol.for("react.element"), type: "b", props: {} });
        one.equal(1);
      });
      test("waits", async () => {
        let state = "loading";
        setTimeout(() => (state = "done"), 30);
        await vi.waitFor(() => expect("done").equal(state));
      });
      test("goldens", () => {
        expectFile({ id: Math.random(), at: expect.root + "/a" });
        expectFile(raw(new Uint8Array([0, 255])), { ext: "bin" });
        for (const name of ["x"]) expectFile(raw("<p>"), { file: \`./out/\${name}.html\` });
        expectFile(1, { dir: "common", name: "one" });
      });
    `,
      "testdata/a.test.ts/gone.golden": "1\n",
    }),
    `{ setupFiles: "./setup.js", browser: ${browser()} }`,
  );
  const failed = await app.fail();
  expect(failed).toContain("+     2,  // list[1]");
  expect(failed).toContain("want: a.test.ts:11");
  expect(failed).toMatch(/❯ a.test.ts:11:/);

  await app.settle("vitest run --update -- --clean");
  expect(app.read("a.test.ts")).toContain("expect({ id: 1, list: [1, 2, 3] /* kept */ })");
  expect(app.read("a.test.ts")).toContain('expect(expect.markup("<button>Save</button>"))');
  expect(app.read("a.test.ts")).toContain('expect("done")');
  expect(app.read("helper é.ts")).toContain("want(1 as N)");
  expect(app.list()).toEqual(["a.test.ts/goldens.golden", "a.test.ts/goldens@2.golden.bin"]);
  expect(app.read("testdata/a.test.ts/goldens.golden")).toBe(
    '{ at: expect.path("a"), id: expect.ignored() }\n',
  );
  expect([app.read("out/x.html"), app.read("common/one.golden")]).toEqual(["<p>", "1\n"]);

  app.remove("out/x.html").write({ "common/one.golden": "2\n" });
  await app.fail("vitest run -- --update=new");
  expect([app.read("out/x.html"), app.read("common/one.golden")]).toEqual(["<p>", "2\n"]);
});

test("what a page cannot do is refused with a remedy", async ({ project }) => {
  const app = inBrowser(
    project({
      "a.test.js": source`
      import { files } from "vitest-autogold";
      const tick = () => new Promise((resolve) => setTimeout(resolve, 20));
      class Box { #held = 1; }
      test("private", () => expectFile(new Box()));
      test("proxy", () => expect({}).equal(new Proxy({}, { get: () => 1 })));
      test("files", () => files("."));
      describe.concurrent("together", () => {
        test("unnamed", async () => { await 0; expectFile(1); });
        test("named", async () => { await tick(); expectFile(1, { name: "n" }); expect().equal(2); });
      });
    `,
    }),
  );
  const output = await app.fail("vitest run --update");
  for (const remedy of [
    /browser does not show them.*publicOnly/,
    /is a proxy that lists no keys/,
    /files\(\) cannot read.*Node project/,
    /concurrent tests.*name its golden/,
  ])
    expect(output).toMatch(remedy);
  expect(app.list()).toEqual(["a.test.js/@n.golden"]);
  expect(app.read("a.test.js")).toContain("expect(2).equal(2)");
});

test("instances and Node projects that share a site agree or conflict", async ({ project }) => {
  const app = inBrowser(
    project({
      "a.test.js": source`
        test("t", () => {
          expect().equal([1]);
          expectFile([2]);
          expect().equal(typeof document);
        });
      `,
    }),
    `{ projects: [{ test: { name: "node" } }, { test: { name: "web", browser: ${browser("one", "two")} } }] }`,
  );
  expect(await app.fail("vitest run --update")).toMatch(/Conflict[^]*\[node\]/);
  expect(app.read("a.test.js")).toMatch(/expect\(\[1\]\).equal[^]*expect\(\).equal\(typeof/);
  expect(app.read("testdata/a.test.js/t.golden")).toBe("[2]\n");
});

test("migrates", async ({ project }) => {
  const app = inBrowser(
    project({
      "a.test.ts": text`
      import { expect, test } from "vitest";
      import { page } from "${PAGE_MODULE}";
      test("t", async () => {
        document.body.innerHTML = "<b>Hi</b>";
        await expect.element(page.getByText("Hi")).toBeVisible();
        expect(document.body.firstChild).toMatchInlineSnapshot();
        expect(() => BigInt(0.5)).toThrowErrorMatchingSnapshot();
        await expect("<p>").toMatchFileSnapshot("./p.html");
        expect.addSnapshotSerializer({ test: (v) => v instanceof Set, print: (v, print) => "set " + print([...v]) });
        expect(new Set()).toMatchInlineSnapshot();
      });
    `,
    }),
    undefined,
    "",
  );
  app.edit("vitest.config.js", /import \{ autogold.*\n/, "");
  await app.pass("vitest run --update");
  expect(await app.pass("autogold migrate")).toContain("no Vitest snapshot is left");
  expect(app.read("a.test.ts")).toContain('expect(expect.markup("<b>Hi</b>")).equal(');
  expect(app.read("a.test.ts")).toContain('expect("set []").equal(new Set())');
  expect(app.read("testdata/a.test.ts/t.golden")).toContain("new RangeError(");
});

test.runIf(hasTerminal)("review and watch mode", async ({ project }) => {
  const app = inBrowser(
    project({ "a.test.js": source`test("t", () => { expect(0).equal(1); expectFile(2); });` }),
  );
  await inTerminal(app, "vitest run -- --review", async (terminal) => {
    for (const key of ["a", "r"]) {
      await terminal.waitFor("q quit");
      terminal.press(key);
    }
    expect(await terminal.exited).toBe(1);
  });
  expect(app.read("a.test.js")).toContain("expect(1).equal(1)");
  await inTerminal(app, "vitest", async (terminal) => {
    expect(await terminal.waitFor("Watching for file changes")).toContain("no golden file yet");
    terminal.press("u");
    expect(await terminal.waitFor("Waiting for file changes")).toContain("1 golden created");
    app.write({ "testdata/a.test.js/t.golden": "3\n" });
    await terminal.waitFor("- 3\n+ 2");
  });
});
