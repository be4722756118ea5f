// Whether Angular's builder has started Vitest, as `ng test` does.

let hasBuilderPlugin = false;

/** The main process calls this with the plugins of the root config, among which the builder puts its own. */
export function detectAngular(plugins: readonly { name: string }[]): void {
  hasBuilderPlugin = plugins.some(({ name }) => name === "angular:vitest-configuration");
}

/** In a test, the builder's setup file has left a mark on the global object. */
export const isAngularRun = (): boolean =>
  hasBuilderPlugin || Symbol.for("@angular/cli/testbed-setup") in globalThis;
