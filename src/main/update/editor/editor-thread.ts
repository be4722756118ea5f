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
  // This is the last step of any rewrite, and the thread may be stopped once it has answered.
  if (name === "findDamage") saveCache();
  parentPort?.postMessage(reply);
});
