// What Vitest and Vite do to functions: how a mock is marked, and the names that they make up.

/** The parts of a `vi.fn()` that a snapshot reads. */
export interface Mock {
  readonly mock: { readonly calls: readonly unknown[]; readonly results: readonly unknown[] };
  getMockImplementation?(): unknown;
  getMockName?(): string;
}

/** Reads descriptors, so that no getter or `get` trap of the user's runs. */
export function isMock(value: unknown): value is Mock {
  // A class that extends a mock inherits the mark. The limit is for a proxy with an endless chain.
  for (let steps = 0; typeof value === "function" && steps < 100; steps++) {
    const mark = Object.getOwnPropertyDescriptor(value, "_isMockFunction");
    if (mark) return mark.value === true;
    value = Object.getPrototypeOf(value);
  }
  return false;
}

/** The name that `mockName()` gave a mock; `undefined` if it has one of Vitest's defaults. */
export function givenMockName(mock: Mock): string | undefined {
  const name = mock.getMockName?.();
  return name === "vi.fn()" || name === "spy" ? undefined : name;
}

/** A function's `name`, made the same in every version of Vitest and in plain Node. */
export function portableFunctionName(fn: object, name: string): string {
  // Vite's name for an anonymous default export, which the language calls "default".
  if (name === "__vite_ssr_export_default__") return "default";
  // Vitest 3.2 calls an anonymous mock "spy", and later versions call it "Mock".
  return name === "spy" && isMock(fn) && Object.hasOwn(fn, Symbol.for("tinyspy:spy"))
    ? "Mock"
    : name;
}
