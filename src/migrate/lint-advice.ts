// Vitest's ESLint plugin checks only an `expect` that is global or comes from "vitest". Once a file imports
// ours, its rules about assertions stop there with no message, so the migration's report says so.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { foldersFrom, namesIn } from "../main/update/folders.js";

const ESLINT_CONFIG = /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.\w+)?)$/;
const PLUGIN = "@vitest/eslint-plugin";

export const LINT_SETTING = 'settings: { vitest: { vitestImports: ["vitest-autogold"] } }';

export const LINT_ASSERTIONS =
  'assertFunctionNames: ["expect", "expectFile", "expectFile.soft", "**.equal"]';

/** The project's ESLint config, if it may use that plugin and lacks the setting. */
export function configToAdvise(root: string): string | undefined {
  const folders = foldersFrom(root);
  const [config] = folders.flatMap((folder) =>
    namesIn(folder)
      .filter((name) => ESLINT_CONFIG.test(name))
      .map((name) => join(folder, name)),
  );
  if (!config) return undefined;
  const text = readFileSync(config, "utf8");
  if (text.includes("vitestImports") && text.includes("autogold")) return undefined;
  // A shared config may bring the plugin without the user's naming it. pnpm keeps such a one in its store.
  const isInstalled = folders.some((folder) =>
    ["node_modules", "node_modules/.pnpm/node_modules"].some((modules) =>
      namesIn(join(folder, modules, "@vitest")).includes("eslint-plugin"),
    ),
  );
  return isInstalled || text.includes(PLUGIN) ? config : undefined;
}
