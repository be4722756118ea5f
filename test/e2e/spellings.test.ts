// The spellings that read well, values that vary, and goldens at a path, in real runs.
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { expect } from "vitest";
import { config, source, test, text } from "./project.js";

test("text, markup, errors and the root are written to be read, and pass elsewhere", async ({
  project,
}) => {
  const app = project({
    "vitest.config.js": config('{ environment: "jsdom" }'),
    "value.js": text`
      class HttpError extends Error { name = "HttpError"; status = 410; }
      const button = document.createElement("button");
      button.textContent = "Close ";
      button.setAttribute("aria-label", "Close the dialog and discard the draft");
      button.className = process.env.CLASS ?? "button button-quiet";
      export const got = {
        code: "if (a) {\n\tb('</script>');\n}\n",
        button,
        error: new HttpError("Gone"),
        [import.meta.dirname + "/a.ts"]: import.meta.dirname,
      };
    `,
    "a.test.ts": source`
      import { got } from "./value.js";
      test("t", () => {
        expect().equal(got);
        expectFile(got);
      });
    `,
  }).install("jsdom");
  expect(await app.pass("vitest run --update")).not.toContain("warning");
  expect(app.read("testdata/a.test.ts/t.golden")).toBe(text`
    {
      [\`\${expect.root}/a.ts\`]: expect.root,
      button: expect.markup\`
        <button
          aria-label="Close the dialog and discard the draft"
          class="button button-quiet"
        >
          "Close "
        </button>
      \`,
      code: expect.text\`
        if (a) {
        ${"\t"}b('</script>');
        }

      \`,
      error: expect.error("HttpError", "Gone", { status: 410 }),
    }
  `);
  const written = app.read("a.test.ts");
  expect(written).toContain("    code: expect.text`\n      if (a) {\n");

  const moved = project().install("jsdom");
  for (const name of ["vitest.config.js", "value.js", "a.test.ts", "testdata"])
    cpSync(app.path(name), moved.path(name), { recursive: true });
  await moved.pass();
  moved.env = { CLASS: "button button-loud" };
  expect(await moved.fail()).toMatch(
    /- +class="button button-quiet"\n\+ +class="button button-loud"/,
  );
  await moved.pass("vitest run --update");
  expect(moved.read("a.test.ts")).toBe(written.replace("quiet", "loud"));
});

test("scrubs reach keys and markup, and what will vary gets a warning", async ({ project }) => {
  const app = project({
    "vitest.config.js": config('{ environment: "jsdom" }'),
    "a.test.js": source`
      import { randomUUID } from "node:crypto";
      import { numbered, raw } from "vitest-autogold";
      test("t", () => {
        const [a, b] = [randomUUID(), randomUUID()];
        const label = Object.assign(document.createElement("label"), { htmlFor: b, textContent: "id" });
        expectFile({ label, users: { [a]: "Ann", [b]: "Bo" }, owner: a }, numbered("uuid"));
        expectFile(raw([a, b, a].join()), numbered("uuid", "user"));
      });
    `,
  }).install("jsdom");
  await app.settle();
  expect(app.read("testdata/a.test.js/t.golden")).toBe(text`
    {
      label: expect.markup('<label for="<id 1>">id</label>'),
      owner: "<id 2>",
      users: { "<id 1>": "Bo", "<id 2>": "Ann" },
    }
  `);
  expect(app.read("testdata/a.test.js/t@2.golden")).toBe("<user 1>,<user 2>,<user 1>");

  app.write({
    "b.test.js": source`
      import { tmpdir } from "node:os";
      test("t", () => {
        expect().equal({ rows: [{ at: new Date() }, { at: new Date() }], born: new Date(0) });
        expectFile({ out: tmpdir() + "/build-1/a.js" });
      });
    `,
  });
  const output = await app.pass("vitest run b.test --update");
  expect(output).toMatch(
    /b.test.js:5\n.*at rows\[0\].at holds the present time.*ignore\("rows.\*.at"\)/,
  );
  expect(output).toMatch(
    /t.golden\n.*at out holds a path under this machine's temporary folder.*scrub\(/,
  );
  expect(output.match(/warning about/g)).toHaveLength(2);
});

test("a golden at a path stays there, and a folder is a value", async ({ project }) => {
  const app = project({
    "site/index.html": "<p>Hi</p>\n",
    "site/img/dot.bin": new Uint8Array([255, 0]),
    "site/maps/a.map": "{}",
    "test/a.test.js": source`
      import { files, raw } from "vitest-autogold";
      test("t", () => {
        expectFile(raw("<p>"), { file: "./out/page.html" });
        expectFile(files("site", { exclude: "maps" }));
        expect(["maps/a.map"]).equal(Object.keys(files(new URL("../site", import.meta.url), { include: "**/*.map" })));
      });
      test("errors", () => {
        expect(() => expectFile(1, { file: "../../x.txt" })).toThrow("lies outside the repository");
        expect(() => expectFile(1, { file: "../away/x.txt" })).toThrow("lies outside the repository");
        expect(() => expectFile(1, { file: "a.test.js" })).toThrow("the test file itself");
        expect(() => expectFile(1, { file: "../testdata/test/a.test.js/x.golden" })).toThrow("--clean");
        expect(() => files("missing")).toThrow("no such folder");
        expect(() => files("big")).toThrow(/"zeros", it is past the limits/);
      });
    `,
    "big/zeros": new Uint8Array(5_000_001),
  });
  mkdirSync(app.path(".git"));
  symlinkSync(project().root, app.path("away"));
  symlinkSync("index.html", app.path("site/link.html"));
  await app.settle("vitest run --update -- --clean");
  expect(app.read("test/out/page.html")).toBe("<p>");
  expect(app.read("testdata/test/a.test.js/t.golden")).toBe(
    '{ "img/dot.bin": new Uint8Array([255, 0]), "index.html": "<p>Hi</p>\\n" }\n',
  );
  app.write({ "test/out/page.html": "<b>" });
  expect(await app.fail("vitest related --run test/out/page.html")).toContain(
    "want: test/out/page.html",
  );
});
