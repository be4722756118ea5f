// The package beside the rest of a suite: fixtures, reporters, mocks, other plugins and Git.
import { execFileSync } from "node:child_process";
import { chmodSync, symlinkSync } from "node:fs";
import { expect } from "vitest";
import { config, IMPORTS, source, test, text, VITEST_VERSION } from "./project.js";

const git = (app, ...commands) => {
  for (const command of commands) {
    const who = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    execFileSync("git", [...who, ...command.split(" ")], { cwd: app.root, stdio: "ignore" });
  }
};

test("fixtures and hooks run in the order that they have without us", async ({ project }) => {
  const body = text`
    import { ${VITEST_VERSION < 4.1 ? "" : "aroundEach,"} beforeEach, describe, expect as theirs, test, vi } from "vitest";
    const log = [];
    const it = test.extend({
      region: [async ({}, use) => { log.push("up"); vi.stubEnv("REGION", "eu"); await use(); check("down"); }, { auto: true }],
      shared: [async ({}, use) => { await use(); check("file", { name: "file" }); }, { scope: "file" }],
    });
    it("plain", ({ shared }) => theirs([process.env.REGION, log]).toEqual(["eu", ["up"]]));
    describe("around", () => {
      ${VITEST_VERSION < 4.1 ? 'beforeEach(() => check("before"));' : 'aroundEach(async (run) => { check("before"); await run(); });'}
      it("t", () => check("body"));
    });
  `;
  const app = project({
    "vitest.config.js": config("{ unstubEnvs: true }"),
    "without.test.js": `const check = () => {};\n${body}`,
    "a.test.js": `import { expectFile as check } from "vitest-autogold";\n${body}`,
  });
  await app.settle();
  expect(app.list().map((name) => `${name} ${app.read(`testdata/${name}`)}`)).toEqual([
    'a.test.js/@file.golden "file"\n',
    'a.test.js/around/t.golden "before"\n',
    'a.test.js/around/t@2.golden "body"\n',
    'a.test.js/around/t@3.golden "down"\n',
    'a.test.js/plain.golden "down"\n',
  ]);
});

test("cleaning keeps the goldens of a skipped suite's rows and of a worker's fixture", async ({
  project,
}) => {
  const kept = ["rows.test.js/db/reads_users.golden", "worker.test.js/@log.golden"];
  const app = project({
    ...Object.fromEntries(
      [...kept, "worker.test.js/old.golden"].map((name) => [`testdata/${name}`, "1\n"]),
    ),
    "rows.test.js": source`
      describe.skip("db", () => {
        test("connects", () => {});
        test.each([])("reads %s", () => expectFile(1));
      });
      test("other", () => {});
    `,
    "fixture.js": source`
      export const it = test.extend({
        db: [async ({}, use) => { await use(1); expectFile(1, { name: "log" }); }, { scope: "worker" }],
      });
    `,
    "worker.test.js": 'import { it } from "./fixture.js";\nit("t", ({ db }) => {});',
  });
  await app.pass("vitest run -- --clean");
  expect(app.list()).toEqual(kept);
});

test("an update that is refused or cannot be written fails its test in reports", async ({
  project,
}) => {
  const app = project({
    "own.test.js": source`
      const LIMIT = 1;
      describe("s", () => test("refused", () => expect(LIMIT).equal(2)));
      test("updated", () => expect(1).equal(2));
    `,
    "locked.test.js": source`test("locked", () => expectFile(2));`,
    "testdata/locked.test.js/locked.golden": "1\n",
  });
  chmodSync(app.path("testdata/locked.test.js/locked.golden"), 0o444);
  await app.fail(
    "vitest run --update --reporter=json --reporter=junit --outputFile.json=r.json --outputFile.junit=r.xml",
  );
  const { success, testResults } = JSON.parse(app.read("r.json"));
  const results = testResults.flatMap(({ assertionResults }) => assertionResults);
  expect(success).toBe(false);
  expect(results.map(({ title, status }) => `${title} ${status}`).sort()).toEqual([
    "locked failed",
    "refused failed",
    "updated passed",
  ]);
  expect(app.read("r.xml")).toMatch(/<testsuites[^>]* failures="2"[^]*your own code/);
});

