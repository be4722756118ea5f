import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { expectMessage } from "./cases-in-one-project.js";
import { config, source, test } from "./project.js";

const FILES = {
  "a.test.ts": source`
    test("one", () => expectFile(1));
    test("two", () => expectFile(2));
  `,
  "b.test.ts": source`test("one", () => expectFile(1));`,
};

test("npm test -- --update --clean works with no config at all", async ({ project }) => {
  const app = project({
    ...FILES,
    "package.json": '{ "type": "module", "scripts": { "test": "autogold run" } }',
    "testdata/gone.test.ts/t.golden": "1\n",
  }).remove("vitest.config.js");
  fs.mkdirSync(app.path("node_modules/.bin"));
  fs.symlinkSync("../vitest-autogold/dist/cli.js", app.path("node_modules/.bin/autogold"));
  fs.chmodSync(app.path("node_modules/.bin/autogold"), 0o755);
  const PATH = `${dirname(process.execPath)}:${process.env.PATH}`;
  const { stdout, stderr } = await promisify(execFile)(
    "npm",
    ["test", "--", "--update", "--clean"],
    {
      cwd: app.root,
      env: { ...app.environment(), PATH, npm_config_update_notifier: "false" },
    },
  );
  expect(stdout).toContain("3 goldens created, 1 unused golden removed");
  expect(stderr).not.toMatch(/deprecat/i);
});

test("takes flags in any order, keeps filters, and passes on the exit code", async ({
  project,
}) => {
  const app = project({ ...FILES, "vitest.config.js": config("{}", 'autogold({ dir: "gold" })') });
  const output = await app.pass("autogold -t one --clean run -u ./a.test.ts --reporter=dot");
  expect(output.match(/autogold:/g)).toHaveLength(1);
  expect(app.list("gold")).toEqual(["a.test.ts/one.golden"]);
  expect(await app.fail("autogold run --exclude b.test.ts")).toContain("1 failed | 1 passed (2)");
  await app.pass("autogold related b.test.ts --update new");
  expect(app.list("gold")).toEqual(["a.test.ts/one.golden", "b.test.ts/one.golden"]);
});

test("--version prints the package's version", async ({ project }) => {
  const app = project();
  const { version } = JSON.parse(app.read("node_modules/vitest-autogold/package.json"));
  expect(await app.pass("autogold --version")).toBe(`${version}\n`);
});

test("-h prints the help, after a subcommand too", async ({ project }) => {
  expectMessage(await project().pass("autogold run -h"));
});

test("a subcommand that runs no tests is Vitest's", async ({ project }) => {
  expect(await project(FILES).pass("autogold list --filesOnly")).toContain("b.test.ts");
});

test.for([
  ["a misspelled flag", "autogold run -u --claen"],
  ["an unknown flag", "autogold run -u --prune"],
])("%s stops the run", async ([, command], { project }) => {
  const app = project(FILES);
  expectMessage(await app.fail(command));
  expect(app.list()).toEqual([]);
});

test("a filter after two dashes stops the run", async ({ project }) => {
  const app = project(FILES);
  expect(await app.fail("autogold run -u -- a.test.ts")).toContain("Put filters before it");
  expect(app.list()).toEqual([]);
});

test("says so if Vitest is missing", async ({ project }) => {
  const app = project(FILES).remove("node_modules/vitest");
  expect(await app.fail("autogold run")).toContain("Vitest is not installed");
});

test("finishes its work when the reader of its output has gone", async ({ project }) => {
  const app = project({
    "a.test.ts": `import { expect, test } from "vitest";\ntest("t", () => expect(2).toBe(1));\n`,
  });
  const child = spawn(process.execPath, app.argv("autogold fix --yes"), {
    cwd: app.root,
    env: app.environment(),
  });
  child.stdout.destroy();
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  const [code] = await once(child, "close");
  expect(errors).not.toContain("EPIPE");
  expect(code).toBe(0);
  expect(app.read("a.test.ts")).toContain("toBe(2)");
});
