// Where this code runs, and what it can do there. Code outside platform/ asks for an ability, not for a host.

/** Gets one of Node's modules without an import, so it loads anywhere and no mock reaches it. A page has none. */
export const builtin: NodeJS.Process["getBuiltinModule"] | undefined = (
  globalThis.process as NodeJS.Process | undefined
)?.getBuiltinModule;

/** Cloudflare's runtime has most of Node's modules, but its `node:fs` is an empty disk in memory. */
export const isWorkerd: boolean = builtin?.("cloudflare:workers") !== undefined;

export const isPage: boolean = builtin === undefined;

const isNode = !isWorkerd && !isPage;

/** Without the project's disk, goldens come from the main process: see `ask-main.ts`. */
export const hasDisk: boolean = isNode;

/** Whether V8's inspector can be asked, as for `#private` fields. */
export const hasInspector: boolean = isNode;

/** For messages that say what this host cannot do. */
export const HOST_NAME: string = isWorkerd ? "a Cloudflare Worker" : isPage ? "a browser" : "Node";

/** A module from `builtin`, for work that cannot be done without it. */
export function need<T>(module: T | undefined): T {
  if (module !== undefined) return module;
  throw new Error(`${HOST_NAME} cannot do this. Run this test in Node 20.19 or later`);
}