test("the reporter that Vitest would choose is kept", async ({ project }) => {
  const spy = `{ name: "spy", configureVitest: ({ vitest }) => console.log("reporters", vitest.config.reporters.filter(Array.isArray).map(([name]) => name).join()) }`;
  const reporters = async (plugins) => {
    const app = project({
      "vitest.config.js": config(
        `{ projects: [{ plugins: [${spy}], test: { name: "a" } }] }`,
        plugins,
      ),
      "a.test.js": source`test("t", () => {});`,
    });
    app.env = { AI_AGENT: "some", GITHUB_ACTIONS: "true" };
    return /reporters (.+)/.exec(await app.pass())[1];
  };
  expect(await reporters("autogold()")).toBe(await reporters(""));
});

test("--changed and related follow goldens, and one that Git ignores gets a warning", async ({
  project,
}) => {
  const app = project({
    ".gitignore": "node_modules\nbuild\n",
    "a.test.js": source`test("t", () => expectFile(1));`,
    "b.test.js": source`
      describe("build", () => test("t", () => expectFile(1)));
      test("shared", () => expectFile(1, { dir: "fixtures", name: "x" }));
    `,
  });
  git(app, "init");
  expect(await app.pass("vitest run --update")).toMatch(
    /b.test.js\/build\/t.golden\n.*Git ignores this golden,/,
  );
  git(app, "add -A", "commit -m start");
  app.write({ "testdata/a.test.js/t.golden": "2\n" });
  expect(await app.fail("vitest run --changed")).toMatch(/Test Files +1 failed \(1\)/);
  expect(await app.fail("vitest related --run fixtures/x.golden")).toMatch(
    /1 failed \| 1 passed \(2\)/,
  );
});

test("a site is found, or left alone, whatever has become of stack traces", async ({ project }) => {
  const stale = source`
    type Padding = {
      lines: true;
    };
    const routes = { "GET (/users)"() { expect(0).equal(1); } };
    test("t", routes["GET (/users)"]);
    test("u", () => expect(0).equal(1));
  `;
  const lines = Array.from(
    { length: 8 },
    (_, i) => `  if (${i} === 0) check("${i}").equal("new");`,
  );
  const shifted = `import { test } from "vitest";\nimport { expect as check } from "vitest-autogold";\ntest("t", () => {\n${lines.join("\n")}\n});\n`;
  const banner = `{ name: "banner", transform: (code, id) => id.endsWith("shifted.test.js") ? { code: "// banner\\n" + code, map: { mappings: "" } } : null }`;
  const app = project({
    "vitest.config.js": config('{ setupFiles: ["setup.js"] }', `autogold(), ${banner}`),
    "setup.js":
      'Error.prepareStackTrace = (error, frames) => `${error}\\n    at ${frames.join("\\n    at ")}`;',
    "a.test.ts": stale,
    "my%20app/b.test.ts": stale,
    "shifted.test.js": shifted,
  });
  expect(await app.fail("vitest run --update")).toMatch(
    /shifted.test.js:\d+\n.*cannot be confirmed/,
  );
  expect(app.read("shifted.test.js")).toBe(shifted);
  for (const name of ["a.test.ts", "my%20app/b.test.ts"])
    expect(app.read(name)).toBe(stale.replaceAll("expect(0)", "expect(1)"));
});

test("patched globals, lazy getters and Vitest's own snapshots settle in one update", async ({
  project,
}) => {
  const app = project({
    "json.test.js": source`
      import { vi } from "vitest";
      class Money { #cents = 5; }
      test("t", () => {
        const spy = vi.spyOn(JSON, "stringify").mockReturnValue("x");
        Array.prototype.toJSON = Object.prototype.toJSON = () => "y";
        expect().equal({ a: ["b"], [Symbol.for("k")]: new Money() });
        delete Array.prototype.toJSON, delete Object.prototype.toJSON, spy.mockRestore();
      });
    `,
    "lazy.test.js": source`
      const parse = () => ({ url: new URL("x:/"), get error() { return (this._error ??= new Error("bad")); } });
      test("t", () => { expect().equal(parse()); expect({ url: 1 }).equal(parse()); expectFile(parse()); });
    `,
    "both.test.js": source`
      import { expect as theirs } from "vitest";
      test("t", () => {
        theirs({ a: 1 }).toMatchInlineSnapshot();
        expect().equal(["import.meta", "vitest"].join("."));
        theirs({ b: 1 }).toMatchInlineSnapshot({ b: theirs.any(Number) });
        expect(0).equal(3);
      });
    `,
    "testdata/both.test.js/old.golden": "1\n",
  });
  await app.settle("vitest run --update -- --clean");
  await app.pass();
  expect(app.read("json.test.js")).toMatch(
    /a: \["b"\],\s+\[Symbol.for\("k"\)\]: expect.instance\("Money", \{ "#cents": 5 \}\)/,
  );
  expect(app.read("both.test.js")).toMatch(
    /"a": 1,[^]*expect\("import.meta\\x2evitest"\)[^]*Any<Number>[^]*expect\(3\)/,
  );
  expect(app.list()).toEqual(["lazy.test.js/t.golden"]);
});

