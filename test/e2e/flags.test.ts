import { expect } from "vitest";
import { source, test, VITEST_VERSION } from "./project.js";

const FILES = {
  "testdata/a.test.ts/stale.golden": "0\n",
  "testdata/a.test.ts/orphan.golden": "0\n",
  "a.test.ts": source`
    test("missing", () => expectFile(1));
    test("stale", () => expectFile(2));
  `,
};

test("--update=new fills blanks and missing goldens, and fails on the rest", async ({
  project,
}) => {
  const app = project({
    ...FILES,
    "b.test.ts": source`
      test("blank", () => expect().equal(1));
      test("stale", () => expect(0).equal(2));
    `,
  });
  const isOld = VITEST_VERSION < 4.1;
  if (isOld) expect(await app.fail("vitest run --update=new")).toContain("after two dashes");
  expect(await app.fail(`vitest run ${isOld ? "-- " : ""}--update=new`)).toContain(
    "2 failed | 2 passed",
  );
  expect(app.read("b.test.ts")).toMatch(/expect\(1\).equal\(1\).*\n.*expect\(0\).equal\(2\)/);
  expect(app.read("testdata/a.test.ts/missing.golden")).toBe("1\n");
  expect(app.read("testdata/a.test.ts/stale.golden")).toBe("0\n");
});

test("--fail-on-update writes, and fails only if it did", async ({ project }) => {
  const app = project(FILES);
  const command = "vitest run -- --update --fail-on-update";
  expect(await app.fail(command)).toContain("--fail-on-update fails the run");
  expect(await app.pass(command)).not.toContain("autogold:");
});

test("variables do what flags do, in CI too, and leave a report on stdout whole", async ({
  project,
}) => {
  const app = project(FILES);
  app.env = { CI: "1", AUTOGOLD_UPDATE: "1", AUTOGOLD_CLEAN: "1" };
  const { code, stdout, output } = await app.run("vitest run --reporter=tap");
  expect(code).toBe(0);
  expect(stdout).toMatch(/^TAP version[^]*\}\n$/);
  expect(output).toContain("1 golden created, 1 golden updated, 1 unused golden removed");
});

test.for([
  ["a filter after two dashes", "vitest run --update -- a.test.ts", "Put filters before it"],
  ["a review with no terminal", "vitest run -- --review", "--review needs a terminal"],
])("%s stops the run before it writes", async ([, command, message], { project }) => {
  const app = project(FILES);
  const before = app.stamp();
  expect(await app.fail(command)).toContain(message);
  expect(app.stamp()).toEqual(before);
});

test.skipIf(VITEST_VERSION < 4.1)(
  "warns when Vitest takes a filter for the value of -u",
  async ({ project }) => {
    expect(await project(FILES).pass("vitest run -u other.test.ts")).toContain(
      'Vitest took "other.test.ts" as the value of --update',
    );
  },
);
