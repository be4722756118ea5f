import { describe, expect } from "vitest";
import { config, source, test } from "./project.js";
import { hasTerminal, inTerminal } from "./terminal.js";

/** The last words of a run that passed, and of one that failed. */
const [PASSED, FAILED] = ["Waiting for file changes", "Watching for file changes"];
const GOLDEN = "testdata/a.test.ts/t.golden";
/** A loop would show as a rerun that names some other file than this one. */
const OTHER = source`test("other", () => {});`;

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
      terminal.press("u");
      expect(await terminal.waitFor(PASSED)).toContain("1 golden created");

      app.write({ "other.test.ts": `${OTHER}\n` });
      expect(await terminal.waitFor(PASSED)).not.toContain("a.test.ts");

      app.write({ "value.ts": "export default 2;" });
      expect(await terminal.waitFor(FAILED)).toContain("- 1\n+ 2");
      expect(app.read(GOLDEN)).toBe("1\n");

      app.write({ [GOLDEN]: "2\n" });
      expect(await terminal.waitFor(PASSED)).not.toContain("other.test.ts");
      app.remove(GOLDEN);
      expect(await terminal.waitFor(FAILED)).toContain("no golden file yet");

      // A new config restarts Vitest, and with it the plugin.
      app.write({ "vitest.config.js": config("{}", 'autogold({ dir: "gold" })') });
      await terminal.waitFor(FAILED);
      terminal.press("u");
      await terminal.waitFor(PASSED);
      expect(app.list("gold")).toEqual(["a.test.ts/t.golden"]);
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
      app.edit("a.test.ts", "{}", "expect().equal(Math.random())");
      expect(await terminal.waitFor(PASSED)).toContain("1 inline value updated");
      // Our write reruns the file once, and that run only checks.
      expect(await terminal.waitFor(FAILED)).toContain("mismatch");
      const written = app.read("a.test.ts");

      app.write({ "other.test.ts": `${OTHER}\n` });
      await terminal.waitFor("✓ other.test.ts");
      expect(terminal.output.match(/RERUN +\S+/g)?.map((line) => line.split(/ +/)[1])).toEqual([
        "a.test.ts",
        "a.test.ts",
        "other.test.ts",
      ]);
      expect(app.read("a.test.ts")).toBe(written);
    });
  });
});
