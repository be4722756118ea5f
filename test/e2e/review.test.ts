import { describe, expect } from "vitest";
import { expectMessage } from "./cases-in-one-project.js";
import { source, test } from "./project.js";
import { hasTerminal, inTerminal } from "./terminal.js";

const PROMPT = "q quit";

const GOLDENS = {
  "testdata/a.test.ts/b.golden": '"old"\n',
  "a.test.ts": source`test.each(["a", "b", "c"])("%s", (name) => expectFile(name));`,
};

describe.runIf(hasTerminal)("--review", () => {
  test("shows each change, and writes only the accepted ones", async ({ project }) => {
    const app = project({
      "testdata/a.test.ts/t.golden": '"old"\n',
      "testdata/a.test.ts/orphan.golden": "1\n",
      "a.test.ts": source`
        test("t", () => {
          expect(1).equal(10);
          expect(2).equal(20);
          expectFile("new");
        });
      `,
    });
    await inTerminal(app, "vitest run -- --review --clean", async (terminal) => {
      for (const [shown, keys] of [
        [/\[1\/4\] a.test.ts:4 [^]*- 1\n\+ 10/, "r"],
        // Keys with no meaning, an arrow's final "A" among them, are passed over.
        [/\[2\/4\] a.test.ts:5 [^]*- 2\n\+ 20/, "x\x1b[Aa"],
        [/\[3\/4\] testdata\/a.test.ts\/t.golden [^]*- "old"\n\+ "new"/, "a"],
        [/\[4\/4\] testdata\/a.test.ts\/orphan.golden remove/, "r"],
      ] as const) {
        expect(await terminal.waitFor(PROMPT)).toMatch(shown);
        terminal.press(keys);
      }
      expect(await terminal.exited).toBe(1);
      expect(terminal.output).toContain("2 changes rejected or left");
    });
    expect(app.read("a.test.ts")).toContain("expect(1).equal(10);\n  expect(20).equal(20);");
    expect(app.read("testdata/a.test.ts/t.golden")).toBe('"new"\n');
    expect(app.list()).toHaveLength(2);
  });

  test("asks once for the same changes, and s splits a group", async ({ project }) => {
    const old = (id) => `{ id: ${id}, kind: "btn", price: 1 }\n`;
    const ids = [0, 1, 2, 3, 4, 5];
    const app = project({
      ...Object.fromEntries(ids.map((id) => [`testdata/a.test.ts/${id}.golden`, old(id)])),
      "a.test.ts": source`
        const prices = [1, 1, 1, 2, 2, 0];
        prices.forEach((price, id) => test(String(id), () => expectFile({ id, kind: "button", price })));
      `,
    });
    await inTerminal(app, "vitest run -- --review", async (terminal) => {
      let shown = "";
      for (const key of "asrar") {
        shown += await terminal.waitFor(PROMPT);
        terminal.press(key);
      }
      expect(await terminal.exited).toBe(1);
      expectMessage(shown.slice(shown.indexOf("[1/")));
    });
    const kept = ids.filter((id) => app.read(`testdata/a.test.ts/${id}.golden`) === old(id));
    expect(kept).toEqual([3, 5]);
  });

  test("asks once for all mere renames, and a rejected rename keeps its old file", async ({
    project,
  }) => {
    const app = project({
      ...Object.fromEntries(
        ["x", "y", "z"].map((title) => [`testdata/old.test.ts/${title}.golden`, "1\n"]),
      ),
      "a.test.ts": source`for (const title of "xyz") test(title, () => expectFile(title === "z" ? 2 : 1));`,
    });
    await inTerminal(app, "vitest run -- --review --clean", async (terminal) => {
      expect(await terminal.waitFor(PROMPT)).toContain("No value has changed.");
      terminal.press("a");
      expect(await terminal.waitFor(PROMPT)).toContain(
        "renamed from testdata/old.test.ts/z.golden",
      );
      terminal.press("r");
      expect(await terminal.exited).toBe(1);
    });
    expect(app.list().join()).toMatch(
      /a.test.ts.x.golden,.*a.test.ts.y.golden,[^,]*old.test.ts.z.golden$/,
    );
  });

  test.for([
    ["A accepts the rest", "A", 0, '"b"\n', 3],
    ["q keeps the answers so far", "q", 1, '"old"\n', 2],
    ["Ctrl-C keeps the answers so far", "\x03", 130, '"old"\n', 2],
  ] as const)("%s", async ([, key, code, b, files], { project }) => {
    const app = project(GOLDENS);
    await inTerminal(app, "autogold --review", async (terminal) => {
      for (const keys of ["a", key]) {
        await terminal.waitFor(PROMPT);
        terminal.press(keys);
      }
      expect(await terminal.exited).toBe(code);
    });
    expect(app.read("testdata/a.test.ts/a.golden")).toBe('"a"\n');
    expect(app.read("testdata/a.test.ts/b.golden")).toBe(b);
    expect(app.list()).toHaveLength(files);
  });

  test("is refused in watch mode", async ({ project }) => {
    await inTerminal(project(GOLDENS), "vitest -- --review", async (terminal) => {
      expect(await terminal.exited).toBe(1);
      expect(terminal.output).toContain("does not work in watch mode");
    });
  });
});
