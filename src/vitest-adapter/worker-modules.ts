// What a worker knows of the modules that it has run. Vitest 3.2 runs them with vite-node, later
// versions with Vite's module runner, and Node's own loader keeps none.
import type { RunnerTask } from "vitest";
import { reachedFrom } from "../platform/graph.js";

interface EvaluatedModule {
  readonly evaluated?: boolean;
  readonly imports?: ReadonlySet<string>;
  readonly code?: string;
  readonly meta?: { readonly code?: string };
}

interface VitestWorker {
  current?: RunnerTask;
  config: {
    bail?: number;
    browser?: { screenshotFailures?: boolean };
    snapshotOptions?: { updateSnapshot?: string };
  };
  evaluatedModules?: { getModuleById(id: string): EvaluatedModule | undefined };
  moduleCache?: { getByModuleId(id: string): EvaluatedModule; normalizePath?(id: string): string };
}

export const vitestWorker = (): VitestWorker | undefined =>
  (globalThis as { __vitest_worker__?: VitestWorker }).__vitest_worker__;

function evaluatedModule(id: string): EvaluatedModule | undefined {
  const worker = vitestWorker();
  if (worker?.evaluatedModules) return worker.evaluatedModules.getModuleById(id);
  const cache = worker?.moduleCache;
  // In a page of 3.2, the cache is a bare Map.
  const key = cache?.normalizePath?.(id) ?? "";
  return cache instanceof Map && cache.has(key) ? cache.getByModuleId(key) : undefined;
}

/** The module with this id, as a token to look for in `modulesImportedBy`, if its top level is running now. */
export function moduleBeingEvaluated(id: string): object | undefined {
  const module = evaluatedModule(id);
  return module?.evaluated === false ? module : undefined;
}

/** The modules that a file imports, at any remove. In Vitest 3.2, `vi.resetModules()` empties this. */
export function modulesImportedBy(file: string): Set<object> {
  const modulesOf = (ids: Iterable<string>): EvaluatedModule[] =>
    [...ids].flatMap((id) => evaluatedModule(id) ?? []);
  return reachedFrom(modulesOf([file]), ({ imports }) => modulesOf(imports ?? []));
}

/** The JavaScript that ran under this script's name. Positions in a stack trace are positions in it. */
export function compiledCodeOf(script: string): string | undefined {
  const module = evaluatedModule(script);
  return module?.meta?.code ?? module?.code;
}
