// Rounds on suites that keep state outside their workers, as in a database.
import { describe, expect, test as plainTest } from "vitest";
import { config, IMPORTS, test, text, VITEST_VERSION } from "./project.js";
import { sharedRun } from "./shared-run.js";
import { hasTerminal, inTerminal } from "./terminal.js";

/** Each test file has a table of its own, in the folder that the variable DB names. A name can be taken once. */
const DB = text`
  import fs from "node:fs";
  import { expect } from "vitest";
  const table = () => (process.env.DB ?? ".") + "/" + expect.getState().testPath.split("/").at(-1) + ".rows";
  export const rows = () => (fs.existsSync(table()) ? fs.readFileSync(table(), "utf8").split(" ") : []);
  export function insert(name) {
    if (rows().includes(name)) return 409;
    fs.writeFileSync(table(), [...rows(), name].join(" "));
    return 201;
  }
`;

/** It refuses to run twice from one evaluation, or while its variable is set. */
const GLOBAL_SETUP = text`
  import fs from "node:fs";
  let hasRun = false;
  export default (project) => {
    if (hasRun || process.env.DB) throw new Error("not fresh");
    hasRun = true;
    const folder = (process.env.DB = fs.mkdtempSync("db-"));
    project.provide("db", folder);
    fs.appendFileSync("setup.log", "up ");
    return () => {
      fs.rmSync(folder, { recursive: true });
      fs.appendFileSync("setup.log", "down ");
    };
  };
`;

const WITH_SETUP = {
  "db.js": DB,
  "global.js": GLOBAL_SETUP,
  "vitest.config.js": config('{ globalSetup: "./global.js" }'),
};

const HEAD = `${IMPORTS}import { assert, expect as theirs, inject } from "vitest";
import fs from "node:fs";
import { insert, rows } from "./db.js";
const later = (action) => Promise.resolve().then(action);
`;
/** A stale value that costs a round. `«old|new»` is what the command must change. */
const WAIT = 'await later(() => expect(«"old"|"new"»).equal("new"));';
const WAITS = `test("waits", async () => { ${WAIT} });`;

const before = (code) => HEAD + code.replace(/«(.*?)\|.*?»/gs, "$1");
const after = (code) => HEAD + code.replace(/«.*?\|(.*?)»/gs, "$1");
const nameOf = (title) => `${title.replace(/\W+/g, "-")}.test.js`;
const filesOf = (cases) =>
  Object.fromEntries(Object.entries(cases).map(([title, code]) => [nameOf(title), before(code)]));

const SNAP = (value) =>
  `// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n\nexports[\`t 1\`] = \`201\`;\n\nexports[\`t 2\`] = \`${value}\`;\n`;

