// Rounds in a page, where there is no async context and the main process reads the code.
import { expect } from "vitest";
import { source, test } from "../e2e/project.js";
import { browser, inBrowser } from "./browser.js";

test("one update finishes in a page, and leaves what a test catches", async ({ project }) => {
  const app = inBrowser(
    project({
      "plain.test.ts": source`
        const check = (got: number) => expectFile(got);
        test("t", async () => {
          expect().equal(1);
          await new Promise((resolve) => setTimeout(resolve));
          expect().equal(2);
          check(3);
        });
      `,
      "waiting.test.ts": source`
        import { vi } from "vitest";
        test("waits", async () => {
          await vi.waitFor(() => expect(0).equal(1), 20);
          await vi.waitFor(() => expectFile(2), 20);
        });
        for (const n of [1, 2])
          test.concurrent("together", async () => {
            await Promise.resolve().then(() => expectFile(n, { name: "both " + n }));
            await new Promise((resolve) => setTimeout(resolve, 20));
          });
        test("catches", async () => {
          await (async () => { await null; expect(7).equal(8); })().catch(() => {});
          try { expect(7).equal(9); } catch {}
        });
      `,
    }),
  );
  const output = await app.pass("vitest run --update");
  expect(output.match(/round \d: running .* again/g)).toEqual([
    "round 2: running waiting.test.ts again",
    "round 3: running waiting.test.ts again",
  ]);
  expect(output).toMatch(/Tests +5 passed \(5\)/);
  expect(app.read("waiting.test.ts").match(/(?<=expect\()\d/g)).toEqual(["1", "7", "7"]);
  expect(app.list()).toEqual([
    "plain.test.ts/t.golden",
    "waiting.test.ts/@both_1.golden",
    "waiting.test.ts/@both_2.golden",
    "waiting.test.ts/waits.golden",
  ]);
  await app.pass();
});

test("a page's rounds start afresh, and leave no trace of Vitest's", async ({ project }) => {
  const app = inBrowser(
    project({
      "global.js": `import fs from "node:fs";
        export default (project) => {
          fs.appendFileSync("setup.log", "x");
          project.provide("setups", fs.statSync("setup.log").size);
        };`,
      "a.test.js": source`
        import { inject } from "vitest";
        test("t", async ({ expect: theirs }) => {
          document.body.textContent = "something to take a screenshot of";
          theirs("above").toMatchInlineSnapshot();
          await Promise.resolve().then(() => expect(0).equal(1));
          theirs(inject("setups")).toMatchSnapshot();
        });
      `,
    }),
    `{ browser: ${browser()}, globalSetup: "./global.js" }`,
  );
  expect(await app.pass("vitest run --update")).toMatch(/Snapshots +2 written/);
  expect(app.read("a.test.js")).toMatch(/Snapshot\(`"above"`\)[^]*expect\(1\)/);
  expect(app.list(".").filter((file) => file.endsWith(".png"))).toEqual([]);
  // Before Vitest 5, a plain run has the setup twice: for the root, and for the browser's project.
  const inTwoRounds = app.read("setup.log").length;
  await app.fail();
  const inOneRun = app.read("setup.log").length - inTwoRounds;
  expect(inTwoRounds).toBe(2 * inOneRun);
  const [, stored] = /= `(\d+)`/.exec(app.read("__snapshots__/a.test.js.snap"));
  expect(Number(stored)).toBeGreaterThan(inOneRun);
});
