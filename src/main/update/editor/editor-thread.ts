// The entry point of the editor's thread. It loads the compiler, then answers the calls of editor.ts
// one by one, in order.
import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../../../core/base/text.js";
import * as formatting from "../format.js";
import { loadWithCompileCache } from "./compile-cache.js";
import type { Operations, Reply, ThreadOperations } from "./editor.js";

const { loaded, saveCache } = loadWithCompileCache(
  workerData as string,
  () => createRequire(import.meta.url)("./editor-operations.cjs") as Operations,
);
const operations: ThreadOperations = { ...loaded, ...formatting };

type Request = [name: keyof ThreadOperations, args: unknown[]];

async function answer([name, args]: Request): Promise<void> {
  let reply: Reply;
  try {
    reply = { result: await Reflect.apply(operations[name], undefined, args) };
  } catch (error) {
    reply = { error: messageOf(error) };
  }
  // `findDamage` is the compiler's last work in any rewrite, so the cache now holds all the code that a
  // rewrite runs. It is saved before the reply, after which the thread may be stopped.
  if (name === "findDamage") saveCache();
  parentPort?.postMessage(reply);
}

let queue = Promise.resolve();
parentPort?.on("message", (request: Request) => void (queue = queue.then(() => answer(request))));
