// Lets tests run a file with other text than the disk has. A plugin cannot do that, because Vitest
// gives the plugins of its caller to the root project alone.
import type { Vitest } from "vitest/node";

/** New code, and the source map from it to the text on disk. */
export interface ServedText {
  readonly code: string;
  readonly map: object;
}

interface PluginContainer {
  transform(code: string, id: string, options?: object): unknown;
}

/** The options that keep Vitest 5 from caching modules on disk, by the text that the disk has. */
export const WITHOUT_MODULE_CACHE: object = { fsModuleCache: false };

/** Vitest 4 has that cache too, and there a project's own setting wins over the caller's. */
function bypassModuleCache(vitest: Vitest): void {
  const { _fsCache: cache } = vitest as { _fsCache?: { getMemoryCachePath(): string | null } };
  if (cache) cache.getMemoryCachePath = () => null;
}

/** 3.2 may run on Vite 5, which has one container for all environments. */
function containersOf({ projects }: Vitest): Set<PluginContainer> {
  const servers = projects.flatMap(({ vite, browser }) => [vite, browser?.vite ?? vite]);
  return new Set(
    servers.flatMap((server) => {
      const environments = server.environments as typeof server.environments | undefined;
      return Object.values(environments ?? [server as never]).map((one) => one.pluginContainer);
    }),
  );
}

/**
 * Asks `replace` about each module that is compiled from now on. Call it after the first round, when
 * the browsers' servers have started, and call `vitest.invalidateFile` whenever its answer changes.
 */
export function serveInstead(
  vitest: Vitest,
  replace: (file: string, code: string) => ServedText | undefined,
): void {
  bypassModuleCache(vitest);
  for (const container of containersOf(vitest)) {
    const transform = container.transform.bind(container);
    container.transform = (code, id, options) => {
      const served = replace(id.replace(/\?.*/s, ""), code);
      return served
        ? transform(served.code, id, { ...options, inMap: served.map })
        : transform(code, id, options);
    };
  }
}