describe("with a global setup that makes the database", () => {
  const CASES = {
    "a value that passes": `${WAITS} test("t", () => expect(201).equal(insert("a")));`,
    "a blank below a wait": `test("t", async () => { const status = insert("a"); ${WAIT} expect(«|201»).equal(status); });`,
    "what the setup provides": `${WAITS} test("t", () => theirs(inject("db")).toBe(process.env.DB));`,
    "a test that fails only because another was cut short": `test("a", async () => { ${WAIT} insert("a"); }); test("b", () => assert(rows().length === 1));`,
    "a blank that a cut-short test has changed": `test("a", async () => { ${WAIT} insert("a"); }); test("b", () => expect(«|1»).equal(rows().length));`,
    "inline snapshots": `test("t", async () => { theirs(1).toMatchInlineSnapshot(«|\`1\`»); ${WAIT} theirs(insert("a")).toMatchInlineSnapshot(\`201\`); });`,
    snap: `test("t", async () => { theirs(insert("a")).toMatchSnapshot(); ${WAIT} theirs(2).toMatchSnapshot(); });`,
    "the first try": `const sent = []; test("t", { retry: 2 }, () => { sent.push("m"); expect(["m"]).equal(sent); expect(«0|1»).equal(sent.length); expect(«0|1»).equal(sent.length); });`,
    "a value that passes on a retry, above a stale one": `test("t", { retry: 1 }, ({ task }) => { expect(1).equal(task.result.retryCount); expect(«0|2»).equal(2); });`,
    "a generated module": `test("t", async () => { fs.appendFileSync("made.js", " "); await import("./made.js");\n${WAIT} });`,
    "a file that imports that module, and runs once": `import "./made.js";\ntest("t", () => expect(«0|1»).equal(1));`,
    "a value that names an import of Vite": `test("t", () => later(() => expect(«|"__vite_ssr_import_0__.f"»).equal("__vite_ssr_" + "import_0__.f")));`,
    "a wrapper that only quotes the error": `test("t", () => later(() => expect(«0|1»).equal(1)).catch((error) => { throw new Error("gave up: " + error.message); }));`,
  };
  const run = sharedRun(
    {
      ...WITH_SETUP,
      ...filesOf(CASES),
      "made.js": "export default 1;",
      "__snapshots__/snap.test.js.snap": SNAP(1),
      "late.test.js": `import { test } from "vitest";\ntest("t", async () => (await import("vitest-autogold")).expectFile(1));`,
    },
    "vitest run --update",
  );

  plainTest.for(Object.entries(CASES))("one update gets right: %s", ([title, code]) => {
    expect(run.app.read(nameOf(title)), run.output).toBe(after(code));
  });

  plainTest("Vitest's own snapshots are written and counted once", () => {
    expect(run.app.read("__snapshots__/snap.test.js.snap")).toBe(SNAP(2));
    expect(run.output).toMatch(/Snapshots +1 written\s+1 updated\s+Test Files/);
  });

  plainTest("the package may first be imported inside a test", () => {
    expect(run.app.list()).toEqual(["late.test.js/t.golden"]);
  });

  plainTest("each setup is torn down once, and a plain run passes", async () => {
    expect(run.code, run.output).toBe(0);
    const rounds = run.output.match(/round \d: .*fresh global setup/g).length + 1;
    expect(run.app.read("setup.log")).toBe("up down ".repeat(rounds));
    await run.app.pass();
  });
});

describe("with a database that nothing resets", () => {
  const PASSED = "passed( .*)? in the first round, and failed in a later one";
  const CASES = {
    ours: [`${WAITS} test("t", () => expect(201).equal(insert("a")));`, PASSED],
    ordinary: [`${WAITS} test("t", () => theirs(insert("a")).toBe(201));`, PASSED],
    "above the wait": [`test("t", async () => { assert(insert("a") === 201); ${WAIT} });`, PASSED],
    "a snapshot of Vitest": [
      `test("t", async () => { theirs(insert("a")).toMatchInlineSnapshot(\`201\`); ${WAIT} theirs(1).toMatchInlineSnapshot(); });`,
      PASSED,
    ],
    "a blank beside a pass": [
      `test("t", () => expect(«|0»).equal(rows().length)); test("u", () => expect(201).equal(insert("a"))); ${WAITS}`,
      PASSED,
    ],
    "a failure": [
      `test("t", () => assert(rows().length > 0)); test("u", () => void insert("a")); ${WAITS}`,
      "failed in the first round, and passed in a later one",
    ],
  };
  const BLANK = `${WAITS} test("t", () => expect().equal(insert("a")));`;
  const run = sharedRun(
    {
      "db.js": DB,
      ...filesOf(Object.fromEntries(Object.entries(CASES).map(([name, [code]]) => [name, code]))),
      "blank.test.js": before(BLANK),
      "goldens.test.js": before(
        `test("t", () => { if (insert("a") === 201) expectFile(1, { name: "once" }); }); ${WAITS}`,
      ),
      "testdata/goldens.test.js/@once.golden": "1\n",
    },
    "vitest run --update -- --clean",
  );

  plainTest.for(Object.entries(CASES))("%s", ([title, [code, message]]) => {
    expect(run.app.read(nameOf(title))).toBe(after(code));
    expect(run.output).toMatch(
      new RegExp(`${nameOf(title)}.*\n +The test "[tu]" ${message}.*\n.*keep state outside`),
    );
  });

  plainTest("a blank that a second round sees otherwise is left", () => {
    expect(run.app.read("blank.test.js")).toBe(after(BLANK));
    expect(run.output).toMatch(/blank.test.js:\d\n +The value was different when its file ran/);
  });

  plainTest("a golden that only the first round used stays, and the run exits 1", () => {
    expect([run.app.list(), run.code]).toEqual([["goldens.test.js/@once.golden"], 1]);
  });
});

const FIXES = `test("a", () => theirs(insert("a")).toBe(201)); test("b", () => theirs(2).toBe(«1|2»));
const sent = []; test("c", { retry: 2 }, () => { sent.push("m"); theirs(sent.length).toBe(«7|1»); });`;

