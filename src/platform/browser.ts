// The host in Vitest's browser mode. Assertions are synchronous, so what only the main process knows
// is asked for with synchronous requests: one for a file's goldens, and more only on a mismatch or in an update.
import { format, plugins } from "@vitest/pretty-format";
import { diffArrays } from "diff";
import { toJson } from "./json.js";
import { isNodeHost } from "./node.js";
import {
  BRIDGE_PATH,
  useBrowserHost,
  type Caller,
  type BrowserHost,
  type Questions,
} from "./browser-host.js";

interface SyncRequest {
  status: number;
  responseText: string;
  open(method: string, url: string, isAsync: false): void;
  send(body: string): void;
}

const { XMLHttpRequest } = globalThis as { XMLHttpRequest?: new () => SyncRequest };
// Taken now, before a test can mock them.
const [{ parse }, clone, { open, send }] = [
  JSON,
  globalThis.structuredClone,
  (XMLHttpRequest?.prototype ?? {}) as SyncRequest,
];

let caller: Caller | undefined;
let own: ReturnType<Questions["ownGoldens"]> | undefined;

const ask: BrowserHost["ask"] = (question, ...args) => {
  if (!XMLHttpRequest || caller?.token === undefined) return undefined;
  const request = new XMLHttpRequest();
  open.call(request, "POST", BRIDGE_PATH, false);
  send.call(request, toJson({ ...caller, question, args }));
  if (request.status !== 200)
    throw new Error(request.responseText || "Vitest's server did not answer.");
  return parse(request.responseText) as never;
};

function readGolden(file: string, given: string | undefined): Uint8Array | undefined {
  own ??= ask("ownGoldens");
  if (!own)
    throw new Error(
      "In a browser, goldens need the plugin: add autogold() to the plugins of your Vitest config.",
    );
  const isOwn = given === undefined && file.startsWith(own.folder);
  const content = isOwn ? own.contents[file] : ask("golden", file, given ?? null);
  return typeof content === "string" ? fromBase64(content) : undefined;
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 0x8000)
    binary += String.fromCharCode(...bytes.subarray(at, at + 0x8000));
  return btoa(binary);
}

function fileOfUrl(url: string): string {
  if (!/^https?:/.test(url)) return url;
  const path = decodeURIComponent(url.replace(/^\w+:\/\/[^/]*|[?#].*/g, ""));
  // Vitest's own scripts count as a dependency's.
  if (path.startsWith("/__vitest")) return `/node_modules/vitest${path}`;
  const file = path.replace(/^(?:\/@id)?(?:\/@fs)?/, "").replace(/^\/(?=[A-Za-z]:)/, "");
  const root = caller?.root ?? "";
  return file !== path || path.startsWith(`${root}/`) ? file : root + path;
}

function resolvePath(from: string, path: string): string {
  const [first, ...rest] = (/^(?:[A-Za-z]:)?[\\/]/.test(path) ? path : `${from}/${path}`).split(
    /[\\/]/,
  );
  const parts: string[] = [];
  for (const part of rest) {
    if (part === "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return `${first}/${parts.join("/")}`;
}

function relativePath(from: string, to: string): string {
  const [up, down] = [from, to].map((path) => path.split("/").filter(Boolean));
  while (up.length > 0 && up[0] === down[0]) for (const parts of [up, down]) parts.shift();
  return [...up.map(() => ".."), ...down].join("/");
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
  Reflect.ownKeys(value).length === 0 && throws(() => clone(value));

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

// A config may ask for the "browser" condition in Node too.
if (!isNodeHost) {
  useBrowserHost({
    packages: {
      "diff/lib/diff/array.js": { diffArrays },
      "@vitest/pretty-format": { format, plugins },
    },
    enter(next) {
      [caller, own] = [next, undefined];
    },
    ask,
    readGolden,
    fileOfUrl,
    resolvePath,
    relativePath,
    toBase64,
    isProxy,
    hasBrand,
  });
}
