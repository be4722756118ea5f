// The package beside the rest of a suite: fixtures, reporters, mocks, other plugins and Git.
import { execFileSync } from "node:child_process";
import { chmodSync, symlinkSync } from "node:fs";
import { describe, expect } from "vitest";
import { config, IMPORTS, source, test, text, VITEST_VERSION } from "./project.js";
import {
  casesInOneProject,
  expectMessage,
  summaryAbout,
  testsInReport,
} from "./cases-in-one-project.js";

const git = (app, ...commands) => {
  for (const command of commands) {
    const who = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    execFileSync("git", [...who, ...command.split(" ")], { cwd: app.root, stdio: "ignore" });
  }
};

describe("an update that cleans", () => {
  const format =
    '(code, path) => (path.endsWith("format.test.js") ? code.replace("a  b", "a b") : code)';
  const settles = casesInOneProject(
    { "vitest.config.js": config("{ unstubEnvs: true }", `autogold({ format: ${format} })`) },
    async (app) => ({
      update: await app.settle("vitest run --update -- --clean"),
      plain: await app.pass(),
    }),
  );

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

  settles(
    "leaves fixtures and hooks in the order that they have without us",
    {
      "without.test.js": `const check = () => {};\n${body}`,
      "a.test.js": `import { expectFile as check } from "vitest-autogold";\n${body}`,
    },
    ({ app }) => {
      const folder = "testdata/a.test.js";
      expect(app.list(folder).map((name) => `${name} ${app.read(`${folder}/${name}`)}`)).toEqual([
        '@file.golden "file"\n',
        'around/t.golden "before"\n',
        'around/t@2.golden "body"\n',
        'around/t@3.golden "down"\n',
        'plain.golden "down"\n',
      ]);
    },
  );

  settles(
    "keeps the goldens of a skipped suite's rows",
    {
      "testdata/rows.test.js/db/reads_users.golden": "1\n",
      "rows.test.js": source`
      describe.skip("db", () => {
        test("connects", () => {});
        test.each([])("reads %s", () => expectFile(1));
      });
      test("other", () => {});
    `,
    },
    ({ app }) => expect(app.list("testdata/rows.test.js")).toEqual(["db/reads_users.golden"]),
  );

  settles(
    "keeps the golden of a worker's fixture",
    {
      "testdata/worker.test.js/@log.golden": "1\n",
      "testdata/worker.test.js/old.golden": "1\n",
      "fixture.js": source`
      export const it = test.extend({
        db: [async ({}, use) => { await use(1); expectFile(1, { name: "log" }); }, { scope: "worker" }],
      });
    `,
      "worker.test.js": 'import { it } from "./fixture.js";\nit("t", ({ db }) => {});',
    },
    ({ app }) => expect(app.list("testdata/worker.test.js")).toEqual(["@log.golden"]),
  );

  settles(
    "is not misled by a mocked JSON.stringify, or a toJSON on every object",
    {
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
    },
    ({ app }) => {
      expect(app.read("json.test.js")).toMatch(
        /a: \["b"\],\s+\[Symbol.for\("k"\)\]: expect.instance\("Money", \{ "#cents": 5 \}\)/,
      );
    },
  );

  settles(
    "stores a value whose getter adds a property when it is first read",
    {
      "lazy.test.js": source`
      const parse = () => ({ url: new URL("x:/"), get error() { return (this._error ??= new Error("bad")); } });
      test("t", () => { expect().equal(parse()); expect({ url: 1 }).equal(parse()); expectFile(parse()); });
    `,
    },
    ({ app }) => {
      expect(app.read("testdata/lazy.test.js/t.golden")).toContain('_error: new Error("bad")');
    },
  );

  settles(
    "edits a file that Vitest writes its own inline snapshots into",
    {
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
    },
    ({ app }) => {
      expect(app.read("both.test.js")).toMatch(
        /"a": 1,[^]*expect\("import.meta\\x2evitest"\)[^]*Any<Number>[^]*expect\(3\)/,
      );
      expect(app.list("testdata/both.test.js")).toEqual([]);
    },
  );

  settles(
    "does not let a formatter change a value",
    {
      "format.test.js": source`test("t", () => expect().equal("a" + "  b"));`,
    },
    ({ app, update }) => {
      expect(app.read("format.test.js")).toContain('expect("a  b")');
      expectMessage(summaryAbout(update, "format.test.js"));
    },
  );

  // Vitest 3.2 cannot spy on a class.
  if (VITEST_VERSION >= 4) {
    settles(
      "sees the private fields of a mocked class, or refuses it",
      {
        "money.js": text`
      export class Money { #cents; constructor(cents) { this.#cents = cents; } }
      const __privateAdd$1 = (owner, map, value) => map.set(owner, value), cents = new WeakMap();
      export class Lowered { constructor(n) { __privateAdd$1(this, cents, n); } }
    `,
        "mocked.test.js": source`
      import { expect as theirs, vi } from "vitest";
      import { equal } from "vitest-autogold";
      import { Lowered, Money } from "./money.js";
      vi.mock("./money.js", { spy: true });
      test("mocked", () => {
        theirs(equal(new Money(1), new Money(2))).toBe(false);
        theirs(() => equal(new Lowered(1), new Lowered(2))).toThrow("#private");
        const holder = { Own: class { #n; constructor(n) { this.#n = n; } } };
        vi.spyOn(holder, "Own");
        theirs(equal(new holder.Own(1), new holder.Own(2))).toBe(false);
      });
    `,
      },
      ({ plain }) => expect(plain).toMatch(/✓ mocked.test.js/),
    );
  }

  settles(
    "warns of content that cannot be read, unless the value says so",
    {
      "unread.test.js": source`
      test("t", () => {
        expect({ file: new Blob(["a"]) }).equal({ file: new Blob(["b"]) });
        expect([expect.opaque("Promise")]).equal([Promise.resolve()]);
      });
    `,
    },
    ({ plain }) => expectMessage(summaryAbout(plain, "unread.test.js")),
  );
});

