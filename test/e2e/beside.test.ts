import { expect } from "vitest";
import { config, source, test } from "./project.js";

const BESIDE = config("{}", "autogold({ beside: true })");
const goldensIn = (app) => app.list(".").filter((name) => name.includes("testdata/"));

test("turning it on loses nothing, and an update moves the goldens", async ({ project }) => {
  const app = project({
    "vitest.config.js": BESIDE,
    "root.test.js": source`test("t", () => expectFile(0));`,
    "src/user/a.test.js": source`
      describe("admin", () => test("same", () => expectFile({ a: 1 })));
      test("stale", () => expectFile(2));
      test("new", () => expectFile(3, { name: "n" }));
      test("elsewhere", () => expectFile(4, { dir: "common", name: "four" }));
      test.skip("skipped", () => expectFile(5));
    `,
    "common/four.golden": "4\n",
    "testdata/root.test.js/t.golden": "0\n",
    "testdata/src/user/a.test.js/admin/same.golden": "// By hand.\n{ a: 1 }\n",
    "testdata/src/user/a.test.js/stale.golden": "1\n",
    "testdata/src/user/a.test.js/skipped.golden": "5\n",
    "testdata/src/user/a.test.js/renamed.golden": "6\n",
  });
  const before = app.stamp();
  expect(await app.fail()).toMatch(/2 failed \| 3 passed/);
  expect(app.stamp()).toEqual(before);

  expect(await app.settle("vitest run --update -- --clean")).toContain("2 goldens moved");
  expect(goldensIn(app)).toEqual([
    "src/user/testdata/a.test.js/@n.golden",
    "src/user/testdata/a.test.js/admin/same.golden",
    "src/user/testdata/a.test.js/stale.golden",
    "testdata/root.test.js/t.golden",
    "testdata/src/user/a.test.js/skipped.golden",
  ]);
  expect(app.read("src/user/testdata/a.test.js/admin/same.golden")).toContain("// By hand.");
  expect(app.read("src/user/testdata/a.test.js/stale.golden")).toBe("2\n");
});

test("cleaning removes our leftovers, and nothing of another tool's", async ({ project }) => {
  const ours = {
    "src/testdata/a.test.js/renamed.golden": "1\n",
    "src/testdata/deleted.test.js/t.golden": "1\n",
    "gone/testdata/deleted.test.js/suite/t.golden": "1\n",
  };
  const others = {
    "src/testdata/a.test.js/t.golden": "1\n",
    "src/testdata/a.test.js/input.json": "{}",
    "src/testdata/TestParse.golden": "Go's",
    "src/testdata/TestParse/empty.golden": "Go's",
    "src/testdata/cases/x.test.js/out.golden": "not at the top of the store",
    "go/testdata/x.test.js/out.golden": "its neighbour is no test file's folder",
    "go/testdata/TestX.golden": "Go's",
    "lint/testdata/x.test.js/out.golden": "its folder has an input",
    "lint/testdata/x.test.js/input.txt": "",
    "vendor/lib/.git": "gitdir: elsewhere",
    "vendor/lib/testdata/x.test.js/t.golden": "in another repository",
  };
  const app = project({
    "vitest.config.js": BESIDE,
    "src/a.test.js": source`
      test("t", () => expectFile(1));
      test.each([
        { file: "./testdata/b.test.js/x.golden" },
        { dir: "src/testdata/b.test.js", name: "x" },
      ])("refuses a path that cleaning would remove: %o", (settings) => {
        expect(() => expectFile(1, settings)).toThrow("--clean could remove");
      });
    `,
    ...ours,
    ...others,
  });
  await app.pass("vitest run -- --clean");
  const isLeft = (name) => app.list(".").includes(name);
  expect(Object.keys(ours).filter(isLeft)).toEqual([]);
  expect(Object.keys(others).filter((name) => !isLeft(name))).toEqual([]);
});

test("a changed golden selects its test", async ({ project }) => {
  const app = project({
    "vitest.config.js": BESIDE,
    "src/a.test.js": source`test("t", () => expectFile(1));`,
    "src/b.test.js": source`test("t", () => expectFile(1));`,
    "src/testdata/a.test.js/t.golden": "2\n",
  });
  const output = await app.fail("vitest related --run src/testdata/a.test.js/t.golden");
  expect(output).toMatch(/Test Files +1 failed \(1\)/);
});
