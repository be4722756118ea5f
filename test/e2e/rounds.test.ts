// An update against mismatches that the test itself may catch, which it settles in rounds.
import { describe, expect, test as plainTest } from "vitest";
import { config, IMPORTS, test, text, VITEST_VERSION } from "./project.js";
import { sharedRun } from "./shared-run.js";

const HEAD = `${IMPORTS}import { afterAll, afterEach, beforeAll, expect as theirs, vi } from "vitest";
import { appendFileSync } from "node:fs";
import { quietly, retrying, same, sameLater, withFixture } from "./helpers.js";
appendFileSync("runs.log", import.meta.url.split("/").at(-1) + "\\n");
const tick = () => new Promise((resolve) => setTimeout(resolve, 1));
const loading = (looks = 0) => ({ get state() { return ++looks > 2 ? "done" : "loading"; } });
const soon = { interval: 1, timeout: 100 };
`;

const HELPERS = text`
  import { test } from "vitest";
  export const quietly = (action) => action().catch(() => {});
  export async function retrying(action) {
    for (let tries = 0; ; tries++) {
      try {
        return await action();
      } catch (error) {
        if (tries === 5) throw new Error("gave up", { cause: error });
      }
    }
  }
  export const same = (want, got) => want.equal(got);
  export async function sameLater(want, got) {
    await got;
    want.equal(await got);
  }
  export const withFixture = test.extend({ one: async ({}, use) => use(1) });
`;

const runsOf = (app, file) =>
  app
    .read("runs.log")
    .split("\n")
    .filter((line) => line === file).length;

/** Each of these passes by catching a mismatch. A row is one line of the test file. */
const CATCHING = {
  "vi.waitFor": `test(T, async () => { const it = loading(); await vi.waitFor(() => expect("done").equal(it.state)); });`,
  "an async vi.waitFor": `test(T, async () => { const it = loading(); await vi.waitFor(async () => { await tick(); expect("done").equal(it.state); }); });`,
  "a loop of retries": `test(T, async () => { const it = loading(); await retrying(() => same(expect("done"), it.state)); });`,
  golden: `test(T, async () => { const it = loading(); await vi.waitFor(() => expectFile(it.state)); });`,
  "expect.poll": `test(T, async () => { const it = loading(); await theirs.poll(() => (expect("done").equal(it.state), 1)).toBe(1); });`,
  "a custom matcher under expect.poll": `expect.extend({ toBeDone(got) { expect("done").equal(got); return { pass: true }; } }); test(T, async () => { const it = loading(); await expect.poll(() => it.state).toBeDone(); });`,
  catch: `test(T, () => { try { expect(1).equal(2); } catch {} });`,
  "a finally that returns": `test(T, () => { try { expect(1).equal(2); } finally { return; } });`,
  toThrow: `test(T, () => theirs(() => expect(1).equal(2)).toThrow());`,
  "a blank under toThrow": `test(T, () => theirs(() => expect().equal(2)).toThrow());`,
  ".rejects inside Promise.all": `test(T, async () => { await Promise.all([expect(sameLater(expect(1), 2)).rejects.toThrow()]); });`,
  "an awaited .catch": `test(T, async () => { await sameLater(expect(1), 2).catch(() => {}); });`,
  "a returned .then with two callbacks": `test(T, () => sameLater(expect(1), 2).then(undefined, () => {}));`,
  "a helper that drops a late error": `test(T, () => quietly(async () => { await tick(); expect(1).equal(2); }));`,
  "a helper that drops an early error": `test(T, () => quietly(async () => expect(1).equal(2)));`,
  "Promise.allSettled": `test(T, async () => { await Promise.allSettled([sameLater(expect(1), 2)]); });`,
  "a promise's executor": `test(T, () => new Promise(() => expect(1).equal(2)).catch(() => {}));`,
  "a .then before a .catch": `test(T, () => tick().then(() => expect(1).equal(2)).catch(() => {}));`,
  "a retry": `test(T, { retry: 2 }, ({ task }) => expect(1).equal(task.result.retryCount));`,
  "a wrapper that is named like test": `{ const it = (name, body) => test(name, () => body().catch(() => {})); it(T, async () => { await tick(); expect(1).equal(2); }); }`,
  "a body that calls itself": `test(T, async function body(_, isInner) { if (!isInner) return body(_, true).catch(() => {}); await tick(); expect(1).equal(2); });`,
  "a helper that returns a caught promise": `async function inner() { await tick(); expect(1).equal(2); } async function outer() { return inner().catch(() => {}); } test(T, async () => { await outer(); });`,
  "a helper that is replaced": `let swapped = async () => { await tick(); expect(1).equal(2); }; { const old = swapped; swapped = () => old().catch(() => {}); } test(T, async () => { await swapped(); });`,
  "a generator that is thrown into": `test(T, () => { const steps = (function* () { expect(1).equal(2); })(); theirs(() => steps.next()).toThrow(); });`,
};

