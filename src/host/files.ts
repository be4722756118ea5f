import { builtin, need, withRealFs } from "./node.js";

export function pathOfFileUrl(url: string): string {
  return need(builtin?.("node:url")).fileURLToPath(url);
}

export function resolvePath(from: string, path: string): string {
  return need(builtin?.("node:path")).resolve(from, path);
}

export function toBase64(bytes: Uint8Array): string {
  return need(builtin?.("node:buffer")).Buffer.from(bytes).toString("base64");
}

/** A file's bytes, or `undefined` if there is no such file. */
export function readBytes(path: string): Uint8Array | undefined {
  return withRealFs((fs) => fs.statSync(path, { throwIfNoEntry: false }) && fs.readFileSync(path));
}
