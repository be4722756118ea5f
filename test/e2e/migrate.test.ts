import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { expect, vi } from "vitest";
import { config, source, test, text, VITEST_VERSION, type Project } from "./project.js";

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

/** One row for each form. Each value depends on N, in a part that the old snapshot showed. */
const ROWS = {
  plain: "expect(1).toBe(1); expect([N]).toMatchInlineSnapshot()",
  golden: 'expect({ N }).toMatchSnapshot(); expect(1).toMatchSnapshot("one")',
  thrown: 'expect(() => { throw new RangeError("no " + N); }).toThrowErrorMatchingInlineSnapshot()',
  "no longer thrown":
    'expect(() => { const e = new Error("x"); if (N > 1) return e; throw e; }).toThrowErrorMatchingSnapshot()',
  rejects:
    'await expect(Promise.reject(new Error("no " + N))).rejects.toThrowErrorMatchingSnapshot()',
  "no longer rejects":
    'await expect(N > 1 ? Promise.resolve("x") : Promise.reject("x")).rejects.toMatchInlineSnapshot()',
  "an inline matcher":
    "expect({ id: N > 1 ? '' : Math.random() }).toMatchInlineSnapshot({ id: expect.any(Number) })",
  "a golden's matcher":
    "expect({ a: [{ id: N > 1 ? '' : Math.random() }] }).toMatchSnapshot({ a: [{ id: expect.any(Number) }] })",
  "beside a matcher":
    "expect(Object.assign(new Own(), { id: Math.random(), N })).toMatchSnapshot({ id: expect.any(Number) })",
  toJSON: "expect([new Own(), Object.assign([], { toJSON: () => 1 })]).toMatchSnapshot()",
  "a proxy's toJSON":
    'expect(new Proxy({}, { get: (_, key) => (key === "toJSON" ? () => N : undefined) })).toMatchInlineSnapshot()',
  "a mock's results": "const f = vi.fn(() => N); f(); expect(f).toMatchInlineSnapshot()",
  "a mock's name": 'expect(vi.fn().mockName("load " + N)).toMatchInlineSnapshot()',
  "a key that looks private": 'expect({ "#refs": Array(200).fill(N) }).toMatchSnapshot()',
  "a long field of a matched error":
    'expect(Object.assign(new Error("x"), { id: 1, list: Array(200).fill(N) })).toMatchSnapshot({ id: expect.any(Number) })',
  "a hidden part that varies":
    "expect(new Token()).toMatchSnapshot(); expect(new Token()).toMatchInlineSnapshot()",
  soft: 'expect.soft(N, "why").toMatchInlineSnapshot(); expect.soft(1, "why").toMatchSnapshot()',
  file: 'await expect("<p>" + N).toMatchFileSnapshot("./out/page.html")',
  "a printed file": 'await expect([N]).toMatchFileSnapshot("./out/list.txt")',
  helper: "check(N)",
  "a transformed class": "expect(new Money(N)).toMatchInlineSnapshot()",
  "a serializer": 'expect({ tag: new Tag(new Tag([N, "a-b"])) }).toMatchInlineSnapshot()',
  "a serializer of strings": 'expect({ "a-b": "a-" + N }).toMatchSnapshot()',
  "a serializer that the test adds":
    "expect.addSnapshotSerializer({ test: (v) => v instanceof Date, print: (v) => 'day ' + v.getUTCDate() }); expect(new Date(N * 864e5 + Math.random() * 1e6)).toMatchSnapshot()",
  "proxies inside proxies":
    "expect(asProxy({ a: asProxy([asProxy({ N })]) })).toMatchInlineSnapshot()",
};