describe("an update that cannot do everything", () => {
  const banner = `{ name: "banner", transform: (code, id) => id.endsWith("shifted.test.js") ? { code: "// banner\\n" + code, map: { mappings: "" } } : null }`;
  const fails = casesInOneProject(
    {
      "vitest.config.js": config('{ setupFiles: ["setup.js"] }', `autogold(), ${banner}`),
      "setup.js":
        'Error.prepareStackTrace = (error, frames) => `${error}\\n    at ${frames.join("\\n    at ")}`;',
    },
    async (app) => {
      chmodSync(app.path("testdata/locked.test.js/locked.golden"), 0o444);
      symlinkSync("a.golden", app.path("testdata/linked.test.js/b.golden"));
      const output = await app.fail(
        "vitest run --update --reporter=json --reporter=junit --outputFile.json=r.json --outputFile.junit=r.xml",
      );
      return { output, tests: testsInReport(app.read("r.json")) };
    },
  );

  fails(
    "fails the test of a refused value in the JSON and JUnit reports, and no other",
    {
      "own.test.js": source`
      const LIMIT = 1;
      describe("s", () => test("refused", () => expect(LIMIT).equal(2)));
      test("updated", () => expect(1).equal(2));
    `,
    },
    ({ app, tests }) => {
      expect([tests.refused.status, tests.updated.status]).toEqual(["failed", "passed"]);
      expect(JSON.parse(app.read("r.json")).success).toBe(false);
      expect(app.read("r.xml")).toMatch(
        /<testsuite name="own.test.js"[^>]* failures="1"[^]*your own code/,
      );
    },
  );

  fails(
    "fails the test of a golden that cannot be written",
    {
      "locked.test.js": source`test("locked", () => expectFile(2));`,
      "testdata/locked.test.js/locked.golden": "1\n",
    },
    ({ tests }) => {
      expect(tests.locked.status).toBe("failed");
      expectMessage(tests.locked.message);
    },
  );

  const stale = source`
    type Padding = {
      lines: true;
    };
    const routes = { "GET (/users)"() { expect(0).equal(1); } };
    test("t", routes["GET (/users)"]);
    test("u", () => expect(0).equal(1));
  `;
  fails(
    "finds a call although Error.prepareStackTrace is replaced and its frame has brackets",
    {
      "a.test.ts": stale,
    },
    ({ app }) => expect(app.read("a.test.ts")).toBe(stale.replaceAll("expect(0)", "expect(1)")),
  );

  fails(
    "finds a call in a folder whose name looks escaped",
    {
      "my%20app/b.test.ts": stale,
    },
    ({ app }) =>
      expect(app.read("my%20app/b.test.ts")).toBe(stale.replaceAll("expect(0)", "expect(1)")),
  );

  const lines = Array.from(
    { length: 8 },
    (_, i) => `  if (${i} === 0) check("${i}").equal("new");`,
  );
  const shifted = `import { test } from "vitest";\nimport { expect as check } from "vitest-autogold";\ntest("t", () => {\n${lines.join("\n")}\n});\n`;
  fails(
    "leaves a file whose lines a plugin has shifted with an empty source map",
    {
      "shifted.test.js": shifted,
    },
    ({ app, output }) => {
      expect(summaryAbout(output, "shifted.test.js")).toContain("cannot be confirmed");
      expect(app.read("shifted.test.js")).toBe(shifted);
    },
  );

  fails(
    "finds a conflict between two goldens that are one file",
    {
      "linked.test.js": source`test("a", () => expectFile(1)); test("b", () => expectFile(2));`,
      "testdata/linked.test.js/a.golden": "1\n",
    },
    ({ app, output }) => {
      expectMessage(summaryAbout(output, "testdata/linked.test.js"));
      expect(app.read("testdata/linked.test.js/a.golden")).toBe("1\n");
    },
  );
});

