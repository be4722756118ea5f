// Receives the questions of Cloudflare Workers, which `platform/workerd.ts` sends as names of modules:
//
//   autogold-question.<id>.1.<first part>   resolves to an empty JSON file
//   autogold-question.<id>.0.<last part>    resolves to a JSON file with the reply
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject, Vitest } from "vitest/node";
import { forwardSlashes } from "../../platform/paths.js";
import { QUESTION_MODULE, type BridgeReply } from "../../platform/questions.js";

const PART = new RegExp(String.raw`${QUESTION_MODULE}\.([\da-f-]+)\.(\d+)\.([\w-]+)$`);

/** A Worker loads its reply at once, so a long watch session need keep only the latest files. */
const KEPT_REPLIES = 500;

export const runsInWorkerd = ({ config }: TestProject): boolean =>
  config.pool.includes("cloudflare");

export function listenToWorkers(vitest: Vitest, reply: (question: string) => BridgeReply): void {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "autogold-replies-")));
  vitest.onClose(() => rmSync(folder, { recursive: true, force: true }));
  function fileWith(name: string, content: object): string {
    const file = forwardSlashes(join(folder, `${name}.json`));
    writeFileSync(file, JSON.stringify(content));
    return file;
  }
  const empty = fileWith("empty", {});
  const unfinished = new Map<string, string>();
  const replies: string[] = [];

  function receive([, id, partsLeft, part]: RegExpExecArray): string {
    const received = (unfinished.get(id) ?? "") + part;
    unfinished.set(id, received);
    if (partsLeft !== "0") return empty;
    unfinished.delete(id);
    const file = fileWith(id, reply(Buffer.from(received, "base64url").toString()));
    if (replies.push(file) > KEPT_REPLIES) rmSync(replies.splice(0, 1)[0], { force: true });
    return file;
  }

  // The pool asks the root's server for every project, and our plugin may be only in a project's config.
  const container = vitest.vite.environments.ssr.pluginContainer;
  const resolveId = container.resolveId.bind(container);
  container.resolveId = async (name, ...rest) => {
    const match = PART.exec(name);
    return match ? { id: receive(match) } : resolveId(name, ...rest);
  };
}
