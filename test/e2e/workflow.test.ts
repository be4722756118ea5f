import { expect } from "vitest";
import { config, source, test, text } from "./project.js";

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

test("updates table rows, concurrent tests, hooks and five sites in a test", async ({
  project,
}) => {
  const app = project({
    "a.test.ts": source`
      import { beforeAll } from "vitest";
      expect().equal("top");
      beforeAll(() => expect().equal("hook"));
      test.each([
        { n: 1, want: expect() },
        { n: 2, want: expect(0) },
      ])("doubles $n", ({ n, want }) => want.equal(n * 2));
      for (const [name, delay] of [["slow", 60], ["fast", 1]]) {
        test.concurrent(name, async () => {
          await new Promise((done) => setTimeout(done, delay));
          expectFile(name);
          await new Promise((done) => setTimeout(done, 60 - delay));
          expectFile(delay);
        });
      }
      test("falsy", () => {
        expect().equal(""); expect().equal(0); expect(1).equal(false);
        expect().equal(null);
        expect(
        ).equal(undefined);
      });
    `,
  });
  await app.settle();
  const updated = app.read("a.test.ts");
  expect(updated).toContain('expect("top").equal("top");\nbeforeAll(() => expect("hook")');
  expect(updated).toContain("{ n: 1, want: expect(2) },\n  { n: 2, want: expect(4) },");
  expect(updated).toContain(
    'expect("").equal(""); expect(0).equal(0); expect(false).equal(false);',
  );
  expect(updated).toContain("expect(null).equal(null);\n  expect(\n  undefined).equal(undefined);");
  expect(app.list().map((name) => [name, app.read(`testdata/${name}`)])).toEqual([
    ["a.test.ts/fast.golden", '"fast"\n'],
    ["a.test.ts/fast@2.golden", "1\n"],
    ["a.test.ts/slow.golden", '"slow"\n'],
    ["a.test.ts/slow@2.golden", "60\n"],
  ]);
});

test("counts as an assertion, and refuses what cannot be meant", async ({ project }) => {
  await project({
    "vitest.config.js": config("{ expect: { requireAssertions: true } }"),
    "testdata/a.test.ts/global.golden": "1\n",
    "a.test.ts": source`
      import { expect as check, beforeAll } from "vitest";
      import { raw } from "vitest-autogold";
      test("global", () => {
        check.assertions(2);
        expect(1).equal(1);
        expectFile(1);
      });
      test("local", ({ expect: own }) => {
        own.assertions(1);
        expect(1).equal(1);
      });
      beforeAll(() => check(() => expectFile(1)).toThrow(/which test.*name its golden/));
      test("misuse", () => {
        check(() => expect(1).equal(Promise.resolve(1))).toThrow(/promise. Await it/);
        check(() => expectFile(Promise.resolve(1))).toThrow(/promise. Await it/);
        check(() => expect("").equal(raw(""))).toThrow(/only for a whole golden file/);
        check(() => expect(1, { name: "x" }).equal(1)).toThrow(/Options go after the value/);
        check(() => expect(undefined).equal()).toThrow(/needs the value/);
        check(() => expect().equal(undefined)).toThrow(/no value is recorded/);
        check(() => expectFile(1, { nmae: "x" })).toThrow(/no setting "nmae".*name, ext, dir/);
        check(() => expectFile(1, { ext: "../x" })).toThrow(/"ext".*must be an extension/);
      });
    `,
  }).pass();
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

test("a plain run leaves promises as they are", async ({ project }) => {
  await project({
    "a.test.ts": source`
      test("t", () => expect([]).equal(Object.getOwnPropertySymbols(Promise.resolve())));
    `,
  }).pass();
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
