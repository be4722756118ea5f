import type { Plugin, ViteUserConfig } from "vitest/config";
import { checkOptions, type PluginOptions } from "./options.js";
import AutogoldReporter from "./reporter.js";
import { sessionOf, type Session } from "./session.js";

/**
 * Vitest runs a plugin's `configureVitest` only for projects that have the plugin, and the root of
 * a monorepo is no project. From there, a reporter is the way in.
 */
function reachProjects({ test }: ViteUserConfig, onInit: (session: Session) => void): void {
  if (!test?.projects) return;
  const given =
    test.reporters === undefined
      ? []
      : Array.isArray(test.reporters)
        ? test.reporters
        : [test.reporters];
  const defaults =
    process.env.GITHUB_ACTIONS === "true" ? ["default", "github-actions"] : ["default"];
  test.reporters = [...(given.length > 0 ? given : defaults), new AutogoldReporter({ onInit })];
}

/**
 * The Vitest plugin that carries out `--update`, `--clean` and the other flags.
 *
 * @example
 * export default defineConfig({ plugins: [autogold()] });
 */
export function autogold(options: PluginOptions = {}): Plugin {
  const checked = checkOptions(options);
  let session: Session | undefined;
  let hasProjects = false;
  return {
    name: "vitest-autogold",
    config(config) {
      hasProjects ||= config.test?.projects !== undefined;
      reachProjects(config, (started) => {
        session = started;
        started.options.set("root", { ...started.options.get("root"), ...checked });
      });
    },
    configureVitest({ vitest, project }) {
      const [shared, isNew] = sessionOf(vitest);
      session = shared;
      shared.options.set(project, { ...shared.options.get(project), ...checked });
      if (isNew) vitest.config.reporters.push(new AutogoldReporter({ session }));
    },
    load: {
      order: "pre",
      filter: { id: { include: /\.[cm]?[jt]sx?$/, exclude: /\/node_modules\// } },
      handler(id) {
        if (!id.includes("\0")) session?.loads.note(id);
      },
    },
    closeBundle() {
      const asked = process.argv
        .slice(2)
        .filter((arg) => /^(?:-u|--update|--clean|--review|--fail-on-u)/.test(arg));
      if (!hasProjects || session || asked.length === 0 || process.exitCode) return;
      process.exitCode = 1;
      console.error(
        `autogold: ${asked.join(" ")} was not carried out. With --reporter, Vitest does not run the plugin of the root config. Add autogold() to a project's config too, or use the autogold command.`,
      );
    },
  };
}
