// Loading the compiler and Prettier takes up to half a second. On a thread of their own, that overlaps
// with Vitest's start and with the tests, and does not hold up the main thread, which serves the tests' modules.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type * as operations from "../../../syntax/operations.js";
import type * as formatting from "../format.js";

export type Operations = typeof operations;

/** All that the editor's thread can be asked to do. */
export type ThreadOperations = Operations & typeof formatting;

/** The source editor's functions, as calls to its thread. */
export type Editor = {
  [K in keyof ThreadOperations]: (
    ...args: Parameters<ThreadOperations[K]>
  ) => Promise<Awaited<ReturnType<ThreadOperations[K]>>>;
} & { close(): void };

export interface Reply {
  result?: unknown;
  error?: string;
}

/**
 * Starts loading the editor at once. It keeps the process alive only while it has work.
 *
 * @param cacheDir Vite's.
 */
export function startEditor(cacheDir: string): Editor {
  // Deeply nested values need more stack than a thread gets by default.
  const worker = new Worker(new URL("./editor-thread.cjs", import.meta.url), {
    execArgv: [],
    workerData: join(cacheDir, "autogold"),
    resourceLimits: { stackSizeMb: 16, maxYoungGenerationSizeMb: 12 },
  });
  const waiting: ((reply: Reply) => void)[] = [];
  let failure: string | undefined;
  const fail = (error: string): void => {
    failure ??= error;
    for (const answer of waiting.splice(0)) answer({ error: failure });
  };
  worker.on("message", (reply: Reply) => waiting.shift()?.(reply));
  worker.on("error", (error) => fail(error.message));
  worker.on("exit", () => fail("it has stopped"));
  worker.unref();

  async function ask<T>(operation: keyof ThreadOperations, args: unknown[]): Promise<T> {
    worker.ref();
    const { result, error } = await new Promise<Reply>((answer) => {
      waiting.push(answer);
      if (failure) fail(failure);
      else worker.postMessage([operation, args]);
    });
    if (waiting.length === 0) worker.unref();
    if (error === undefined) return result as T;
    // When Prettier fails, the file is still written, and its caller says so.
    if (operation === "keepPrettierClean") throw new Error(error);
    throw new Error(`The source editor failed, so this file was left alone: ${error}`);
  }

  return {
    editSource: (...args) => ask("editSource", args),
    editMatchers: (...args) => ask("editMatchers", args),
    findDamage: (...args) => ask("findDamage", args),
    snapshotEdits: (...args) => ask("snapshotEdits", args),
    alignBlocks: (...args) => ask("alignBlocks", args),
    warmUpPrettier: (...args) => ask("warmUpPrettier", args),
    keepPrettierClean: (...args) => ask("keepPrettierClean", args),
    close: () => void worker.terminate(),
  };
}