const TWICE = "expect(0).equal(1); expect(0).equal(1);";

/** In each of these, nothing can catch a mismatch. */
const UNCATCHABLE = {
  "a body": `test(T, () => { ${TWICE} });`,
  "a body after await": `test(T, async () => { await tick(); ${TWICE} });`,
  "a try with only a finally": `test(T, async () => { try { await tick(); ${TWICE} } finally { tick(); } });`,
  "a catch block": `test(T, () => { try { JSON.parse(""); } catch { ${TWICE} } });`,
  "an imported plain helper": `test(T, async () => { await tick(); same(expect(0), 1); same(expect(0), 1); });`,
  "an awaited helper of the same file": `async function later(want) { await tick(); want.equal(1); } test(T, async () => { await later(expect(0)); await later(expect(0)); });`,
  forEach: `test(T, () => { [expect(0), expect(0)].forEach((want) => want.equal(1)); });`,
  "test.each": `test.each([1])(T, async () => { await tick(); ${TWICE} });`,
  "an imported test with a fixture": `withFixture(T, async ({ one }) => { await tick(); expect(0).equal(one); expect(0).equal(one); });`,
  "a concurrent test in a suite": `describe("s", () => describe("t", () => test.concurrent(T, async () => { await tick(); ${TWICE} })));`,
  "a soft assertion in a callback": `test(T, () => quietly(async () => { expect.soft(0).equal(1); }));`,
  "a suite's body": `describe(T, () => { ${TWICE} test("t", () => {}); });`,
  "a hook": `describe(T, () => { afterEach(() => { ${TWICE} }); test("t", () => {}); });`,
  "the top of the file": `/* T */ ${TWICE}`,
};

/** Each of these has two stale values that something might catch, and nothing does. */
const THROWN = {
  "vi.waitFor": `test(T, async () => { const it = loading(); await vi.waitFor(() => expect(0).equal(it.state === "done" ? 1 : 2), { interval: 1 }); expect(0).equal(1); });`,
  "a loop that gives up": `test(T, async () => { await retrying(() => expect(0).equal(1)); await retrying(() => expect(0).equal(1)); });`,
  "an imported async helper": `test(T, async () => { await sameLater(expect(0), 1); await sameLater(expect(0), 1); });`,
  "Promise.all": `test(T, async () => { await Promise.all([expect(0), expect(0)].map((want) => sameLater(want, 1))); });`,
  "a retry": `test(T, { retry: 1 }, () => { ${TWICE} ${TWICE} });`,
  ".then": `test(T, () => tick().then(() => { ${TWICE} }));`,
  "a timer, where nothing catches it": `test(T, async () => { setTimeout(() => { ${TWICE} }); await tick(); await tick(); });`,
  "a value after a test that was cut short": `{ let steps = 0; test(T, async () => { await sameLater(expect(0), 1); steps++; }); test("next", () => expect(0).equal(steps || 5)); }`,
};

const lineOf = (rows, name) => rows[name].replace(/\bT\b/, JSON.stringify(name));
const fileOf = (rows) =>
  HEAD +
  Object.keys(rows)
    .map((name) => `${lineOf(rows, name)}\n`)
    .join("");
const updated = (code) => code.replace(/(expect(?:.soft)?)\(0\)/g, "$1(1)");

