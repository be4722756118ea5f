// The checks that Vitest makes before it reads or writes a file for a page in browser mode.
import { createRequire } from "node:module";
import type * as VitestNode from "vitest/node";
import type { TestProject } from "vitest/node";

/**
 * Whether Vite's `server.fs` lets the project's pages have a file.
 *
 * @param file With forward slashes.
 */
export function viteAllows(project: TestProject, file: string): boolean {
  // Not imported, since the `autogold` command must start where Vitest is not installed.
  const vitest = createRequire(import.meta.url)("vitest/node") as typeof VitestNode;
  const server = (project.browser ?? project).vite;
  // Before 4.1, Vitest passes on only the older of Vite's two functions.
  return (vitest as Partial<typeof vitest>).isFileLoadingAllowed
    ? vitest.isFileLoadingAllowed(server.config as never, file)
    : vitest.isFileServingAllowed(file, server);
}

type Api = { allowWrite?: boolean } | undefined;

/**
 * Whether the project's tests may have files changed. Vitest turns `allowWrite` off when its server is
 * open to the network. Before Vitest 5 the browser has a setting of its own, and 4.0 has neither.
 */
export function allowsWrites({ config, vitest }: TestProject): boolean {
  if (!config.browser.enabled) return true;
  return [config, vitest.config]
    .flatMap(({ api, browser }) => [api as Api, (browser as { api?: Api }).api])
    .every((api) => api?.allowWrite !== false);
}
