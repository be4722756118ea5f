import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { expect, vi } from "vitest";
import { config, test, text, type Project } from "./project.js";

const VITEST = 'import { expect, test } from "vitest";\n';

const snap = (entries: Record<string, string>) =>
  `// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n${Object.entries(entries)
    .map(([key, value]) => `\nexports[\`${key}\`] = \`${value}\`;\n`)
    .join("")}`;

const contents = (project: Project) =>
  Object.fromEntries(project.list(".").map((name) => [name, project.read(name)]));

/** The reason that the report gives for a place: the first indented text below it. */
const reasonFor = (output: string, place: string) =>
  output.split(`  ${place}\n`)[1]?.match(/^ {4}(.*)/m)?.[1];

test("converts what it can, and lists the rest", async ({ project }) => {
  const app = project({
    "vitest.config.js": config(
      '{ globals: true, isolate: false, snapshotSerializers: ["./money.js"] }',
    ),
    "money.js": "export default { test: (v) => v?.cents > 0, serialize: (v) => `$${v.cents}` };",
    "helper.js": "export const check = (value) => expect(value).toMatchSnapshot();\n",
    "whole.test.ts": text`
      import { expect, test } from "vitest";

      test("kinds", async () => {
        expect(new Map([["born", new Date(0)]])).toMatchInlineSnapshot();
        expect({ id: 7 }).toMatchSnapshot();
        expect([1]).toMatchSnapshot("list");
        await expect("<p>hi</p>").toMatchFileSnapshot("./pages/hi.html");
        await expect(Promise.resolve(1)).resolves.toMatchInlineSnapshot();
        await expect(Promise.reject(new Error("no"))).rejects.toThrowErrorMatchingSnapshot();
      });

      test.each([1, 2])("row %i", (n) => {
        expect(n * 2).toMatchSnapshot("double");
      });
    `,
    "part.test.js": text`
      import { check } from "./helper.js";
      class Token { #id = Math.random(); }
      test("mixed", async () => {
        expect("first").toMatchInlineSnapshot();
        expect(new Token()).toMatchSnapshot();
        expect("third").toMatchSnapshot();
        expect({ id: Math.random() }).toMatchSnapshot({ id: expect.any(Number) });
        expect([{ cents: 5 }]).toMatchSnapshot();
        check("helped");
        const mock = vi.fn(); mock(); expect(mock).toMatchSnapshot();
        expect({ toJSON: () => 1 }).toMatchSnapshot();
        expect({ then() {} }).toMatchSnapshot();
        await expect("kept").toMatchFileSnapshot("./shared.txt");
        await expect.soft("kept").toMatchFileSnapshot("./shared" + ".txt");
      });
      test("added", ({ expect }) => {
        expect.addSnapshotSerializer({ test: (v) => v === "secret", serialize: () => "***" });
        expect({ password: "secret" }).toMatchSnapshot();
        expect("plain").toMatchSnapshot();
      });
      test.skip("off", () => expect(1).toMatchSnapshot());
      test("native", () => expect(new WebAssembly.Memory({ initial: 0 })).toMatchSnapshot());
    `,
    "styled.test.js":
      "\ufeffimport { expect, test } from 'vitest'\r\n\r\ntest('a', () => {\r\n\texpect('x').toBe('x')\r\n\texpect(['x']).toMatchInlineSnapshot() // why\r\n})\r\n",
  }).install("prettier");
  await app.pass("vitest run --update");
  app.write({ ".prettierrc": '{ "printWidth": 100 }' });

  const output = await app.pass("autogold migrate");
  expect(output).toContain("migrated 12 snapshots in 3 files");
  expect(output).not.toContain("lacks the plugin");
  expect(app.read("whole.test.ts")).toBe(text`
    import { test } from "vitest";
    import { expect, expectFile, raw } from "vitest-autogold";

    test("kinds", async () => {
      expect(new Map([["born", new Date("1970-01-01T00:00:00.000Z")]])).equal(
        new Map([["born", new Date(0)]]),
      );
      expectFile({ id: 7 });
      expectFile([1], { name: "list" });
      expectFile(raw("<p>hi</p>"), { ext: "html" });
      expect(1).equal(await Promise.resolve(1));
      expectFile(
        await Promise.reject(new Error("no")).then(
          () => "did not reject",
          (error: unknown) => error,
        ),
      );
    });

    test.each([1, 2])("row %i", (n) => {
      // double
      expectFile(n * 2);
    });
  `);
  expect(app.read("styled.test.js")).toBe(
    "\ufeffimport { expect, test } from 'vitest'\r\nimport { expect as want } from 'vitest-autogold'\r\n\r\ntest('a', () => {\r\n\texpect('x').toBe('x')\r\n\twant(['x']).equal(['x']) // why\r\n})\r\n",
  );
  expect(app.read("testdata/whole.test.ts/kinds@2.golden.html")).toBe("<p>hi</p>");
  expect(app.read("testdata/whole.test.ts/row_2.golden")).toBe("4\n");
  expect(existsSync(app.path("pages"))).toBe(false);
  expect(app.list("__snapshots__")).toEqual(["part.test.js.snap"]);
  expect(app.read("__snapshots__/part.test.js.snap").match(/(?<=^exports\[`)[^`]+/gm)).toEqual([
    "added 1",
    ...[1, 2, 3, 4, 5, 6, 7].map((n) => `mixed ${n}`),
    "native 1",
  ]);
  for (const [place, reason] of Object.entries({
    "part.test.js:5": "differs from run to run",
    "part.test.js:7": "property matchers",
    "part.test.js:8": "custom serializer",
    "helper.js:1": "outside the test file",
    "part.test.js:10": "mock function",
    "part.test.js:11": "toJSON",
    "part.test.js:12": "is a promise",
    "part.test.js:14": "soft",
    "part.test.js:18": "custom serializer",
    "part.test.js:21": "did not run",
    "part.test.js:22": "only the class",
    "shared.txt": "other code may use it",
  }))
    expect(reasonFor(output, place), output).toContain(reason);

  app.env.CI = "1";
  expect(await app.pass()).not.toContain("obsolete");
});

test("a file that fails, before or after, is as it was", async ({ project }) => {
  const app = project({
    "vitest.config.js": "export default {};",
    "good.test.js": `${VITEST}test("a", () => expect(1).toMatchSnapshot());\n`,
    "__snapshots__/good.test.js.snap": snap({ "a 1": "1", "obsolete 1": "2" }),
    "stale.test.js": `${VITEST}test("a", () => expect(1).toMatchInlineSnapshot("2"));\n`,
    "unstored.test.js": `${VITEST}test("a", () => expect(1).toMatchSnapshot());\n`,
    // It passes until its old snapshot file is gone, which is the last step.
    "late.test.js": text`
      import { readdirSync } from "node:fs";
      ${VITEST}
      test("a", async () => {
        expect(1).toMatchSnapshot();
        expect(2).toMatchInlineSnapshot("2");
        await expect("x").toMatchFileSnapshot("old/x.txt");
        expect(readdirSync("old")).toHaveLength(1);
      });
    `,
    "__snapshots__/late.test.js.snap": snap({ "a 1": "1" }),
    "old/x.txt": "x",
  });
  const before = contents(app);
  app.env = { AUTOGOLD_UPDATE: "1", UPDATE_SNAPSHOT: "all" };

  const output = await app.fail("autogold migrate");
  expect(reasonFor(output, "stale.test.js:2"), output).toContain("does not pass as it is");
  expect(reasonFor(output, "unstored.test.js:2")).toContain("does not pass as it is");
  expect(output).toMatch(/late\.test\.js:\d+\n.*restored/);
  expect(output).toContain("plugins: [autogold()]");
  expect(contents(app)).toEqual({
    ...before,
    "good.test.js": text`
      import { test } from "vitest";
      import { expectFile } from "vitest-autogold";
      test("a", () => expectFile(1));
    `,
    "__snapshots__/good.test.js.snap": snap({ "obsolete 1": "2" }),
    "testdata/good.test.js/a.golden": "1\n",
  });
});

test("--dry-run shows the plan for the named files, and writes nothing", async ({ project }) => {
  const app = project({
    "a.test.js": `${VITEST}test("a", () => expect(1).toMatchInlineSnapshot("1"));\n`,
    "b.test.js": `${VITEST}test("b", () => expect(1).toMatchInlineSnapshot("2"));\n`,
  });
  const before = app.stamp();
  const output = await app.pass("autogold migrate a.test --dry-run");
  expect(output).toContain("would migrate 1 snapshot in 1 file\n  a.test.js:2 → expect(want)");
  expect(await app.fail("autogold migrate a.test c.test")).toContain('matches "c.test"');
  expect(await app.fail("autogold migrate --dryrun")).toContain("Unknown option '--dryrun'");
  expect(await app.pass("autogold --help")).toContain("autogold migrate [files] [--dry-run]");
  expect(app.stamp()).toEqual(before);
});

test("Ctrl-C restores sources, snapshots and the folder of goldens", async ({ project }) => {
  const app = project({
    "vitest.config.js": config(
      '{ projects: [{ test: { name: "p" } }] }',
      'autogold({ dir: "gold" })',
    ),
    "a.test.js": text`
      import { existsSync, writeFileSync } from "node:fs";
      ${VITEST}
      test("a", async () => {
        expect(1).toMatchSnapshot();
        expect(2).toMatchInlineSnapshot("2");
        if (!existsSync("gold/a.test.js/a.golden")) return;
        writeFileSync("node_modules/checking", "");
        await new Promise(() => {});
      }, 100_000);
    `,
    "__snapshots__/a.test.js.snap": snap({ "a 1": "1" }),
  });
  const before = contents(app);
  const child = spawn(process.execPath, app.argv("autogold migrate"), {
    cwd: app.root,
    env: app.environment(),
    stdio: "ignore",
  });
  const exit = once(child, "exit");
  try {
    await vi.waitUntil(
      () => child.exitCode !== null || existsSync(app.path("node_modules/checking")),
      90_000,
    );
    expect(app.read("a.test.js")).toContain("expect(2).equal(2)");
  } finally {
    child.kill("SIGINT");
  }
  expect(await exit).toEqual([130, null]);
  expect(contents(app)).toEqual(before);
  expect(existsSync(app.path("gold"))).toBe(false);
});
