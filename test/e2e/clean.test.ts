import * as fs from "node:fs";
import { expect } from "vitest";
import { config, source, test } from "./project.js";

/** Files in testdata/ that each hold `1`. */
const goldens = (names: string[]) =>
  Object.fromEntries(names.map((name) => [`testdata/${name}`, "1\n"]));

test("removes the goldens of renamed and deleted tests, and nothing else", async ({ project }) => {
  const orphans = [
    "a.test.ts/@old.golden",
    "a.test.ts/outer/inner/old.golden",
    "a.test.ts/kept@2.golden",
    "a.test.ts/kept.golden.html",
    "gone/b.test.ts/suite/test.golden",
    "moved/c.test.ts/test.golden",
    "c.test.ts/unused.golden",
  ];
  const others = [
    "a.test.ts/kept.golden",
    "a.test.ts/input.json",
    "a.test.ts/kept copy.golden",
    "a.test.ts/old.golden.orig",
    "a.test.ts/target.golden",
    "by-hand.golden",
    "fixtures/v1.2/by-hand.golden",
    "custom/a.test.ts/unused.golden",
  ];
  const app = project({
    ...goldens([...orphans, ...others]),
    "outside/x.golden": "1\n",
    "c.test.ts": 'import { test } from "vitest"; test("no longer imports us", () => {});',
    "a.test.ts": source`
      test("kept", () => expectFile(1));
      test("alias", () => expectFile(1));
      test("custom", () => expectFile(1, { dir: "testdata/custom" }));
      describe("outer", () => describe("renamed", () => test("new", () => expectFile(1))));
    `,
  });
  const links = {
    "a.test.ts/alias.golden": "target.golden",
    "a.test.ts/suite": "../../outside",
    "linked.test.ts": "../outside",
  };
  for (const [name, to] of Object.entries(links)) fs.symlinkSync(to, app.path(`testdata/${name}`));

  const failed = await app.fail("vitest run --update -- --fail-on-unused");
  expect(failed.match(/(?<=^ {2}unused testdata\/).*/gm)?.sort()).toEqual(orphans.toSorted());
  expect(app.list()).toEqual(expect.arrayContaining(orphans));

  const output = await app.settle("vitest run --update -- --clean");
  expect(output.match(/(?<=^ {2}removed testdata\/).*/gm)?.sort()).toEqual(orphans.toSorted());
  const created = ["a.test.ts/outer/renamed/new.golden", "custom/a.test.ts/custom.golden"];
  expect(app.list()).toEqual([...others, ...created, ...Object.keys(links)].sort());
  expect(fs.existsSync(app.path("testdata/gone"))).toBe(false);
  expect(app.list("outside")).toEqual(["x.golden"]);

  // With its test left out, the folder that `dir` chose looks like a deleted test file's.
  await app.pass("vitest run -t kept|alias -- --clean");
  expect(app.list()).toEqual(expect.arrayContaining(created));
});

test("keeps what a test that did not run to a pass may own", async ({ project }) => {
  const uses = `() => { expectFile(1); expectFile(1, { name: "named" }); }`;
  const files = {
    throws: `test("t", () => { fail(); uses(); });`,
    skip: `test.skip("t", uses);`,
    skipped_inside: `test("t", ({ skip }) => { skip(); uses(); });`,
    only: `test("t", uses); test.only("other", () => {});`,
    fails: `test.fails("t", () => { fail(); uses(); });`,
    timeout: `test("t", { timeout: 1 }, () => new Promise(() => {}).then(uses));`,
    before_each: `beforeEach(fail); test("t", uses);`,
    before_all: `beforeAll(fail); test("t", uses);`,
    collection: `fail(); test("t", uses);`,
    import: `import "./missing.js"; test("t", uses);`,
    syntax: `test("t", uses`,
  };
  const owned = Object.keys(files).flatMap((name) =>
    ["t.golden", "@named.golden"].map((golden) => `${name}.test.ts/${golden}`),
  );
  const app = project({
    "vitest.config.js": config("{ isolate: false }"),
    ...goldens([...owned, "only.test.ts/orphan.golden"]),
  });
  for (const [name, code] of Object.entries(files)) {
    app.write({
      [`${name}.test.ts`]: source`
        import { beforeAll, beforeEach } from "vitest";
        const uses = ${uses};
        const fail = () => { throw new Error("on purpose"); };
        ${code}
      `,
    });
  }
  expect(await app.fail("vitest run -- --clean")).toContain("kept 22 goldens that no test used");
  expect(app.list()).toEqual(owned.toSorted());
});

test("keeps everything of a worker that crashed, or of a file edited meanwhile", async ({
  project,
}) => {
  const app = project({
    ...goldens(["crash.test.ts/first.golden", "edited.test.ts/added.golden"]),
    "crash.test.ts": source`
      test("first", () => expectFile(1));
      test("second", () => process.kill(process.pid, "SIGKILL"));
    `,
    "edited.test.ts": source`
      import { appendFileSync } from "node:fs";
      test("edits", () => appendFileSync("edited.test.ts", 'test("added", () => expectFile(1));'));
    `,
  });
  await app.fail("vitest run crash -- --clean");
  await app.pass("vitest run edited -- --clean");
  expect(app.list()).toHaveLength(2);
});

test("does not search a folder that other projects may share", async ({ project }) => {
  const app = project({
    "common/theirs.test.ts/t.golden": "1\n",
    "app/vitest.config.js": config(),
    "app/a.test.ts": source`test("t", () => {});`,
  });
  fs.symlinkSync("../common", app.path("app/testdata"));
  expect(await app.pass("vitest run --root=app -- --clean")).toContain("was not searched");
  app.write({ "app/vitest.config.js": config("{}", 'autogold({ dir: "../common" })') });
  expect(await app.pass("vitest run --root=app -- --clean")).toContain("was not searched");
  expect(app.list("common")).toHaveLength(1);
});
