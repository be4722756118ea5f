import { expect } from "vitest";
import { configToAdvise, LINT_SETTING } from "../../src/migrate/lint-advice.js";
import { test } from "../e2e/project.js";

const USES_PLUGIN = 'import vitest from "@vitest/eslint-plugin";';
const IN_STORE = "node_modules/.pnpm/node_modules/@vitest/eslint-plugin/package.json";

test.for([
  ["a config that names the plugin", { "eslint.config.js": USES_PLUGIN }, "eslint.config.js"],
  [
    "a shared config that brings it",
    { "eslint.config.ts": "", [IN_STORE]: "" },
    "eslint.config.ts",
  ],
  [
    "the nearest config",
    { "eslint.config.js": "", "pkg/.eslintrc.json": USES_PLUGIN },
    "pkg/.eslintrc.json",
  ],
  ["not one that has the setting", { "eslint.config.js": USES_PLUGIN + LINT_SETTING }],
  ["not one without the plugin", { "eslint.config.js": "" }],
])("the advice is for %s", ([, files, advised], { project }) => {
  const app = project(files);
  expect(configToAdvise(app.path("pkg"))).toBe(advised && app.path(advised));
});
