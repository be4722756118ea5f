// Starts Vitest for a command that only looks at a suite, as `autogold fix` and `autogold migrate` do.
import { setTimeout as delay } from "node:timers/promises";
import type { Plugin } from "vitest/config";
import type * as VitestNode from "vitest/node";
import { WITHOUT_MODULE_CACHE } from "../../vitest-adapter/serve-instead.js";
import { addSetupFile } from "../plugin/setup-files.js";

export interface CommandSettings {
  /** Vitest's own flags. */
  readonly options: VitestNode.CliOptions;
  /** They replace the project's reporters, which may write files. */
  readonly reporters: VitestNode.Reporter[];
  readonly plugins?: readonly Plugin[];
  /** Keeps Vite quiet, and what the tests print out of stdout. */
  readonly needsStdout?: boolean;
}

/** Vitest then runs once, and neither a variable of the user's nor the config makes it update or clean. */
export function createVitest(
  node: typeof VitestNode,
  { options, reporters, plugins = [], needsStdout }: CommandSettings,
): Promise<VitestNode.Vitest> {
  for (const name of Object.keys(process.env))
    if (/^(?:AUTOGOLD_|UPDATE_SNAPSHOT$)/.test(name)) delete process.env[name];
  Object.assign(process.env, { TEST: "true", VITEST: "true" });
  process.env.NODE_ENV ??= "test";
  const reporting: Plugin = {
    name: "autogold:command",
    config: {
      order: "post",
      handler: (config) => void ((config.test ??= {}).reporters = reporters),
    },
  };
  const off = { coverage: { enabled: false }, typecheck: { enabled: false }, ui: false, bail: 0 };
  return node.createVitest(
    "test",
    { ...options, ...off, ...WITHOUT_MODULE_CACHE, watch: false, update: false },
    { plugins: [reporting, ...plugins], logLevel: needsStdout ? "silent" : undefined },
    needsStdout ? { stdout: process.stderr } : {},
  );
}

/** Has a setup file of ours watch Vitest's own matchers, in Node or in a page. */
export function addProbe(project: VitestNode.TestProject, name: string): void {
  // The line of a test's definition tells which call, or which row of a table, made it.
  Object.assign(project.config, { includeTaskLocation: true, bail: 0 });
  addSetupFile(project, name);
  if (project.config.browser.enabled) addSetupFile(project, "./browser-host.js");
  project.config.browser.screenshotFailures = false;
}

/** A pool or a teardown that hangs must not hold up the command. */
export async function closeVitest(vitest: VitestNode.Vitest): Promise<void> {
  await Promise.race([vitest.close(), delay(vitest.config.teardownTimeout)]);
}
