// Node's clock, disk and loader, for code that runs inside tests, where any of them may be mocked.
import type { AsyncLocalStorage } from "node:async_hooks";
import type * as NodeFs from "node:fs";
import { builtin, need } from "./host.js";

/** A page has none. */
export function createAsyncStore<T>(): AsyncLocalStorage<T> | undefined {
  return builtin && new (builtin("node:async_hooks").AsyncLocalStorage)<T>();
}

const clock = builtin?.("node:perf_hooks").performance ?? performance;
const readClock = clock.now.bind(clock);

/** The time, whatever fake timers say. */
export function realNow(): number {
  return clock.timeOrigin + readClock();
}

const fs = builtin?.("node:fs");

/** Taken now, before a test can spy on them. */
const realFs = fs && {
  closeSync: fs.closeSync,
  existsSync: fs.existsSync,
  fstatSync: fs.fstatSync,
  lstatSync: fs.lstatSync,
  readdirSync: fs.readdirSync,
  openSync: fs.openSync,
  readFileSync: fs.readFileSync,
  readlinkSync: fs.readlinkSync,
  readSync: fs.readSync,
  realpathSync: fs.realpathSync,
  statSync: fs.statSync,
};

const realFunctions = Object.entries(realFs ?? {});

/** Node's own functions call each other through the module, where a test may have put mocks. */
export function withRealFs<T>(action: (files: typeof NodeFs) => T): T {
  const files = need(fs);
  if (realFunctions.every(([name, real]) => Reflect.get(files, name) === real))
    return action(files);
  const mocks = realFunctions
    .filter(([name, real]) => Reflect.get(files, name) !== real)
    .map(([name]) => [name, Reflect.get(files, name) as unknown] as const);
  Object.assign(files, realFs);
  try {
    return action(files);
  } finally {
    for (const [name, mock] of mocks) Reflect.set(files, name, mock);
  }
}

/** By name, the packages that `browser.ts` brings along for a host with no disk to load them from. */
export const carriedPackages: Map<string, unknown> = new Map();

/**
 * A dependency that only a mismatch needs, loaded when it is first asked for. Importing these
 * would take longer than a hundred passing assertions, in every test file.
 */
export function lazyPackage<T>(name: string): () => T {
  let loaded: T | undefined;
  const load = (): T => need(builtin?.("node:module")).createRequire(import.meta.url)(name) as T;
  return () => (loaded ??= (carriedPackages.get(name) as T | undefined) ?? withRealFs(load));
}
