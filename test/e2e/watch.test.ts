import { renameSync } from "node:fs";
import { describe, expect } from "vitest";
import { config, source, test, VITEST_VERSION, type Project } from "./project.js";
import { hasTerminal, inTerminal, type Terminal } from "./terminal.js";

/** The last words of a run that passed, and of one that failed. */
const [PASSED, FAILED] = ["Waiting for file changes", "Watching for file changes"];
const GOLDEN = "testdata/a.test.ts/t.golden";
const OTHER = source`test("other", () => {});`;

/** Saves in one step. A plain write empties the file first, which may set off a rerun of its own. */
function save(app: Project, name: string, content: string) {
  renameSync(
    app.write({ "node_modules/draft": content }).path("node_modules/draft"),
    app.path(name),
  );
}

/** Reruns an unrelated file, after whatever our own writes set off. Returns the causes so far. */
async function causesOfReruns(app: Project, terminal: Terminal) {
  save(app, "other.test.ts", `${OTHER}\n`);
  await terminal.waitFor("RERUN  other.test.ts");
  await terminal.waitFor(PASSED);
  return terminal.output.match(/(?<=RERUN {2})\S+/g);
}

describe.runIf(hasTerminal)("watch mode", () => {
  test("u updates that rerun only, and a golden's change reruns its test", async ({ project }) => {
    const app = project({
      "value.ts": "export default 1;",
      "other.test.ts": OTHER,
      "a.test.ts": source`
        import value from "./value.js";
        test("t", () => expectFile(value));
      `,
    });
    await inTerminal(app, "vitest", async (terminal) => {
      expect(await terminal.waitFor(FAILED)).toContain("press u");
      if (VITEST_VERSION >= 5.1) {
        terminal.press("i");
        expect(await terminal.waitFor("-- --review")).toContain("1 snapshot mismatched");
        expect(terminal.output).not.toContain("No snapshots to review");
      }
      terminal.press("u");
      expect(await terminal.waitFor(PASSED)).toContain("1 golden created");
      expect(await causesOfReruns(app, terminal)).toEqual(["update", "other.test.ts"]);

      save(app, "value.ts", "export default 2;");
      expect(await terminal.waitFor(FAILED)).toContain("- 1\n+ 2");
      expect(app.read(GOLDEN)).toBe("1\n");

      save(app, GOLDEN, "2\n");
      expect(await terminal.waitFor(PASSED)).not.toContain("other.test.ts");
      app.remove(GOLDEN);
      expect(await terminal.waitFor(FAILED)).toContain("no golden file yet");

      // A new config restarts Vitest, and with it the plugin.
      save(app, "vitest.config.js", config("{}", 'autogold({ dir: "gold" })'));
      await terminal.waitFor(FAILED);
      terminal.press("u");
      await terminal.waitFor(PASSED);
      expect(app.list("gold")).toEqual(["a.test.ts/t.golden"]);
    });
  });

  test("each run groups its own changes", async ({ project }) => {
    const app = project({
      "value.ts": "export default 1;",
      "a.test.ts": source`
        import size from "./value.js";
        test("a", () => expect({ size: 0 }).equal({ size }));
        test("b", () => expect([{ size: 0 }]).equal([{ size }]));
      `,
    });
    await inTerminal(app, "vitest", async (terminal) => {
      expect(await terminal.waitFor(FAILED)).toContain("2 ×  size: 0 → 1");
      save(app, "value.ts", "export default 2;");
      expect(await terminal.waitFor(FAILED)).toContain("by 1 change\n\n  2 ×  size: 0 → 2");
    });
  });

  test("a root config's plugin watches the goldens of its projects", async ({ project }) => {
    const app = project({
      "vitest.config.js": config('{ projects: ["packages/*"] }'),
      "packages/p/a.test.ts": source`test("t", () => expectFile(1));`,
    });
    await inTerminal(app, "vitest", async (terminal) => {
      await terminal.waitFor(FAILED);
      terminal.press("u");
      await terminal.waitFor(PASSED);
      save(app, `packages/p/${GOLDEN}`, "2\n");
      expect(await terminal.waitFor(FAILED)).toContain("- 2\n+ 1");
    });
  });

  test("with --update and --clean, a value that never settles causes no loop", async ({
    project,
  }) => {
    const app = project({
      "other.test.ts": OTHER,
      "a.test.ts": source`test("t", () => {});`,
      "testdata/gone.test.ts/t.golden": "1\n",
    });
    await inTerminal(app, "autogold --no-color watch --update --clean", async (terminal) => {
      expect(await terminal.waitFor(PASSED)).toContain("1 unused golden removed");
      save(app, "a.test.ts", source`test("t", () => expect().equal(Math.random()));`);
      expect(await terminal.waitFor(PASSED)).toContain("1 inline value updated");
      // Our write reruns the file once, and that run only checks.
      expect(await terminal.waitFor(FAILED)).toContain("mismatch");
      const written = app.read("a.test.ts");
      expect(await causesOfReruns(app, terminal)).toEqual([
        "a.test.ts",
        "a.test.ts",
        "other.test.ts",
      ]);
      expect(app.read("a.test.ts")).toBe(written);
    });
  });
});
