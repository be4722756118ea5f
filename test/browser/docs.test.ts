import { expect } from "vitest";
import { blocksOf } from "../e2e/doc-pages.js";
import { test } from "../e2e/project.js";
import { inBrowser } from "./browser.js";

test("the config and the example of docs/browser.md work", async ({ project }) => {
  const [config, example] = blocksOf("docs/browser.md").map(({ code }) => code);
  const app = inBrowser(project());
  // The tests' Chromium is the system's, which Playwright has to be told of.
  const [provider] = /playwright\(\{.*\}\)/.exec(app.read("vitest.config.js"));
  app.write({ "vitest.config.js": config, "save.test.js": example });
  app.edit("vitest.config.js", "playwright()", provider);
  await app.pass("vitest run --update --browser.headless");
  expect(app.read("testdata/save.test.js/saves.golden")).toContain("<button>Save</button>");
});
