// Loading the compiler takes up to half a second. On a thread of its own, that overlaps with Vitest's
// start and with the tests, and does not hold up the main thread, which serves the tests' modules.
import { join } from "node:path";
import { messageOf } from "../../../core/base/text.js";
import type * as operations from "../../../syntax/operations.js";
import { startThread } from "../thread.js";

export type Operations = typeof operations;

/** The source editor's functions, as calls to its thread. */
export type Editor = {
  [K in keyof Operations]: (
    ...args: Parameters<Operations[K]>
  ) => Promise<ReturnType<Operations[K]>>;
} & { close(): void };

/**
 * Starts loading the editor at once.
 *
 * @param cacheDir Vite's.
 */
export function startEditor(cacheDir: string): Editor {
  // Deeply nested values need more stack than a thread gets by default.
  const thread = startThread(new URL("./editor-thread.cjs", import.meta.url), {
    workerData: join(cacheDir, "autogold"),
    resourceLimits: { stackSizeMb: 16, maxYoungGenerationSizeMb: 12 },
  });
  const ask = <T>(operation: keyof Operations, args: unknown[]): Promise<T> =>
    thread.ask<T>(operation, args).catch((error: unknown) => {
      throw new Error(
        `The source editor failed, so this file was left alone: ${messageOf(error)}`,
        { cause: error },
      );
    });

  return {
    editSource: (...args) => ask("editSource", args),
    editMatchers: (...args) => ask("editMatchers", args),
    readBySkipped: (...args) => ask("readBySkipped", args),
    fitTypes: (...args) => ask("fitTypes", args),
    findDamage: (...args) => ask("findDamage", args),
    snapshotEdits: (...args) => ask("snapshotEdits", args),
    alignBlocks: (...args) => ask("alignBlocks", args),
    close: thread.close,
  };
}
