// The entry point of the editor's thread. It loads the compiler, then answers the calls of editor.ts.
import { createRequire } from "node:module";
import { workerData } from "node:worker_threads";
import { answerWith } from "../thread.js";
import { loadWithCompileCache } from "./compile-cache.js";
import type { Operations } from "./editor.js";

const { loaded, saveCache } = loadWithCompileCache(
  workerData as string,
  () => createRequire(import.meta.url)("./editor-operations.cjs") as Operations,
);

answerWith({
  ...loaded,
  // This is the compiler's last work in any rewrite, so the cache now holds all the code that a
  // rewrite runs. It is saved before the reply, after which the thread may be stopped.
  findDamage(...args: Parameters<Operations["findDamage"]>) {
    const damage = loaded.findDamage(...args);
    saveCache();
    return damage;
  },
});
