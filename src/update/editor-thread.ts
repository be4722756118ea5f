import { parentPort } from "node:worker_threads";
import { messageOf } from "../base/text.js";
import type { Operations, Reply } from "./editor.js";
import { alignBlocks } from "./source/align-blocks.js";
import { editSource } from "./source/edit-source.js";
import { findDamage, snapshotEdits } from "./source/revisions.js";

const operations: Operations = { editSource, findDamage, snapshotEdits, alignBlocks };

parentPort?.on("message", ([name, args]: [keyof Operations, unknown[]]) => {
  let reply: Reply;
  try {
    reply = { result: Reflect.apply(operations[name], undefined, args) };
  } catch (error) {
    reply = { error: messageOf(error) };
  }
  parentPort?.postMessage(reply);
});
