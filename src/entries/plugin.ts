export type { PluginOptions } from "../main/plugin/options.js";
export { autogold } from "../main/plugin/plugin.js";
