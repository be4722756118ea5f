import { expect, test } from "vitest";
import { withPlugin } from "../../../src/migrate/source/config-plugin.js";

const edited = (text, options?) =>
  withPlugin("vitest.config.ts", text, options)?.replace(/^import \{ autogold .*\n\n/, "");

/** In each row, `«…»` marks the text that the edit adds. */
const sides = (row) => [row.replace(/«[^»]*»/g, ""), row.replace(/[«»]/g, "")];

test.each([
  "export default {« plugins: [autogold()] »};",
  "export default defineConfig({«\n  plugins: [autogold()],»\n  // About tests.\n  test: {},\n});",
  "export default defineConfig({\r\n\tplugins: [\r\n\t\tvue(), // why«\r\n\t\tautogold(),»\r\n\t],\r\n});",
  "export default mergeConfig(base, defineConfig({ plugins: [vue()«, autogold()»] }));",
  "export default mergeConfig({ 'plugins': [«autogold()»] }, base);",
  "const config = () => ({ plugins: [«autogold()»] });\nexport default config;",
  "export default { ...base, plugins: [...base.plugins«, autogold()»] } satisfies Config;",
  "export default { ...base, test: {}«, plugins: [...(base.plugins ?? []), autogold()]» };",
  "export default { plugins«: [plugins, autogold()]» };",
  "export default { plugins: «[»isCi ? [] : all()«, autogold()]» };",
  "export default getViteConfig({« plugins: [autogold()],» test: {} });",
  "export default defineConfig(async function () { const f = () => { return 1; }; if (a) return {« plugins: [autogold()] »}; return b ? {« plugins: [autogold()] »} : {« plugins: [autogold()] »}; });",
])("the plugin is added: %j", (row) => {
  const [before, after] = sides(row);
  expect(edited(before)?.replace(/^import .*\r\n\r\n/, "")).toBe(after);
});

test.each([
  "export default { ...base() };",
  "export default { ...a, ...b };",
  "export default { plugins: [], ...base };",
  "export default defineConfig(() => { if (a) return b; return {}; });",
  "import base from './base.js';\nexport default base;",
  "const autogold = 1;\nexport default {};",
  "const a = a;\nexport default a;",
  "module.exports = {};",
])("a config is left where no plain edit will do: %j", (before) => {
  expect(edited(before)).toBeUndefined();
});

test.each([
  ["export default {« plugins: [autogold({ beside: true })] »};", false],
  ["export default { plugins: [autogold(«{ beside: true }»)] };", true],
  ['export default { plugins: [autogold({ dir: "gold"«, beside: true» })] };', true],
])("beside is set: %j", (row, hasPlugin) => {
  const [before, after] = sides(row);
  expect(edited(before, { isBeside: true, hasPlugin })).toBe(after);
});