test("every form is converted, and still catches what it caught", async ({ project }) => {
  const app = project({
    "vitest.config.js":
      'export default { test: { setupFiles: "./setup.js", snapshotSerializers: ["./dashes.js"] } };\n',
    "dashes.js": text`
      export default {
        test: (v) => typeof v === "string" && v.includes("a-"),
        serialize: (v, config, indentation, depth, refs, printer) => printer(v.replace("-", "+"), config, indentation, depth, refs),
      };
    `,
    "setup.js": text`
      import { expect } from "vitest";
      import { configure, transformer } from "vitest-autogold";
      globalThis.Money = class Money { constructor(cents) { this.cents = cents; } };
      expect.addSnapshotSerializer({ test: (v) => v instanceof Money, serialize: (v) => "$" + v.cents });
      configure(transformer(Money, (v) => "$" + v.cents));
      globalThis.Tag = class Tag { id = Math.random(); constructor(inner) { this.inner = inner; } };
      expect.addSnapshotSerializer({ test: (v) => v instanceof Tag, print: (v, print) => "<" + print(v.inner) + ">" });
    `,
    "helper.js":
      'import { expect } from "vitest";\nexport const check = (n) => expect(n).toMatchSnapshot();\n',
    "idle.test.js": 'throw new Error("It reaches no snapshot, so it must not run.");',
    "a.test.js": text`
      import { expect, test, vi } from "vitest";
      import { check } from "./helper.js";
      const N = Number(process.env.N);
      class Own { toJSON() { return N; } }
      const asProxy = (json) => new Proxy({}, { get: (_, key) => (key === "toJSON" ? () => json : undefined) });
      class Token { #id = Math.random(); n = N; }
      ${Object.entries(ROWS)
        .map(([name, code]) => `test("${name}", async () => {\n  ${code};\n});`)
        .join("\n")}
    `,
  });
  app.env.N = "1";
  await app.pass("vitest run a.test --update");
  const output = await app.pass("autogold migrate");
  expect(output).toMatch(
    /added the plugin to vitest.config.js\s+autogold: no Vitest snapshot is left\n/,
  );
  expect(JSON.stringify(contents(app))).not.toMatch(/Snapshot\(|\.snap|as want/);
  expect(app.read("out/page.html")).toBe("<p>1");
  expect(app.read("testdata/a.test.js/a_hidden_part_that_varies.golden")).toBe(
    'expect.instance("Token", { "#id": expect.any(Number), n: 1 })\n',
  );
  expect(app.read("a.test.js")).toContain('expect("$1").equal(new Money(N))');
  expect(app.read("a.test.js")).toContain("expect({ a: [{ N: 1 }] }).equal(asProxy(");
  expect(app.read("testdata/a.test.js/a_serializer_of_strings.golden")).toBe('{ "a-b": "a+1" }\n');
  expect(app.read("vitest.config.js")).toContain(
    'test: { setupFiles: ["./autogold.setup.js", "./setup.js"] }',
  );

  const before = app.stamp();
  await app.pass("vitest run a.test --update -- --clean");
  expect(app.stamp()).toEqual(before);
  app.env.N = "2";
  const count = Object.keys(ROWS).length;
  expect(await app.fail("vitest run a.test")).toContain(`Tests  ${count} failed (${count})`);
});

test("keeps a file's style, and lists what it leaves", async ({ project }) => {
  const app = project({
    "vitest.config.js": config(
      '{ globals: true, isolate: false, snapshotSerializers: ["./money.js"] }',
    ),
    "money.js": "export default { test: (v) => v?.cents > 0, serialize: (v) => `$${v.cents}` };",
    "whole.test.ts": text`
      import { expect, test } from "vitest";

      test("kinds", async () => {
        const error = Object.assign(new Error("two\nlines"), { code: "E1" });
        expect([1]).toMatchSnapshot("list");
        await expect(Promise.resolve(1)).resolves.toMatchInlineSnapshot(\`1\`);
        await expect(Promise.reject(error)).rejects.toThrowErrorMatchingInlineSnapshot(\`
          [Error: two
          lines]
        \`);
      });

      test.each([1, 2])("row %i", (n) => {
        expect(n * 2).toMatchSnapshot("double");
      });
    `,
    "part.test.js": text`
      class Money { cents = 5; }
      test("mixed", async () => {
        expect("first").toMatchInlineSnapshot();
        expect([new Money()]).toMatchSnapshot();
        expect("third").toMatchSnapshot();
        expect({ then() {} }).toMatchSnapshot();
      });
      test("added", ({ expect }) => {
        expect.addSnapshotSerializer({ test: (v) => v === "secret", serialize: () => "***" });
        expect({ password: "secret" }).toMatchSnapshot();
        expect("plain").toMatchSnapshot();
      });
      test.skip("off", () => expect(1).toMatchSnapshot());
    `,
    "styled.test.js":
      "\ufeffimport { expect, test } from 'vitest'\r\n\r\ntest('a', () => {\r\n\texpect('x').toBe('x')\r\n\texpect(['x']).toMatchInlineSnapshot() // why\r\n})\r\n",
  }).install("prettier");
  await app.pass("vitest run --update");
  app.write({ ".prettierrc": '{ "printWidth": 100 }' });

  const output = await app.pass("autogold migrate");
  expect(output).toContain("migrated 10 snapshots in 3 files");
  expect(output).not.toContain("plugin");
  expect(app.read("whole.test.ts")).toBe(text`
    import { test } from "vitest";
    import { expect, expectFile, thrown } from "vitest-autogold";

    test("kinds", async () => {
      const error = Object.assign(new Error("two\nlines"), { code: "E1" });
      expectFile([1], { name: "list" });
      expect(1).equal(await Promise.resolve(1));
      expect(
        expect.error(
          "Error",
          expect.text\`
            two
            lines
          \`,
          { code: "E1" },
        ),
      ).equal(await thrown(Promise.reject(error)));
    });

    test.each([1, 2])("row %i", (n) => {
      expectFile(n * 2, { message: "double" });
    });
  `);
  expect(app.read("styled.test.js")).toBe(
    "\ufeffimport { test } from 'vitest'\r\nimport { expect } from 'vitest-autogold'\r\n\r\ntest('a', () => {\r\n\texpect('x').toBe('x')\r\n\texpect(['x']).equal(['x']) // why\r\n})\r\n",
  );
  expect(app.read("testdata/whole.test.ts/row_2.golden")).toBe("4\n");
  expect(app.list("__snapshots__")).toEqual(["part.test.js.snap"]);
  expect(app.read("__snapshots__/part.test.js.snap").match(/(?<=^exports\[`)[^`]+/gm)).toEqual([
    "mixed 1",
  ]);
  for (const [place, reason] of Object.entries({
    "part.test.js:6": "is a promise",
    "part.test.js:13": "did not run",
  }))
    expect(reasonFor(output, place), output).toContain(reason);
  expect(output).toContain("2 Vitest snapshots are left");

  // Those two may still need the serializers.
  expect(app.read("vitest.config.js")).toContain('snapshotSerializers: ["./money.js"], setupFiles');
  expect(app.read("part.test.js")).toContain("expect.addSnapshotSerializer(snapshotSerializer);");
  expect(app.read("testdata/part.test.js/added.golden")).toBe('{ password: "***" }\n');

  app.env.CI = "1";
  expect(await app.pass()).not.toContain("obsolete");
});

test.skipIf(VITEST_VERSION < 4.1)(
  "a custom snapshot matcher is listed as left",
  async ({ project }) => {
    const app = project({
      "a.test.js": text`
      import { expect, Snapshots, test } from "vitest";
      expect.extend({ toLookLike(got) { return Snapshots.toMatchSnapshot.call(this, got.trim()); } });
      test("t", () => {
        expect(1).toMatchSnapshot();
        expect(" a ").toLookLike();
      });
    `,
    });
    await app.pass("vitest run --update");
    const output = await app.pass("autogold migrate");
    expect(output).toMatch(/no counterpart here[^]*1 Vitest snapshot is left/);
    expect(app.read("__snapshots__/a.test.js.snap")).toBe(snap({ "t 1": '"a"' }));
  },
);

test("what a project, a config or a test file that was left out needs is kept", async ({
  project,
}) => {
  const projects = ["x", "y"].map((name) => ({ test: { name, env: { WHO: name } } }));
  const app = project({
    "vitest.config.js": config(JSON.stringify({ projects })),
    "helper.js":
      'import { expect } from "vitest";\nexport const check = (n) => expect(n).toMatchSnapshot();\n',
    "a.test.js": `${VITEST}import { check } from "./helper.js";\ntest("a", () => check(1));\n`,
    "b.test.js": `${VITEST}import { check } from "./helper.js";\ntest("b", () => check(2));\n`,
    "c.test.js": `${VITEST}test(process.env.WHO, () => expect(1).toMatchSnapshot());\n`,
    "__snapshots__/a.test.js.snap": snap({ "a 1": "1" }),
    "__snapshots__/b.test.js.snap": snap({ "b 1": "2" }),
    "__snapshots__/c.test.js.snap": snap({ "x 1": "1", "y 1": "1" }),
  });
  const before = contents(app);
  const output = await app.pass("autogold migrate a.test c.test --project=x");
  expect(reasonFor(output, "helper.js:2"), output).toContain("b.test.js may reach it too");
  expect(reasonFor(output, "c.test.js:2")).toContain("Another config or project");
  expect(await app.fail("autogold migrate --project=z")).toContain('No project matches "z"');
  app.write({ "vitest.x.config.js": config('{ env: { WHO: "x" } }') });
  expect(await app.pass("autogold migrate c.test -c vitest.x.config.js")).toContain(
    "Another config",
  );
  expect(contents(app.remove("vitest.x.config.js"))).toEqual(before);

  expect(await app.pass("autogold migrate")).toContain("no Vitest snapshot is left");
  expect(app.list()).toEqual([
    "a.test.js/a.golden",
    "b.test.js/b.golden",
    "c.test.js/x.golden",
    "c.test.js/y.golden",
  ]);
});

test("under snapshotFormat, all that the old snapshots showed still counts", async ({
  project,
}) => {
  const app = project({
    "vitest.config.js": config(
      "{ snapshotFormat: { callToJSON: false, compareKeys: null, maxDepth: 2, printFunctionName: true } }",
    ),
    "src/a.test.js": text`
      ${VITEST}
      const N = Number(process.env.N);
      class User { role = N; toJSON() { return "user"; } }
      test("fields", () => expect(new User()).toMatchInlineSnapshot());
      test("order", () => expect(N > 1 ? { a: 1, b: 1 } : { b: 1, a: 1 }).toMatchSnapshot());
      test("depth", () => expect([[N, { at: Math.random() }]]).toMatchSnapshot());
      test("names", () => expect(N > 1 ? function b() {} : function a() {}).toMatchSnapshot());
    `,
  });
  app.env.N = "1";
  await app.pass("vitest run --update");
  expect(await app.pass("autogold migrate --beside")).toContain("no Vitest snapshot is left");
  expect(app.read("vitest.config.js")).toContain("autogold({ beside: true })");
  expect(app.list("src/testdata")).toEqual(
    ["depth", "names", "order"].map((name) => `a.test.js/${name}.golden`),
  );
  app.env.N = "2";
  // Vitest 3.2 does not pass `compareKeys` on to its workers, so it has never checked the order.
  const count = VITEST_VERSION < 4 ? "3 failed | 1 passed" : "4 failed";
  expect(await app.fail()).toContain(`Tests  ${count} (4)`);
});

test("a shared file, and a serializer that would break another test, are left", async ({
  project,
}) => {
  const shared = `${VITEST}test("t", () => expect([1]).toMatchFileSnapshot("./list.txt"));\n`;
  const app = project({
    "vitest.config.js": config('{ snapshotSerializers: ["./upper.js"] }'),
    "upper.js": 'export default { test: (v) => v === "a", serialize: () => "A" };',
    "a.test.js": `${shared}test("u", () => expect("a").toMatchInlineSnapshot("A"));\n`,
    "b.test.js": shared,
    "list.txt": "[\n  1,\n]",
    "ours.test.js": source`test("t", () => expect("a").equal("a"));`,
  });
  const before = contents(app);
  const output = await app.pass("autogold migrate a.test");
  expect(reasonFor(output, "a.test.js:2"), output).toContain("b.test.js:2 may read that file too");
  expect(reasonFor(output, "a.test.js:3")).toContain("ours.test.js fails if that is a rule");
  expect(contents(app)).toEqual(before);
});

test("when Vitest cannot start, its reason is shown", async ({ project }) => {
  const app = project({
    "vitest.config.js": 'export default { test: { projects: ["./one/vitest.config.js"] } };',
    "one/vitest.config.js": 'throw new Error("the database is down");',
  });
  expect(await app.fail("autogold migrate")).toMatch(
    /nothing was migrated[^]*the database is down/,
  );
});

test("the docs' example is migrated as they show, and a project with no config gets one", async ({
  project,
}) => {
  const page = readFileSync(new URL("../../docs/migrating.md", import.meta.url), "utf8");
  const [before, after] = Array.from(page.matchAll(/^```js.*\n([^]*?)^```$/gm), ([, code]) => code);
  const app = project({
    "a.test.js": before,
    "users.js": text`
      export const renderProfile = (id) => "<p>" + id + "</p>";
      export function loadUser(id) {
        if (id === 0) throw new Error("no such user");
        return { id, roles: new Set(["admin"]) };
      }
    `,
    "profile.html": "<p>7</p>",
    "__snapshots__/a.test.js.snap": snap({ "loads a user 2": "[Error: no such user]" }),
  }).remove("vitest.config.js");
  expect(await app.pass("autogold migrate")).toContain(
    "added the plugin to a new vitest.config.js",
  );
  expect(app.read("a.test.js")).toBe(after);
});

test("a file that fails, before or after, is as it was", async ({ project }) => {
  const app = project({
    "vitest.config.js": "export default { ...{} };",
    "good.test.js": `${VITEST}test("a", () => expect(1).toMatchSnapshot());\n`,
    "__snapshots__/good.test.js.snap": snap({ "a 1": "1", "obsolete 1": "2" }),
    "stale.test.js": `${VITEST}test("a", () => expect(1).toMatchInlineSnapshot("2"));\n`,
    "unstored.test.js": `${VITEST}test("a", () => expect(1).toMatchSnapshot());\n`,
    // It passes until its old snapshots are gone.
    "late.test.js": text`
      import { existsSync } from "node:fs";
      ${VITEST}
      test("a", async () => {
        expect(1).toMatchSnapshot();
        expect(2).toMatchInlineSnapshot("2");
        await expect("x").toMatchFileSnapshot("old/x.txt");
        expect(existsSync("__snapshots__/late.test.js.snap")).toBe(true);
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
  expect(output).toContain("would migrate 1 snapshot in 1 file\n  a.test.js (1 inline)");
  expect(output).toContain("no Vitest snapshot would be left in the files that were selected");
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
