// Puts a question to the main process, from a host that has no disk. Assertions are synchronous, so
// the question is too. A passing test file asks once, for all its goldens.
import { browserHost } from "./browser-host.js";
import { fromBase64 } from "./base64.js";
import { HOST_NAME, isWorkerd } from "./host.js";
import { toJson } from "./json.js";
import type { Asker, Question, Questions } from "./questions.js";
import { sendFromWorkerd } from "./workerd.js";

let asker: Asker | undefined;
let own: ReturnType<Questions["ownGoldens"]> | undefined;

/** Call it as each test file starts. */
export function setAsker(next: Asker): void {
  [asker, own] = [next, undefined];
}

export const askerRoot = (): string => asker?.root ?? "";

/** @returns `undefined` if there is nobody to ask: in Node, or without the plugin. */
export function askMain<K extends keyof Questions>(
  name: K,
  ...args: Parameters<Questions[K]>
): ReturnType<Questions[K]> | undefined {
  const send = isWorkerd ? sendFromWorkerd : browserHost?.send;
  if (!send || asker?.token === undefined) return undefined;
  const question: Question = { token: asker.token, testFile: asker.testFile, name, args };
  const reply = send(toJson(question));
  if ("error" in reply) throw new Error(reply.error);
  return reply.answer as ReturnType<Questions[K]>;
}

/**
 * A golden's bytes; `undefined` if there is no such file.
 *
 * @param given The setting `file`, if the path comes from that.
 */
export function askForGolden(file: string, given: string | undefined): Uint8Array | undefined {
  own ??= askMain("ownGoldens");
  if (!own)
    throw new Error(
      `In ${HOST_NAME}, goldens need the plugin: add autogold() to the plugins of your Vitest config.`,
    );
  const isKnown = given === undefined && file.startsWith(own.folder) && own.contents[file] !== null;
  const content = isKnown ? own.contents[file] : askMain("golden", file, given ?? null);
  return typeof content === "string" ? fromBase64(content) : undefined;
}
