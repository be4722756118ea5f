import { parentPort } from "node:worker_threads";
import { messageOf } from "../value/text.js";
import type { Operations, Reply } from "./editor.js";
import { breaksSyntax, editSource } from "./source/edit-source.js";

const operations: Operations = { breaksSyntax, editSource };

parentPort?.on("message", ([name, args]: [keyof Operations, unknown[]]) => {
  let reply: Reply;
  try {
    reply = { result: Reflect.apply(operations[name], undefined, args) };
  } catch (error) {
    reply = { error: messageOf(error) };
  }
  parentPort?.postMessage(reply);
});
