// State that must outlive this package's modules, so it lives on the global object. A worker may
// evaluate the package again after `vi.resetModules()`, and a process may hold several copies of it.

/** `entries/setup.ts` also uses "stack" and "worker". It imports nothing, so it spells their keys itself. */
export type SharedName = "stack" | "worker" | "options" | "session" | "fix";

const keyOf = (name: SharedName): symbol => Symbol.for(`vitest-autogold.${name}`);

export function sharedState<T>(name: SharedName, create: () => T): T {
  return ((globalThis as Record<symbol, T | undefined>)[keyOf(name)] ??= create());
}

export const hasSharedState = (name: SharedName): boolean => keyOf(name) in globalThis;
