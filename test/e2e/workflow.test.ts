import { describe, expect } from "vitest";
import { casesInOneProject, expectMessage, testsInReport } from "./cases-in-one-project.js";
import { config, IMPORTS, source, test, text } from "./project.js";

const USER_TEST = source`
  const user = { name: "Jane", born: new Date(0), roles: new Set(["admin"]) };
  test("loads a user", () => {
    expect().equal(user);
    expectFile({ b: new Map([["k", /x/g]]), a: "one\ntwo" });
  });
`;

test("fails, updates, passes, and shows a later change", async ({ project }) => {
  const app = project({ "user.test.ts": USER_TEST });
  const before = app.stamp();
  const blank = await app.fail();
  expect(blank).toContain("no value is recorded yet");
  expect(blank).toContain("vitest run --update");
  expect(app.stamp()).toEqual(before);

  expect(await app.settle()).toContain("1 inline value updated in 1 file, 1 golden created");
  expect(app.read("user.test.ts")).toContain(text`
    test("loads a user", () => {
      expect({
        name: "Jane",
        born: new Date("1970-01-01T00:00:00.000Z"),
        roles: new Set(["admin"]),
      }).equal(user);
  `);
  expect(app.read("testdata/user.test.ts/loads_a_user.golden")).toBe(text`
    {
      a: expect.text\`
        one
        two
      \`,
      b: new Map([["k", /x/g]]),
    }
  `);
  expect(await app.pass()).not.toContain("autogold:");

  const changed = await app.edit("user.test.ts", '{ name: "Jane"', '{ name: "Joan"').fail();
  expect(changed.match(/mismatch \(-want \+got\)\n(?! *\n| +×)/g)).toHaveLength(1);
  expect(changed).toContain('-   name: "Jane",\n+   name: "Joan",');
  expect(changed).toContain("❯ user.test.ts:9:");
});

test.for(["vitest run -u", "vitest run -- --update", "autogold run --update"])(
  "%s updates our snapshots and Vitest's",
  async (command, { project }) => {
    const app = project({
      "a.test.ts": source`
        import { expect as check } from "vitest";
        test("ours", () => expect(null).equal(2));
        test("theirs", () => check(3).toMatchSnapshot());
      `,
      "__snapshots__/a.test.ts.snap": "// Vitest Snapshot v1\n\nexports[`theirs 1`] = `0`;\n",
    });
    await app.pass(command);
    expect(app.read("a.test.ts")).toContain("expect(2).equal(2)");
    expect(app.read("__snapshots__/a.test.ts.snap")).toContain("`3`");
  },
);

describe("an update fills", () => {
  const settled = casesInOneProject(
    { "vitest.config.js": config("{ isolate: false }") },
    async (app) => ({ output: await app.settle() }),
  );

  // Each `«…»` is what the update writes, after a `→` if it replaces something.
  [
    ["a value outside any test", 'expect(«"top"»).equal("top");'],
    ["a value in a hook", 'beforeAll(() => expect(«"hook"»).equal("hook"));'],
    [
      "each row of a table",
      text`
      test.each([
        { n: 1, want: expect(«2») },
        { n: 2, want: expect(«0→4») },
      ])("doubles $n", ({ n, want }) => want.equal(n * 2));
    `,
    ],
    [
      "falsy values, several on one line",
      text`
      test("falsy", () => {
        expect(«""»).equal(""); expect(«0»).equal(0); expect(«1→false»).equal(false);
        expect(«null»).equal(null);
        expect(
        «undefined»).equal(undefined);
      });
    `,
    ],
  ].forEach(([title, code], i) => {
    const file = (side) =>
      `${IMPORTS}import { beforeAll } from "vitest";\ntest("t", () => {});\n${code.replace(/«(?:([^»]*)→)?([^»]*)»/g, side)}`;
    settled(title, { [`${i}.test.ts`]: file("$1") }, ({ app }) => {
      expect(app.read(`${i}.test.ts`)).toBe(file("$2"));
    });
  });

  const concurrent = source`
    for (const [name, delay] of [["slow", 60], ["fast", 1]]) {
      test.concurrent(name, async () => {
        await new Promise((done) => setTimeout(done, delay));
        expectFile(name);
        await new Promise((done) => setTimeout(done, 60 - delay));
        expectFile(delay);
      });
    }
  `;
  settled("the goldens of concurrent tests", { "a.test.ts": concurrent }, ({ app }) => {
    expect(app.list().map((name) => [name, app.read(`testdata/${name}`)])).toEqual([
      ["a.test.ts/fast.golden", '"fast"\n'],
      ["a.test.ts/fast@2.golden", "1\n"],
      ["a.test.ts/slow.golden", '"slow"\n'],
      ["a.test.ts/slow@2.golden", "60\n"],
    ]);
  });
});