test("--update=none beats the variables that ask for an update", async ({ project }) => {
  const app = project({ "a.test.js": source`test("t", () => expect().equal(1));` });
  const before = app.stamp();
  app.env = { UPDATE_SNAPSHOT: "new", AUTOGOLD_UPDATE: "1" };
  const output = await app.fail(`vitest run ${VITEST_VERSION < 4.1 ? "-- " : ""}--update=none`);
  expect(output).toContain("no value is recorded yet");
  expect(app.stamp()).toEqual(before);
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

describe("in a Git repository", () => {
  const inGit = casesInOneProject(
    {
      ".gitignore": "node_modules\nbuild\n",
      "a.test.js": source`test("t", () => expectFile(1));`,
      "b.test.js": source`
      describe("build", () => test("t", () => expectFile(1)));
      test("shared", () => expectFile(1, { dir: "fixtures", name: "x" }));
    `,
    },
    async (app) => {
      git(app, "init");
      const update = await app.pass("vitest run --update");
      git(app, "add -A", "commit -m start");
      app.write({ "testdata/a.test.js/t.golden": "2\n" });
      return { update };
    },
  );

  inGit("a golden that Git ignores gets a warning", {}, ({ update }) => {
    expectMessage(summaryAbout(update, "testdata/b.test.js/build/t.golden"));
  });

  inGit("--changed runs the test of a changed golden", {}, async ({ app }) => {
    expect(await app.fail("vitest run --changed")).toMatch(/Test Files +1 failed \(1\)/);
  });

  inGit("related runs every test for a golden that any may use", {}, async ({ app }) => {
    expect(await app.fail("vitest related --run fixtures/x.golden")).toMatch(
      /1 failed \| 1 passed \(2\)/,
    );
  });
});

describe("without isolation, configure holds", () => {
  const file = (start) =>
    `${IMPORTS}import { useRules } from "./helper.js";\n${start}\ntest("t", () => expectFile({ a: 1, b: 1, c: 1, d: 1 }));`;
  const RULES = 'import { configure, ignore } from "vitest-autogold";\n';
  const RESETTING =
    'import "./rules.js";\nimport { beforeEach, vi } from "vitest";\nbeforeEach(() => void vi.resetModules());';
  const configured = casesInOneProject(
    {
      "vitest.config.js": config('{ isolate: false, maxWorkers: 1, setupFiles: ["setup.js"] }'),
      "setup.js": 'import "./always.js";',
      "always.js": `${RULES}configure(ignore("d"));`,
      "rules.js": `${RULES}for (const key of ["a", "b"]) configure(ignore(key));`,
      "index.js": 'import "./rules.js";',
      "helper.js": `${RULES}export const useRules = () => configure(ignore("c"));`,
    },
    async (app) => ({ output: await app.pass("vitest run --update") }),
  );

  for (const [title, name, start, ignored] of [
    ["for a file that imports the module which calls it", "direct", 'import "./rules.js";', "abd"],
    ["for a file that imports it through another", "indirect", 'import "./index.js";', "abd"],
    ["for a file that resets its modules", "reset", RESETTING, "abd"],
    ["for a file that calls it through a helper", "called", "useRules();", "cd"],
    ["for other files only if a setup file calls it", "none", "", "d"],
  ]) {
    configured(title, { [`${name}.test.js`]: file(start) }, ({ app }) => {
      const golden = app.read(`testdata/${name}.test.js/t.golden`);
      expect(golden.match(/\w(?=: expect.ignored)/g).join("")).toBe(ignored);
    });
  }
});
