// What a page has in place of Node's modules. `browser.ts` provides it, and only the entries for
// browsers load that file, so Node does not pay for its code.
import type { BridgeReply } from "./questions.js";

export interface BrowserHost {
  /** Sends a `Question`, as JSON, to the main process. */
  send(question: string): BridgeReply;
  toBase64(bytes: Uint8Array): string;
  fromBase64(text: string): Uint8Array;
  isProxy(value: object): boolean;
  /** Whether the built-in class of this name made the object. */
  hasBrand(value: object, brand: string): boolean;
}

export let browserHost: BrowserHost | undefined;

export function useBrowserHost(host: BrowserHost): void {
  browserHost ??= host;
}
