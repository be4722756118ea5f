// An update that needs rounds, in each of Vitest's ways to run and to report.
import { describe, expect } from "vitest";
import { config, source, test, VITEST_VERSION } from "./project.js";
import { hasTerminal, inTerminal } from "./terminal.js";

/** Each stale value lies in a callback that something might catch, so the file runs three times. */
const STALE = source`
  import { half } from "./half.js";
  const later = (action) => Promise.resolve().then(action);
  test("t", async () => {
    await later(() => expect(0).equal(half(2)));
    await later(() => expectFile(half(-2)));
  });
`;
const HALF = "export function half(n) {\n  if (n < 0) return 0;\n  return n / 2;\n}\n";
const FILES = { "half.js": HALF, "a.test.js": STALE };

function expectUpdated(app, file = "a.test.js") {
  expect(app.read(file)).toContain("expect(1).equal(half(2))");
  expect(app.read(`testdata/${file}/t.golden`)).toBe("0\n");
}

test("coverage and JUnit are those of one whole run", async ({ project }) => {
  const app = project({
    ...FILES,
    "b.test.js": source`import { other } from "./other.js"; test("once", () => void other());`,
    "other.js": "export const other = () => 1;\n",
    "vitest.config.js": config('{ coverage: { provider: "istanbul", reporter: "json" } }'),
  }).install("@vitest/coverage-istanbul");
  await app.pass("vitest run --update --coverage --reporter=junit --outputFile=junit.xml");
  expectUpdated(app);
  expect(app.read("junit.xml")).toMatch(/<testsuites [^>]*tests="2" failures="0"/);
  const coverage = JSON.parse(app.read("coverage/coverage-final.json"));
  expect(["half.js", "other.js"].map((name) => coverage[app.path(name)].f)).toEqual([
    { 0: 2 },
    { 0: 1 },
  ]);
});

test("each shard runs its own files again, and their blobs merge into a pass", async ({
  project,
}) => {
  const app = project({ ...FILES, "b.test.js": STALE });
  for (const shard of ["1/2", "2/2"])
    await app.pass(`vitest run --update --shard=${shard} --reporter=blob`);
  expectUpdated(app);
  expectUpdated(app, "b.test.js");
  expect(await app.pass("vitest run --merge-reports --update")).toMatch(
    /Tests +2 passed \(2\)[^]*autogold: --merge-reports runs no test, so it has updated nothing/,
  );
});

test("threads, a VM pool and Node's own loader share one file's rounds", async ({ project }) => {
  const ways = ['pool: "threads"', 'pool: "vmThreads"'];
  const hasNodeLoader = VITEST_VERSION >= 4.1 && parseInt(process.versions.node) >= 22;
  if (hasNodeLoader) ways.push("experimental: { viteModuleRunner: false }");
  const projects = ways.map((way, i) => `{ extends: true, test: { name: "p${i}", ${way} } }`);
  const app = project({ ...FILES, "vitest.config.js": config(`{ projects: [${projects}] }`) });
  expect(await app.pass("vitest run --update")).toContain(`${ways.length} passed (${ways.length})`);
  expectUpdated(app);
});

describe.runIf(hasTerminal)("at a terminal", () => {
  test("the key u in watch mode updates in rounds, and later runs only check", async ({
    project,
  }) => {
    const app = project(FILES);
    await inTerminal(app, "vitest", async (terminal) => {
      await terminal.waitFor("Watching for file changes");
      terminal.press("u");
      expect(await terminal.waitFor("Waiting for file changes")).toContain("round 3");
      expectUpdated(app);
      // The edit of the test file reruns it.
      expect(await terminal.waitFor("Waiting for file changes")).not.toContain("round 2");
    });
  });

  test("a review asks about every round's values, after the last", async ({ project }) => {
    const app = project(FILES);
    await inTerminal(app, "vitest run -- --review", async (terminal) => {
      expect(await terminal.waitFor("q quit")).toContain("round 3");
      terminal.press("a");
      await terminal.waitFor("q quit");
      terminal.press("a");
      expect(await terminal.exited).toBe(0);
    });
    expectUpdated(app);
  });
});