describe("a plain run", () => {
  const MISTAKES = {
    "a promise in equal": "expect(1).equal(Promise.resolve(1))",
    "a promise in expectFile": "expectFile(Promise.resolve(1))",
    "raw in equal": 'expect("").equal(raw(""))',
    "options in expect": 'expect(1, { name: "x" }).equal(1)',
    "equal with no value": "expect(undefined).equal()",
    "a blank against undefined": "expect().equal(undefined)",
    "a misspelled setting": 'expectFile(1, { nmae: "x" })',
    "a path as ext": 'expectFile(1, { ext: "../x" })',
    "an unnamed golden outside a test": "throw inHook",
  };
  const ran = casesInOneProject(
    {
      "vitest.config.js": config("{ expect: { requireAssertions: true } }"),
      "testdata/a.test.ts/global.golden": "1\n",
      "a.test.ts": source`
        import { expect as check, beforeAll } from "vitest";
        import { raw, thrown } from "vitest-autogold";
        test("global", () => {
          check.assertions(2);
          expect(1).equal(1);
          expectFile(1);
        });
        test("own", ({ expect: own }) => {
          own.assertions(1);
          expect(1).equal(1);
        });
        let inHook;
        beforeAll(() => void (inHook = thrown(() => expectFile(1))));
        ${Object.entries(MISTAKES)
          .map(([title, code]) => `test("${title}", () => { ${code}; });`)
          .join("\n")}
      `,
    },
    async (app) => {
      await app.fail("vitest run --reporter=json --outputFile=r.json");
      return { tests: testsInReport(app.read("r.json")) };
    },
  );

  for (const name of ["global", "own"]) {
    ran(`counts our assertions for expect.assertions: ${name}`, {}, ({ tests }) => {
      expect(tests[name]).toEqual({ status: "passed", message: "" });
    });
  }
  for (const title of Object.keys(MISTAKES))
    ran(`refuses ${title}`, {}, ({ tests }) => expectMessage(tests[title].message));
});

test("without the plugin, compares, and says how to add it", async ({ project }) => {
  const app = project({
    "vitest.config.js": "export default {};",
    "testdata/a.test.ts/passes.golden": "[1]\n",
    "a.test.ts": source`
      test.concurrent("passes", async () => expectFile(await [1]));
      test("stale", () => expect(1).equal(2));
    `,
  });
  const before = app.stamp();
  const output = await app.fail("vitest run --update");
  expect(output).toContain("1 failed | 1 passed");
  expect(output).toContain("plugins: [autogold()]");
  expect(app.stamp()).toEqual(before);
});

test("colours the diff, and gives editors both sides", async ({ project }) => {
  const app = project({
    "a.test.ts": source`test("t", () => expect({ a: 1, b: 0 }).equal({ a: 2, b: 0 }));`,
    "sides.js": `export default class {
      onTestCaseResult(test) {
        const [{ expected, actual, diff }] = test.result().errors;
        console.log(JSON.stringify({ expected, actual, diff }));
      }
    }`,
  });
  app.env = { NO_COLOR: "", FORCE_COLOR: "1" };
  const { raw } = await app.run("vitest run --reporter=default --reporter=./sides.js");
  expect(raw).toContain("\x1b[31m-   a: ");
  expect(raw).toContain("\x1b[32m+   a: ");
  expect(raw).toContain('{"expected":"{ a: 1, b: 0 }","actual":"{ a: 2, b: 0 }"}');
});

test("code that outlives its test does not take the next test's golden", async ({ project }) => {
  const app = project({
    "testdata/a.test.ts/next.golden": '"next"\n',
    "a.test.ts": source`
      let wake;
      const woken = new Promise((resolve) => (wake = resolve));
      test("times out", { timeout: 1 }, () => woken.then(() => expectFile("late")));
      test("next", async () => {
        wake();
        await new Promise((resolve) => setTimeout(resolve));
        expectFile("next");
      });
    `,
  });
  const before = app.stamp();
  for (const command of ["vitest run", "vitest run --update"]) {
    expect(await app.fail(command)).toContain("1 failed | 1 passed");
  }
  expect(app.stamp()).toEqual(before);
});

test("a plain run and an ordinary update leave promises as they are", async ({ project }) => {
  const app = project({
    "a.test.ts": source`
      test("t", () => expect([]).equal(Object.getOwnPropertySymbols(Promise.resolve())));
    `,
  });
  await app.pass();
  expect(await app.pass("vitest run --update")).not.toContain("updated");
});

test("the verbose reporter shows a diff once", async ({ project }) => {
  const app = project({ "a.test.ts": source`test("t", () => expect(1).equal(2));` });
  const output = await app.fail("vitest run --reporter=verbose");
  expect(output).toContain("→ mismatch (-want +got)\n");
  expect(output.match(/- 1\n\+ 2/g)).toHaveLength(1);
});

test("a run that only checks loads no parser", async ({ project }) => {
  const app = project({ "a.test.ts": source`test("t", () => expect(1).equal(2));` });
  app.remove("node_modules/ts-morph");
  expect(await app.fail()).toContain("- 1\n+ 2");
  expect(await app.fail("vitest run --update")).toContain("The source editor failed");
});
