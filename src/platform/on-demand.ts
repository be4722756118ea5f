// Each test file loads this package anew, and most only pass. So the parts that they do not need are
// bundled apart (see rolldown.config.js). An assertion cannot wait for an import, but Node can
// `require` an ES module. Any other host imports the parts at the start.
import { builtin, hasDisk } from "./host.js";
import { lazyPackage } from "./node.js";

/**
 * Whether `require` reaches the same copy of this package's classes that is running now. That is so
 * if Node itself has loaded this file, under its own name, into the main realm. Vite's runners give
 * a module an ordinary object as `import.meta`, and a VM pool has a `Function` of its own.
 */
const canRequireOwnFiles =
  hasDisk &&
  process.features.require_module &&
  builtin instanceof Function &&
  Object.getPrototypeOf(import.meta) === null &&
  import.meta.url.endsWith("/dist/core.js");

const imports: (() => Promise<unknown>)[] = [];

/**
 * A part of this package that is loaded when it is first asked for. It must not import "vitest".
 *
 * @param file Its name in the bundle.
 * @param load Imports the same part.
 */
export function onDemand<T>(file: string, load: () => Promise<T>): () => T {
  if (canRequireOwnFiles) return lazyPackage<T>(file);
  let part: T;
  imports.push(async () => (part = await load()));
  return () => part;
}

/** Imports the parts that this host cannot load on demand. */
export async function prepareParts(): Promise<void> {
  const loads = imports.splice(0);
  // Vitest's VM pools fail to link a chunk that two imports ask for at the same time.
  if (hasDisk) for (const load of loads) await load();
  else await Promise.all(loads.map((load) => load()));
}
