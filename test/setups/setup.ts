// Temporary projects that use the packages which run.js has installed.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { Project } from "../e2e/project.js";

/** Without these, Miniflare would fetch cf.json, and both tools would report their use. */
const OFFLINE = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  NG_CLI_ANALYTICS: "false",
};

export function withHeavyPackages(app: Project) {
  app.remove("node_modules").remove("vitest.config.js");
  symlinkSync(join(process.env.TEST_VITEST_FROM, "node_modules"), app.path("node_modules"));
  app.env = { ...OFFLINE };
  return app;
}

/** The code blocks under a heading of docs/recipes.md, so that what is tested is what users copy. */
export function recipe(heading: string) {
  const page = readFileSync(new URL("../../docs/recipes.md", import.meta.url), "utf8");
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  return Array.from(section.matchAll(/^```\w+\n([^]*?)^```$/gm), ([, code]) => code);
}
