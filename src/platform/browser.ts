// Provides the `BrowserHost` in Vitest's browser mode, and the packages that a host with no disk cannot load.
import { format, plugins } from "@vitest/pretty-format";
import { diffArrays } from "diff";
import { useBrowserHost } from "./browser-host.js";
import { isPage } from "./host.js";
import { carriedPackages } from "./node.js";
import { QUESTION_URL, type BridgeReply } from "./questions.js";

interface PageGlobals extends Pick<
  typeof globalThis,
  "JSON" | "atob" | "btoa" | "structuredClone"
> {
  XMLHttpRequest: new () => {
    status: number;
    responseText: string;
    open(method: string, url: string, isAsync: false): void;
    send(body: string): void;
  };
}

/**
 * Globals that no test has stubbed, not even in a setup file that ran before this module. Vitest runs
 * tests in a frame, so those are the top window's; and no code can replace `top`.
 */
function untouchedGlobals(): PageGlobals {
  const { top } = globalThis as unknown as { top?: PageGlobals };
  try {
    if (top?.XMLHttpRequest) return top;
  } catch {
    // The top window belongs to another origin.
  }
  return globalThis as never;
}

const globals = untouchedGlobals();

function send(question: string): BridgeReply {
  const request = new globals.XMLHttpRequest();
  request.open("POST", QUESTION_URL, false);
  request.send(question);
  return request.status === 200
    ? (globals.JSON.parse(request.responseText) as BridgeReply)
    : { error: `Vitest's server did not answer the page (status ${request.status}).` };
}

function fromBase64(text: string): Uint8Array {
  const binary = globals.atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 0x8000)
    binary += String.fromCharCode(...bytes.subarray(at, at + 0x8000));
  return globals.btoa(binary);
}

function throws(action: () => unknown): boolean {
  try {
    action();
    return false;
  } catch {
    return true;
  }
}

/** No proxy can be cloned. Cloning an object with keys would run its getters, so those are not tried. */
const isProxy = (value: object): boolean =>
  Reflect.ownKeys(value).length === 0 && throws(() => globals.structuredClone(value));

/** A method of each class that changes nothing, and that throws on any other object. */
const BRAND_CHECKS: Record<string, ((key: never) => unknown) | undefined> = {
  Map: Map.prototype.has,
  Set: Set.prototype.has,
  Date: Date.prototype.getTime,
  WeakMap: WeakMap.prototype.has,
  WeakSet: WeakSet.prototype.has,
};

function hasBrand(value: object, brand: string): boolean {
  const check = BRAND_CHECKS[brand];
  return check !== undefined && !throws(() => Reflect.apply(check, value, []));
}

carriedPackages.set("diff/lib/diff/array.js", { diffArrays });
carriedPackages.set("@vitest/pretty-format", { format, plugins });

// A config may ask for the "browser" condition in Node too, and Cloudflare's pool does.
if (isPage) useBrowserHost({ send, toBase64, fromBase64, isProxy, hasBrand });