describe("one update", () => {
  const run = sharedRun(
    {
      "vitest.config.js": config('{ globalSetup: "./global.js" }'),
      "global.js": `import fs from "node:fs"; export default () => fs.appendFileSync("runs.log", "global\\n");`,
      "reporter.js": text`
        export default class {
          onTestCaseResult(test) { console.log("RESULT", test.id, test.result().state); }
        }`,
      "helpers.js": HELPERS,
      "catching.test.js": fileOf(CATCHING),
      "testdata/catching.test.js/golden.golden": '"done"\n',
      "uncatchable.test.ts": fileOf(UNCATCHABLE),
      "thrown.test.js": fileOf(THROWN),
    },
    "vitest run --update --bail=1 --shard=1/1 --reporter=default --reporter=./reporter.js --reporter=json --outputFile=out.json",
  );

  plainTest.for(Object.keys(CATCHING))("leaves what is caught by %s", (name) => {
    expect(run.app.read("catching.test.js")).toContain(lineOf(CATCHING, name));
  });

  plainTest.for(Object.keys(UNCATCHABLE))("writes what is stale in %s", (name) => {
    expect(run.app.read("uncatchable.test.ts")).toContain(updated(lineOf(UNCATCHABLE, name)));
  });

  plainTest.for(Object.keys(THROWN))("writes, in rounds, what is stale under %s", (name) => {
    expect(run.app.read("thrown.test.js")).toContain(updated(lineOf(THROWN, name)));
  });

  plainTest("runs again only the file that needs it, each time after a fresh global setup", () => {
    const names = ["catching.test.js", "uncatchable.test.ts", "thrown.test.js", "global"];
    // One of the four is the control round, for the value after a test that was cut short.
    expect(names.map((name) => runsOf(run.app, name))).toEqual([1, 1, 4, 4]);
    expect(run.output).toMatch(
      /round \d: running thrown.test.js again, to go on with \d+ new values \(after a fresh global setup\)/,
    );
  });

  plainTest("exits 0, and shows reporters each test once, in its final state", () => {
    expect(run.code, run.output).toBe(0);
    const results = run.output.match(/^RESULT .*/gm);
    const { numTotalTests, numPassedTests } = JSON.parse(run.app.read("out.json"));
    expect(results.filter((line) => line.endsWith(" passed"))).toHaveLength(numTotalTests);
    expect([new Set(results).size, results.length]).toEqual([numPassedTests, numPassedTests]);
    expect(run.output).not.toMatch(/FAIL|^ *×|Unhandled/m);
  });
});

describe("an update that cannot settle a value", () => {
  const LEFT = {
    "a value that varies": `test(T, () => sameLater(expect(2), Math.random()));`,
    "a steady assertion that varies, in a file that runs again": `test(T, () => expect(2).equal(Math.random()));`,
    "two values for one place": `test(T, async () => { for (const n of [3, 4]) await sameLater(expect(2), n); });`,
    "a caught mismatch before another error": `test(T, () => { for (const n of [3, 4]) theirs(() => expect(2).equal(n)).toThrow(); null.boom; });`,
    "a place where another test relies on the mismatch": `{ const check = () => expect(2).equal(3); test(T, () => vi.waitFor(check, soon)); test("relies", () => theirs(check).toThrow()); }`,
  };
  const run = sharedRun(
    {
      "helpers.js": HELPERS,
      "a.test.js": fileOf(LEFT),
      "edited.test.js": `${HEAD}test("t", () => { appendFileSync("edited.test.js", "// mine\\n"); return sameLater(expect(0), 1); });\n`,
      "late.test.js": `${HEAD}let go; const signal = new Promise((resolve) => (go = resolve));
        test("forgets to await", () => { signal.then(() => expectFile(1)).catch(() => {}); });
        test("next", async () => { go(); await tick(); });`,
    },
    "vitest run --update",
  );
  const lineNumberOf = (name) => HEAD.split("\n").length + Object.keys(LEFT).indexOf(name);

  plainTest.for([
    ["a value that varies", "--stabilize"],
    ["a steady assertion that varies, in a file that runs again", "--stabilize"],
    ["two values for one place", "Conflict"],
    ["a caught mismatch before another error", "failed with another error"],
    ["a place where another test relies on the mismatch", "Conflict"],
  ])("leaves %s, and says why", ([name, reason]) => {
    expect(run.app.read("a.test.js")).toContain(lineOf(LEFT, name));
    expect(run.output).toMatch(new RegExp(` a.test.js:${lineNumberOf(name)}\n  .*${reason}`));
  });

  plainTest("does not run a file again that was edited meanwhile", () => {
    expect(runsOf(run.app, "edited.test.js")).toBe(1);
    expect(run.output).toMatch(/edited.test.js:\d+\n.*changed while the tests ran/);
  });

  plainTest("gives no test the golden of a call that the test before it did not await", () => {
    expect(run.app.list()).toEqual([]);
  });

  plainTest("exits 1, and does not advise an update", () => {
    expect(run.code).toBe(1);
    expect(run.output).not.toContain("To accept got");
  });
});

