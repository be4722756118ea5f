import { expect } from "vitest";
import { FIXED, sideOf } from "../e2e/fix-cases.js";
import { test } from "../e2e/project.js";
import { browser, inBrowser } from "./browser.js";

test("autogold fix edits in a page what it edits in Node, with no plugin", async ({ project }) => {
  const marked = `import { assert, beforeEach, describe, expect, test, vi } from "vitest";
import { check } from "./helper.js";
test("helper", () => check(2));
${Object.values(FIXED)
  .map((code) => `{\n${code}}\n`)
  .join("")}`;
  const helper =
    'import { expect } from "vitest";\nexport const check = (n: number) => expect(n).toBe(«1|2»);\n';
  const app = inBrowser(
    project({ "a.test.ts": sideOf(marked, "old"), "helper.ts": sideOf(helper, "old") }),
    `{ globals: true, browser: ${browser()} }`,
    "",
  );
  await app.pass("autogold fix --yes");
  expect(app.read("a.test.ts")).toBe(sideOf(marked, "new"));
  expect(app.read("helper.ts")).toBe(sideOf(helper, "new"));
});