test("fix starts each round afresh, and leaves what passed where it cannot", async ({
  project,
}) => {
  const fresh = project({ ...WITH_SETUP, "a.test.js": before(FIXES) });
  await fresh.pass("autogold fix --yes");
  expect(fresh.read("a.test.js")).toBe(after(FIXES));

  const kept = project({
    "db.js": DB,
    "a.test.js": before(FIXES),
    "b.test.js": `// @vitest-${"environment"} nowhere\n${before('test("t", () => {});')}`,
  });
  const output = await kept.fail("autogold fix --yes");
  expect(kept.read("a.test.js")).toBe(after(FIXES));
  expect(output).toMatch(/"a" passed here in the first round[^]*keep state outside/);
  expect(output).toMatch(/nowhere/);
});

test("--stabilize=N runs files that pass, and keeps what a fresh database repeats", async ({
  project,
}) => {
  const code = `fs.appendFileSync("runs.log", "x");
test("a", () => expect(201).equal(insert("a")));
test("b", () => expect(«0|expect.any(Number)»).equal(fs.readFileSync("runs.log").length === 3 ? 1 : 0));`;
  const app = project({ ...WITH_SETUP, "a.test.js": before(code) });
  await app.pass("vitest run -- --stabilize=4");
  expect([app.read("a.test.js"), app.read("runs.log")]).toEqual([after(code), "xxxx"]);
});

test("a global setup that fails in a later round loses nothing", async ({ project }) => {
  const code = `test("t", async () => { theirs(201).toMatchSnapshot(); ${WAIT} theirs(1).toMatchSnapshot(); });`;
  const app = project({
    ...WITH_SETUP,
    "global.js": `import fs from "node:fs"; export default () => void fs.mkdirSync("taken");`,
    "a.test.js": before(code),
    "__snapshots__/a.test.js.snap": SNAP(1),
  });
  expect(await app.fail("vitest run --update")).toContain("EEXIST");
  expect(app.read("a.test.js")).toBe(before(code));
  expect(app.read("__snapshots__/a.test.js.snap")).toBe(SNAP(1));
});

test.runIf(hasTerminal)(
  "watch mode keeps its setup, and calls onTestsRerun",
  async ({ project }) => {
    const app = project({
      ...WITH_SETUP,
      "global.js": `import fs from "node:fs"; export default (project) => {
      fs.appendFileSync("setup.log", "up ");
      project.onTestsRerun(() => fs.rmSync("a.test.js.rows", { force: true }));
    };`,
      "a.test.js": before(`test("t", () => expect(201).equal(insert("a"))); ${WAITS}`),
    });
    await inTerminal(app, "vitest", async (terminal) => {
      await terminal.waitFor("Watching for file changes");
      terminal.press("u");
      expect(await terminal.waitFor("for file changes")).toMatch(/round 2[^]*2 passed/);
    });
    expect(app.read("setup.log")).toBe("up ");
  },
);

test.skipIf(VITEST_VERSION < 5.1)(
  "--lastFailed picks what an update or a dry run left failing, and not what it wrote",
  async ({ project }) => {
    const app = project({
      "db.js": DB,
      "a.test.js": `${HEAD}const LIMIT = 1;\ntest("refused", () => expect(LIMIT).equal(2));`,
      "b.test.js": `${HEAD}test("ordinary", () => theirs(2).toBe(1));`,
      "c.test.js": `${HEAD}test("written", () => expect(1).equal(2));`,
    });
    for (const command of ["vitest run --update", "autogold fix --dry-run"]) {
      await app.run(command);
      expect(await app.fail("vitest run --lastFailed")).toMatch(/Tests +2 failed \(2\)/);
    }
  },
);

test.skipIf(VITEST_VERSION < 5.1)(
  "what Vitest keeps for --sinceLastRun is true of the files on disk",
  async ({ project }) => {
    const app = project({
      "db.js": DB,
      "a.test.js": `${HEAD}const LIMIT = 1;\ntest("t", () => expect(LIMIT).equal(2));`,
      "b.test.js": `${HEAD}test("t", () => theirs(2).toBe(1));`,
    });
    await app.fail("vitest run --sinceLastRun --update");
    await app.run("autogold fix --dry-run");
    expect(await app.fail("vitest run --sinceLastRun")).toMatch(/Tests +2 failed/);
  },
);