test("rounds go together with Vitest's snapshots, tolerances, servers and shared workers", async ({
  project,
}) => {
  const app = project({
    "vitest.config.js": config("{ isolate: false, maxWorkers: 1 }"),
    "helpers.js": HELPERS,
    "counter.js": "export const counter = { count: 0 };",
    "a.test.js": `${HEAD}import { approx } from "vitest-autogold";
      import { counter } from "./counter.js";
      const jobs = [];
      const submit = (job) => new Promise((done, fail) => jobs.push(() => { try { done(job()); } catch (error) { fail(error); } }));
      let timer;
      afterAll(() => clearInterval(timer));
      test("starts a worker", () => { timer = setInterval(() => jobs.shift()?.(), 1); });
      test("uses it", () => submit(() => expectFile("queued")));
      test("fresh modules", () => sameLater(expect(), ++counter.count));
      test("tolerance", () => vi.waitFor(() => {
        expect().equal(5 + Math.random() / 100, approx({ margin: 0.1 }));
        expectFile(5 + Math.random() / 100, approx({ margin: 0.1 }));
      }, soon));
      test("mixed", async () => {
        theirs({ a: 1 }).toMatchInlineSnapshot();
        await sameLater(expect(), "first");
        theirs({ b: 2 }).toMatchInlineSnapshot();
        theirs("kept").toMatchSnapshot();
        await sameLater(expect(), "second");
      });`,
  });
  expect(await app.pass("autogold run --update")).not.toMatch(/obsolete/);
  expect(app.read("a.test.js")).toMatch(
    /expect\(1\), \+\+[^]*"a": 1[^]*"first"\), [^]*"b": 2[^]*"second"\), /,
  );
  expect(app.read("testdata/a.test.js/uses_it.golden")).toBe('"queued"\n');
  app.env.CI = "1";
  await app.pass();
});

describe("an update that cannot tell at first whose code is running", () => {
  const SIGNAL = `${HEAD}let go; const signal = new Promise((resolve) => (go = resolve));`;
  const TIMES_OUT = `test("times out", { timeout: 1 }, () => signal.then(() => expect(2).equal(3)));`;
  const run = sharedRun(
    {
      "helpers.js": HELPERS,
      "timer.test.js": `${HEAD}test("own timer", async () => { setTimeout(() => expectFile(1)); await tick(); await tick(); });`,
      "forgotten.test.js": `${SIGNAL}
        test("forgets to await", () => { signal.then(() => expectFile(1)); });
        test("next", async () => { go(); await tick(); });`,
      "late.test.js": `${SIGNAL}
        ${TIMES_OUT}
        test("next", async () => { go(); await tick(); expect(0).equal(1); });
        afterAll(() => expect(0).equal(1));`,
      "hung.test.js": `${SIGNAL}
        ${TIMES_OUT}
        test("next", () => expect(0).equal(1));`,
    },
    "vitest run --update",
  );

  plainTest("gives a golden to the test whose timer checks it, and not to the next test", () => {
    expect(run.app.list()).toEqual(["timer.test.js/own_timer.golden"]);
    expect(run.output).toMatch(/round 2: .*to see which test made each assertion/);
  });

  plainTest("leaves the value of a test that timed out, and writes those after it", () => {
    const values = run.app.read("late.test.js").match(/expect\(\d\)/g);
    expect(values).toEqual(["expect(2)", "expect(1)", "expect(1)"]);
  });

  plainTest("runs a file once if nothing is heard from its test that timed out", () => {
    expect(runsOf(run.app, "hung.test.js")).toBe(1);
    expect(run.app.read("hung.test.js")).toContain("expect(1).equal(1)");
  });
});

test("a true failure stops an update in rounds under --bail", async ({ project }) => {
  const app = project({
    "helpers.js": HELPERS,
    "a.test.js": `${HEAD}test("stale", () => sameLater(expect(0), 1));
      test("broken", () => theirs(1).toBe(2));
      test("after", () => {});`,
  });
  expect(await app.fail("vitest run --update --bail=1")).toMatch(/Tests +1 failed \| 1 passed/);
});

test("Ctrl-C in a later round writes nothing", async ({ project }) => {
  const app = project({
    "helpers.js": HELPERS,
    "a.test.js": `${HEAD}test("t", async () => {
      expectFile(1);
      await sameLater(expect(0), 1);
      process.kill(process.ppid, "SIGINT");
      await new Promise((resolve) => setTimeout(resolve, 2000));
    });`,
    "testdata/gone.test.js/t.golden": "1\n",
  });
  const before = app.read("a.test.js");
  expect((await app.run("vitest run --update --pool=forks -- --clean")).code).not.toBe(0);
  expect([runsOf(app, "a.test.js"), app.read("a.test.js")]).toEqual([2, before]);
  expect(app.list()).toEqual(["gone.test.js/t.golden"]);
});

test.skipIf(VITEST_VERSION < 4.1)("the package is no async leak", async ({ project }) => {
  const app = project({ "a.test.js": `${IMPORTS}test("t", () => expect(1).equal(1));` });
  expect(await app.pass("vitest run --detectAsyncLeaks")).not.toContain("leaking");
});
