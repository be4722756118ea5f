// The versions of Vitest that are supported, and how their projects differ.
import type { RunnerTask } from "vitest";
import type { TestModule, TestProject, Vitest } from "vitest/node";

/** Why this version of Vitest will not do; `undefined` if it will. */
export function versionProblem(version: string): string | undefined {
  return /^(?:3\.2|4|5)\./.test(version)
    ? undefined
    : `This project has Vitest ${version}, but vitest-autogold works with 3.2, 4.0, 4.1 and 5. Install one of those.`;
}

/** Before 4.1, `--update` takes no value: Vitest would update everything that the filter `new` matches. */
export function flagProblem({ version }: Vitest, argv: readonly string[]): string | undefined {
  const own = argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;
  const flag = /^(?:3|4\.0)\./.test(version)
    ? own.find((arg) => /^--update=(?:new|none)$/.test(arg))
    : undefined;
  return (
    flag && `Vitest ${version} cannot read ${flag}. Put it after two dashes: vitest run -- ${flag}`
  );
}

/** A test file's path from its project's root, which 3.2 has only as the name of its task. */
export function relativeIdOf(module: TestModule): string {
  return module.relativeModuleId ?? (module as unknown as { task: RunnerTask }).task.name;
}

/** Whether Node loads the tests itself, which it can since 4.1. */
export function usesNodeLoader({ config }: TestProject): boolean {
  return (config as Partial<typeof config>).experimental?.viteModuleRunner === false;
}

/** Whether each test file gets modules of its own. 3.2 also has that setting for each pool. */
export function isIsolated({ config, vitest }: TestProject): boolean {
  return [config, vitest.config].every((own) => {
    const { poolOptions } = own as {
      poolOptions?: Record<string, { isolate?: boolean } | undefined>;
    };
    return (
      config.isolate &&
      (config.browser as { isolate?: boolean }).isolate !== false &&
      poolOptions?.[config.pool]?.isolate !== false
    );
  });
}

type ModuleGraph = TestProject["vite"]["environments"][string]["moduleGraph"];

/** The graphs of a project's modules. 3.2 may run on Vite 5, which has one for all environments. */
export function moduleGraphsOf({ vite, browser }: TestProject): ModuleGraph[] {
  // Before 5, a browser has a server of its own.
  return [...new Set([vite, browser?.vite ?? vite])].flatMap((server) => {
    const environments = server.environments as typeof vite.environments | undefined;
    return Object.values(environments ?? [server as never]).map(({ moduleGraph }) => moduleGraph);
  });
}
