// Which test files `--changed`, `related` and `--sinceLastRun` pick when a golden changes.
import { execSync } from "node:child_process";
import { expect } from "vitest";
import { source, test, text, VITEST_VERSION, type Project } from "./project.js";

const FILES = {
  ".gitignore": "node_modules\n",
  "plain.test.js": 'import { test } from "vitest";\nimport "./lib.js";\ntest("t", () => {});\n',
  "lib.js": "export {};\n",
  "chart.js/own.test.js": source`test("t", () => expectFile(1));`,
  "shared.test.js": source`test("t", () => expectFile(1, { dir: "fixtures", name: "x" }));`,
  "helper.js": text`
    import { expectFile, raw } from "vitest-autogold";
    export const check = (got, path) => expectFile(raw(got), { file: path });
  `,
  "helped.test.js": text`
    import { test } from "vitest";
    import { check } from "./helper.js";
    test("t", () => { check("<p>", "./out/page.html"); check("export {};\n", "./lib.js"); });
  `,
};

/** The names of the test files that a command runs. */
async function picked(app: Project, command: string) {
  const { output } = await app.run(`${command} --reporter=verbose`);
  const names = Array.from(output.matchAll(/^ +[✓×] .*?(\w+)\.test\.js/gm), ([, name]) => name);
  return names.sort().join(" ");
}

test("a test file runs unless a changed file is known not to be its golden", async ({
  project,
}) => {
  const app = project(FILES);
  await app.pass("vitest run --update");
  const commit = "git -c user.name=t -c user.email=t@example.com commit -qm start";
  execSync(`git init -q && git add -A && ${commit}`, { cwd: app.root });
  app.remove("testdata/chart.js/own.test.js/t.golden");
  expect({
    "a golden in a test file's folder": await picked(app, "vitest run --changed"),
    "a file that no test imports": await picked(app, "vitest related --run out/page.html"),
    "source code": await picked(app, "vitest related --run lib.js"),
  }).toEqual({
    "a golden in a test file's folder": "own",
    "a file that no test imports": "helped own shared",
    "source code": "helped plain",
  });
});

test.runIf(VITEST_VERSION >= 5)("--sinceLastRun knows each test's goldens", async ({ project }) => {
  const app = project(FILES);
  await app.pass("vitest run --update");
  await app.pass("vitest run --sinceLastRun");
  app.write({ "out/page.html": "<b>" }).remove("testdata/chart.js/own.test.js/t.golden");
  expect(await picked(app, "vitest run --sinceLastRun")).toBe("helped own");
});
