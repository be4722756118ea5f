// Keeps V8's compiled code for the TypeScript compiler on disk, since compiling it takes three times as
// long as reading that cache. Node has such a cache of its own only from version 22. This one replaces
// the loader of `require` while the compiler loads, on the editor's thread, where nothing else runs then.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import { writeAtomically } from "../disk.js";

/** A smaller file compiles faster than its cache is found. */
const MIN_BYTES = 50_000;

/** A CommonJS file's text inside a function. It is read straight into one buffer, to save copying nine megabytes. */
function wrapped(file: string, size: number): string {
  const [head, tail] = ["(function (exports, require, module, __filename, __dirname) {", "\n})"];
  const code = Buffer.alloc(head.length + size + tail.length, " ");
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, code, head.length, size, 0);
  } finally {
    closeSync(descriptor);
  }
  code.write(head);
  code.write(tail, head.length + size);
  return code.toString(isAscii(code) ? "latin1" : "utf8");
}

/**
 * Runs `requireAll`, during which `require` uses a cache in this folder.
 *
 * @returns Its result, and a function that writes the caches that were missing. Call that late: V8
 * compiles a function when it first runs, and only then can it be cached.
 */
export function loadWithCompileCache<T>(
  folder: string,
  requireAll: () => T,
): { loaded: T; saveCache: () => void } {
  const { extensions } = createRequire(import.meta.url);
  const load = extensions[".js"];
  const missing = new Map<string, Script>();
  extensions[".js"] = (module, file): unknown => {
    const { size, mtimeMs } = statSync(file);
    if (size < MIN_BYTES) return load(module, file);
    const id = createHash("sha256")
      .update(`${process.version} ${basename(file)} ${size} ${mtimeMs}`)
      .digest("hex");
    const cache = join(folder, id.slice(0, 32));
    const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
    const script = new Script(wrapped(file, size), { filename: file, cachedData });
    if (!cachedData || script.cachedDataRejected) missing.set(cache, script);
    const run = script.runInThisContext() as (...args: unknown[]) => unknown;
    return run.call(
      module.exports,
      module.exports,
      createRequire(file),
      module,
      file,
      dirname(file),
    );
  };
  const loaded = requireAll();
  extensions[".js"] = load;
  const saveCache = (): void => {
    for (const [cache, script] of missing) {
      missing.delete(cache);
      try {
        writeAtomically(cache, script.createCachedData(), true);
      } catch {
        // Without the cache the next update is slower, but still right.
      }
    }
  };
  return { loaded, saveCache };
}
