// The entry point of the editor's thread. It loads the compiler, then answers the calls of editor.ts
// one by one, in order.
import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../../../core/base/text.js";
import { useCompileCache } from "./compile-cache.js";
import type { Operations, Reply } from "./editor.js";

const saveCache = useCompileCache(workerData as string);
const operations = createRequire(import.meta.url)("./editor-operations.cjs") as Operations;

parentPort?.on("message", ([name, args]: [keyof Operations, unknown[]]) => {
  let reply: Reply;
  try {
    reply = { result: Reflect.apply(operations[name], undefined, args) };
  } catch (error) {
    reply = { error: messageOf(error) };
  }
  // `findDamage` is the last call of any rewrite, so the cache now holds all the code that a rewrite
  // runs. It is saved before the reply, after which the thread may be stopped.
  if (name === "findDamage") saveCache();
  parentPort?.postMessage(reply);
});
