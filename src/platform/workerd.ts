// Sends a question from Cloudflare's runtime. The only synchronous way out of it is `require`, for which
// its Vitest pool has Vite resolve the name. So the question travels as the names of modules, and the
// main process resolves the last of them to a JSON file with the reply.
import { builtin, need } from "./host.js";
import { QUESTION_MODULE, type BridgeReply } from "./questions.js";

/** The pool first looks for each name on disk, where a file's name may have 255 bytes. */
const PART_LENGTH = 180;

export function sendFromWorkerd(question: string): BridgeReply {
  const require = need(builtin?.("node:module")).createRequire("file:///autogold.js");
  // workerd remembers each name that it has resolved, so no name may come twice.
  const id = need(builtin?.("node:crypto")).randomUUID();
  const text = need(builtin?.("node:buffer")).Buffer.from(question).toString("base64url");
  const count = Math.ceil(text.length / PART_LENGTH);
  let reply: unknown;
  for (let i = 0; i < count; i++) {
    const part = text.slice(i * PART_LENGTH, (i + 1) * PART_LENGTH);
    reply = require(`./${QUESTION_MODULE}.${id}.${count - 1 - i}.${part}`);
  }
  return reply as BridgeReply;
}
