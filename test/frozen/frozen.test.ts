// Each folder here is a project as an earlier release wrote it. None is ever updated: when a spelling
// is added, it gets a test in the newest folder.
import { cpSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { test } from "../e2e/project.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const FORMATS = readdirSync(here(".")).filter((name) => /^\d+$/.test(name));

test.for(FORMATS)(
  "what format %s stored passes, and is not rewritten",
  async (format, { project }) => {
    const app = project().install("jsdom", "react", "temporal-polyfill");
    cpSync(here(format), app.root, { recursive: true });
    cpSync(here("../core/value/fixtures.ts"), app.path("fixtures.ts"));
    const before = app.stamp();
    await app.pass("vitest run -- --fail-on-unused");
    await app.pass("vitest run --update -- --clean");
    expect(app.stamp()).toEqual(before);
  },
);