test("a formatter may not change a value", async ({ project }) => {
  const app = project({
    "vitest.config.js": config("{}", 'autogold({ format: (code) => code.replace("a  b", "a b") })'),
    "a.test.js": source`test("t", () => expect().equal("a" + "  b"));`,
  });
  expect(await app.settle()).toMatch(/not formatted.*changes the text of an expected value/);
});

test("configure holds for each call, and for just the files that ask for it", async ({
  project,
}) => {
  const file = (start) =>
    `${IMPORTS}import { useRules } from "./helper.js";\n${start}\ntest("t", () => expectFile({ a: 1, b: 1, c: 1, d: 1 }));`;
  const RULES = 'import { configure, ignore } from "vitest-autogold";\n';
  const app = project({
    "vitest.config.js": config('{ isolate: false, maxWorkers: 1, setupFiles: ["setup.js"] }'),
    "setup.js": 'import "./always.js";',
    "always.js": `${RULES}configure(ignore("d"));`,
    "rules.js": `${RULES}for (const key of ["a", "b"]) configure(ignore(key));`,
    "index.js": 'import "./rules.js";',
    "helper.js": `${RULES}export const useRules = () => configure(ignore("c"));`,
    "direct.test.js": file('import "./rules.js";'),
    "indirect.test.js": file('import "./index.js";'),
    "called.test.js": file("useRules();"),
    "none.test.js": file(""),
  });
  await app.pass("vitest run --update");
  const ignored = (name) =>
    app
      .read(`testdata/${name}.test.js/t.golden`)
      .match(/\w(?=: expect.ignored)/g)
      .join("");
  expect(["direct", "indirect", "called", "none"].map(ignored)).toEqual(["abd", "abd", "cd", "d"]);
});

test("two goldens that are one file conflict, and a flag beats the environment", async ({
  project,
}) => {
  const app = project({
    "a.test.js": source`test("a", () => expectFile(1)); test("b", () => expectFile(2));`,
    "testdata/a.test.js/a.golden": "1\n",
  });
  symlinkSync("a.golden", app.path("testdata/a.test.js/b.golden"));
  expect(await app.fail("vitest run --update")).toContain("Conflict");
  app.write({ "b.test.js": source`test("t", () => expect().equal(1));` });
  const before = app.stamp();
  app.env = { UPDATE_SNAPSHOT: "new", AUTOGOLD_UPDATE: "1" };
  await app.fail("vitest run --update=none");
  expect(app.stamp()).toEqual(before);
});

// Vitest 3.2 cannot spy on a class.
test.skipIf(VITEST_VERSION < 4)(
  "private fields of a mocked class are seen or refused, and unread content is named",
  async ({ project }) => {
    const app = project({
      "money.js": text`
      export class Money { #cents; constructor(cents) { this.#cents = cents; } }
      const __privateAdd$1 = (owner, map, value) => map.set(owner, value), cents = new WeakMap();
      export class Lowered { constructor(n) { __privateAdd$1(this, cents, n); } }
    `,
      "a.test.js": source`
      import { expect as theirs, vi } from "vitest";
      import { equal } from "vitest-autogold";
      import { Lowered, Money } from "./money.js";
      vi.mock("./money.js", { spy: true });
      test("t", () => {
        theirs(equal(new Money(1), new Money(2))).toBe(false);
        theirs(() => equal(new Lowered(1), new Lowered(2))).toThrow("#private");
        const holder = { Own: class { #n; constructor(n) { this.#n = n; } } };
        vi.spyOn(holder, "Own");
        theirs(equal(new holder.Own(1), new holder.Own(2))).toBe(false);
        expect({ file: new Blob(["a"]) }).equal({ file: new Blob(["b"]) });
        expect([expect.opaque("Promise")]).equal([Promise.resolve()]);
      });
    `,
    });
    const output = await app.pass();
    expect(output).toMatch(
      /warning about a.test.js:13\n.*content of the Blob at file was not compared/,
    );
    expect(output).not.toContain("Promise");
  },
);
