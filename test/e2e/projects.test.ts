import * as fs from "node:fs";
import { expect } from "vitest";
import { config, source, test, VITEST_VERSION } from "./project.js";

const ONE = source`test("t", () => expectFile(1));`;
const PACKAGES = { "packages/a/x.test.ts": ONE, "packages/b/y.test.ts": ONE };
const NO_PLUGIN = "export default {};";

/** Two projects with one root, whose tests can tell them apart by `WHO`. */
const twins = (extra: (name: string) => string) =>
  `{ projects: [${["a", "b"].map((name) => `{ ${extra(name)}, test: { name: "${name}", env: { WHO: "${name}" } } }`)}] }`;

test("two projects that run one file write once, or conflict", async ({ project }) => {
  const app = project({
    "vitest.config.js": config(twins(() => "extends: true")),
    "x.test.ts": source`
      test("t", () => {
        expect().equal("same");
        expectFile("same");
      });
      test("only in b", () => void (process.env.WHO === "b" && expectFile(1)));
    `,
  });
  expect(await app.pass("vitest run -- --update")).toContain(
    "1 inline value updated in 1 file, 2 goldens created",
  );
  expect(await app.pass("vitest run --project=a --reporter=dot -- --clean")).toContain("kept 1 ");
  app.edit("x.test.ts", 'expectFile("same")', "expectFile(process.env.WHO)");
  const output = await app.fail("vitest run --update");
  expect(output).toContain("Conflict");
  expect(output).toMatch(/\[a\] x.test.ts > t:\n +"a"/);
  expect(app.read("testdata/x.test.ts/t.golden")).toBe('"same"\n');
});

test("one project's folder of goldens may lie inside another's", async ({ project }) => {
  const dirs = { a: "testdata", b: "testdata/b" };
  const app = project({
    "vitest.config.js": config(
      twins((name) => `plugins: [autogold({ dir: "${dirs[name]}" })]`),
      "",
    ),
    "x.test.ts": source`test.skipIf(process.env.SKIP === process.env.WHO)("t", () => expectFile(process.env.WHO));`,
  });
  await app.pass("vitest run --update");
  await app.pass("vitest run --project=a -- --clean");
  app.env = { SKIP: "b" };
  await app.pass("vitest run -- --clean");
  expect(app.list()).toEqual(["b/x.test.ts/t.golden", "x.test.ts/t.golden"]);
});

test("--project keeps the goldens of a sibling that is configured elsewhere", async ({
  project,
}) => {
  const sibling = (name: string) =>
    config(`{ name: "${name}", root: import.meta.dirname + "/..", env: { WHO: "${name}" } }`);
  const app = project({
    "vitest.config.js": config('{ projects: ["configs/*.js"] }', ""),
    "configs/vitest.a.config.js": sibling("a"),
    "configs/vitest.b.config.js": sibling("b"),
    "testdata/x.test.ts/b.golden": "1\n",
    "x.test.ts": source`test(process.env.WHO, () => expectFile(1));`,
  });
  await app.pass("vitest run --project=a --update -- --clean");
  expect(app.list()).toEqual(["x.test.ts/a.golden", "x.test.ts/b.golden"]);
});

test.for([
  ["each project", "", config("{}", 'autogold({ dir: "gold" })')],
  ["the root config alone", 'autogold({ dir: "gold" })', NO_PLUGIN],
])("updates and cleans a monorepo with the plugin in %s", async ([, root, own], { project }) => {
  const app = project({
    ...PACKAGES,
    "vitest.config.js": config('{ projects: ["packages/*"] }', root),
    "packages/a/vitest.config.js": own,
    "packages/b/vitest.config.js": own,
    "packages/a/gold/x.test.ts/old.golden": "1\n",
    "packages/b/gold/gone.test.ts/old.golden": "1\n",
    "packages/a/inline.test.ts": source`test("t", () => expect().equal(1));`,
  });
  expect(await app.pass("vitest run --project=a --update -- --clean")).toContain("2 passed");
  expect(app.read("packages/a/inline.test.ts")).toContain("expect(1)");
  // Any project that was left out might use this folder too.
  expect(app.list("packages/a/gold")).toEqual(["x.test.ts/old.golden", "x.test.ts/t.golden"]);
  expect(app.list("packages/b/gold")).toEqual(["gone.test.ts/old.golden"]);
  await app.pass("vitest run -- --update --clean");
  expect(app.list("packages/a/gold")).toEqual(["x.test.ts/t.golden"]);
  expect(app.list("packages/b/gold")).toEqual(["y.test.ts/t.golden"]);
});

test("--reporter cannot silently switch off the root config's plugin", async ({ project }) => {
  const app = project({
    ...PACKAGES,
    "vitest.config.js": config('{ projects: ["packages/*"] }', 'autogold({ dir: "gold" })'),
    "packages/a/gold/x.test.ts/t.golden": "1\n",
    "packages/b/gold/y.test.ts/t.golden": "1\n",
    "packages/b/gold/y.test.ts/old.golden": "1\n",
  });
  app.env = { AUTOGOLD_FAIL_ON_UNUSED: "1" };
  const output = await app.fail("vitest run --reporter=dot");
  expect(output).toContain("2 passed");
  expect(output).toContain(VITEST_VERSION < 5 ? "was not carried out" : "1 unused golden");
  expect(await app.fail("autogold run --reporter=dot")).toContain("1 unused golden");
});

test("merges the usage of shards that ran in different folders", async ({ project }) => {
  const used = ["a/testdata/x.test.ts/t.golden", "b/testdata/y.test.ts/t.golden"];
  const orphans = ["a/testdata/x.test.ts/@old.golden", "b/testdata/y.test.ts/old.golden"];
  const [one, two, merger] = [1, 2, 3].map(() =>
    project({
      ...PACKAGES,
      "vitest.config.js": config('{ projects: ["packages/*"] }'),
      "packages/a/vitest.config.js": config(),
      ...Object.fromEntries([...used, ...orphans].map((name) => [`packages/${name}`, "1\n"])),
    }),
  );
  const goldens = () => merger.list("packages").filter((name) => name.endsWith(".golden"));
  const runShard = async (app: typeof one, n: number) => {
    await app.pass(`vitest run --shard=${n}/2 --reporter=blob --outputFile=blobs/${n}.json`);
    fs.cpSync(app.path("blobs"), merger.path("blobs"), { recursive: true });
    app.remove("packages");
  };
  await runShard(one, 1);
  const partial = await merger.fail("vitest run --merge-reports=blobs -- --fail-on-unused");
  expect(partial).toContain("kept 2 goldens that no test used");
  expect(partial).toContain("1 unused golden");
  await runShard(two, 2);
  const whole = await merger.pass("autogold --merge-reports=blobs --clean");
  expect(whole).toContain("2 passed (2)");
  expect(whole).toContain("2 unused goldens removed");
  expect(goldens()).toEqual(used);
});
