import { createRequire } from "node:module";
import type { Plugin } from "vitest/config";
import { detectAngular } from "../../platform/angular.js";
import {
  checkOptions,
  PACKAGE_NAME,
  PLUGIN_NAME,
  type PluginApi,
  type PluginOptions,
} from "./options.js";
import { checkVersion } from "./project-vitest.js";
import { reachProjects, restoreReporter } from "./root-config.js";
import { sessionOf } from "./session.js";
import { showReportsOnce } from "../terminal/verbose.js";
import AutogoldReporter from "./reporter.js";

/**
 * The Vitest plugin that carries out `--update`, `--clean` and the other flags.
 *
 * @example
 * export default defineConfig({ plugins: [autogold()] });
 */
export function autogold(options: PluginOptions = {}): Plugin {
  const api: PluginApi = { options: checkOptions(options) };
  return {
    name: PLUGIN_NAME,
    api,
    async config({ test }) {
      // Before 3.1, this is the only hook of ours that Vitest calls.
      if (process.env.VITEST)
        checkVersion(
          (createRequire(import.meta.url)("vitest/package.json") as { version: string }).version,
        );
      await reachProjects(test, api.options);
      // A page gets the package as it is, so that our setup files share its modules.
      return test?.browser || test?.projects
        ? { optimizeDeps: { exclude: [PACKAGE_NAME] } }
        : undefined;
    },
    configureServer: ({ config }) => restoreReporter(config.test),
    configureVitest({ vitest }) {
      detectAngular(vitest.vite.config.plugins);
      const [session, isNew] = sessionOf(vitest);
      if (!isNew) return;
      vitest.config.reporters.push(new AutogoldReporter({ session }));
      showReportsOnce(vitest);
    },
    load: {
      order: "pre",
      filter: { id: { include: /\.[cm]?[jt]sx?$/, exclude: /\/node_modules\// } },
      handler(id) {
        if (!id.includes("\0")) api.onLoad?.(id);
      },
    },
  };
}
