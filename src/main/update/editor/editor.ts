// Loading ts-morph takes up to half a second. On a thread of its own, that overlaps with Vitest's
// start and with the tests, and does not hold up the main thread, which serves the tests' modules.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type * as operations from "../../../syntax/operations.js";

export type Operations = typeof operations;

/** The source editor's functions, as calls to its thread. */
export type Editor = {
  [K in keyof Operations]: (
    ...args: Parameters<Operations[K]>
  ) => Promise<ReturnType<Operations[K]>>;
} & {
  /** Keeps the answers to the calls that `work` makes, for when the same is asked again. */
  rehearse(work: () => Promise<unknown>): void;
  close(): void;
};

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

  async function post(operation: keyof Operations, args: unknown[]): Promise<unknown> {
    worker.ref();
    const { result, error } = await new Promise<Reply>((answer) => {
      waiting.push(answer);
      if (failure) fail(failure);
      else worker.postMessage([operation, args]);
    });
    if (waiting.length === 0) worker.unref();
    if (error !== undefined)
      throw new Error(`The source editor failed, so this file was left alone: ${error}`);
    return result;
  }

  // Every operation is a pure function.
  const kept = new Map<string, Promise<unknown>>();
  let rehearsals = 0;
  function ask<T>(operation: keyof Operations, args: unknown[]): Promise<T> {
    if (rehearsals + kept.size === 0) return post(operation, args) as Promise<T>;
    const key = createHash("sha256")
      .update(JSON.stringify([operation, args]))
      .digest("hex");
    const answer = kept.get(key) ?? post(operation, args);
    if (rehearsals > 0) kept.set(key, answer);
    else kept.delete(key);
    return answer as Promise<T>;
  }

  return {
    editSource: (...args) => ask("editSource", args),
    findDamage: (...args) => ask("findDamage", args),
    snapshotEdits: (...args) => ask("snapshotEdits", args),
    alignBlocks: (...args) => ask("alignBlocks", args),
    rehearse(work) {
      rehearsals++;
      // Whatever is wrong will be met again, and reported then.
      void work()
        .catch(() => undefined)
        .finally(() => rehearsals--);
    },
    close: () => void worker.terminate(),
  };
}
