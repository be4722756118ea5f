// State that must outlive this package's modules, so it lives on the global object. A worker may
// evaluate the package again after `vi.resetModules()`, and a process may hold several copies of it.

/** `entries/setup.ts` also uses "stack" and "worker". It imports nothing, so it spells their keys itself. */
export type SharedName =
  /** Vitest's formatter of stacks, as it was before a library replaced it. */
  | "stack"
  /** Which test is running. */
  | "worker"
  /** A stack that shows the script of Vitest's runner. */
  | "runner"
  /** The calls of `configure`. */
  | "options"
  /** Whether the main process has started a session. */
  | "session"
  /** What the probe of `autogold fix` has installed. */
  | "fix"
  /** The snapshot calls that the probe of a migration is following. */
  | "probe"
  /** The values that serializers have printed during a migration. */
  | "printing";

const keys: Partial<Record<SharedName, symbol>> = {};
const keyOf = (name: SharedName): symbol => (keys[name] ??= Symbol.for(`vitest-autogold.${name}`));

export function sharedState<T>(name: SharedName, create: () => T): T {
  return ((globalThis as Record<symbol, T | undefined>)[keyOf(name)] ??= create());
}

export const hasSharedState = (name: SharedName): boolean => keyOf(name) in globalThis;
