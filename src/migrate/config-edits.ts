// Decides what the migration does to the Vitest config so that it has the plugin.
import { existsSync } from "node:fs";
import { readIfThere } from "./observed-suite.js";
import type { SuiteSurvey } from "./run/protocol.js";
import { newConfig, withPlugin } from "./source/config-plugin.js";

export interface ConfigEdit {
  readonly file: string;
  readonly text: string;
}

/** The plugin is an ES module, so the config must be one too. */
function newConfigFile(root: string): string {
  const isModule = /"type"\s*:\s*"module"/.test(readIfThere(`${root}/package.json`));
  const language = existsSync(`${root}/tsconfig.json`) ? "ts" : "js";
  return `${root}/vitest.config.${isModule ? "" : "m"}${language}`;
}

/** The config with the plugin, and with `beside` if that is asked for; `undefined` if it takes more than a plain edit. */
export function pluginEdit(
  { configFile, root, hasRootPlugin }: SuiteSurvey,
  isBeside: boolean,
): ConfigEdit | undefined {
  if (!configFile) {
    const file = newConfigFile(root);
    return { file, text: newConfig(file, isBeside) };
  }
  const old = readIfThere(configFile).replace(/^\ufeff/, "");
  const text = withPlugin(configFile, old, { isBeside, hasPlugin: hasRootPlugin });
  return text === undefined ? undefined : { file: configFile, text };
}
