// Loads the editor's bundle beside a ts-morph that keeps its compiler in another place.
import { createRequire } from "node:module";
import { expect } from "vitest";
import { test } from "../e2e/project.js";

const REAL = createRequire(import.meta.url).resolve("ts-morph");
const USE_EDITOR = `
  const { findDamage } = require("./node_modules/vitest-autogold/dist/editor-operations.cjs");
  const isLoaded = Object.keys(require.cache).some((file) => file.endsWith("ts-morph.js"));
  console.log(findDamage("/a.ts", "[]", "["), isLoaded ? "by the public entry" : "by the private path");
`;

test("the editor loads the compiler alone, or ts-morph if that has moved", async ({ project }) => {
  const app = project({ "use.cjs": USE_EDITOR });
  expect((await app.node(["use.cjs"])).output).toBe("does not parse by the private path\n");

  app.remove("node_modules/ts-morph").write({
    "node_modules/ts-morph/index.js": `module.exports = require(${JSON.stringify(REAL)});`,
  });
  expect((await app.node(["use.cjs"])).output).toBe("does not parse by the public entry\n");
});
