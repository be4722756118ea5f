// The plugin's options: how they are checked, and which of them hold for a project.
import { isAbsolute, normalize } from "node:path";
import type { TestProject } from "vitest/node";
import { forwardSlashes } from "../../platform/paths.js";
import { isFlagKey } from "../../protocol/flags.js";
import type { GoldenLayout } from "../../protocol/golden-name.js";
import { DEFAULT_DIR } from "../../protocol/record.js";
import type { Format } from "../update/format/formatter.js";
import { addSettings, type SettingChecks } from "../../core/base/settings.js";

/** The options of the plugin. None of them makes a run write: only a flag or a variable does. */
export interface PluginOptions {
  /** The folder for goldens, from the project's root. `"testdata"` unless set. */
  dir?: string;
  /** Keeps each test file's goldens in a `dir` next to it, as Go does, and not in one at the root. */
  beside?: boolean;
  /** Formats each source file and JSON golden that is written, in place of the project's Prettier, Biome or oxfmt. */
  format?: Format;
}

export const PACKAGE_NAME = "vitest-autogold";

/** Angular's builder takes each plugin whose name starts with "vitest" for Vitest's own, and drops it. */
export const PLUGIN_NAME = "autogold";

/** What one copy of the plugin shares with the session, as its `api` in Vite's list of plugins. */
export interface PluginApi {
  readonly options: PluginOptions;
  onLoad?: (file: string) => void;
}

/** The copies of the plugin that apply to a project: the root config's, then its own. */
export function pluginsOf({ vitest, vite }: TestProject): PluginApi[] {
  return [...vitest.vite.config.plugins, ...vite.config.plugins]
    .filter(({ name }) => name === PLUGIN_NAME)
    .map(({ api }) => api as PluginApi);
}

/** A project's own options win over those of the root config. */
export function optionsOf(project: TestProject): PluginOptions & GoldenLayout {
  const all = pluginsOf(project).map(({ options }) => options);
  const { dir = DEFAULT_DIR, ...rest } = Object.assign({}, ...all) as PluginOptions;
  return { ...rest, dir: forwardSlashes(dir).replace(/\/+$/, "") };
}

export function layoutOf(project: TestProject): GoldenLayout {
  const { dir, beside } = optionsOf(project);
  return { dir, beside };
}

const isFolder = (value: unknown): boolean =>
  typeof value === "string" && !isAbsolute(value) && !/^(?:\.\.?[\\/]?)*$/.test(normalize(value));

const PLUGIN_SETTINGS: SettingChecks<PluginOptions> = {
  dir: ['a folder of its own, from the root of the project, such as "test/goldens"', isFolder],
  beside: ["true or false", (value) => typeof value === "boolean"],
  format: ["a function, (code, path) => code", (value) => typeof value === "function"],
};

export function checkOptions(options: PluginOptions): PluginOptions {
  const flag = Object.keys({ ...options }).find(isFlagKey);
  if (flag) {
    throw new TypeError(
      `autogold() has no setting "${flag}": a committed config must not decide what a run writes. Pass it as a flag instead, as in vitest run --update -- --clean.`,
    );
  }
  const checked: PluginOptions = {};
  addSettings(checked, { ...options }, PLUGIN_SETTINGS, "autogold");
  return checked;
}
