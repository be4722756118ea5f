export type { PluginOptions } from "../vitest/options.js";
export { autogold } from "../vitest/plugin.js";
