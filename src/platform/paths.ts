// Computes with paths, in Node and in hosts that have no `node:path`. Nothing here touches the disk.
import { browserHost } from "./browser-host.js";
import { builtin, need } from "./node.js";

/** The path with `/` for each `\`, which is how Vite, Git and our stored paths spell it. */
export const forwardSlashes = (path: string): string => path.replaceAll("\\", "/");

export function pathOfFileUrl(url: string): string {
  return need(builtin?.("node:url")).fileURLToPath(url);
}

export function resolvePath(from: string, path: string): string {
  return (browserHost?.resolvePath ?? need(builtin?.("node:path")).resolve)(from, path);
}

/** The way from one path to another, with forward slashes. */
export function relativePath(from: string, to: string): string {
  return (
    browserHost?.relativePath(from, to) ??
    forwardSlashes(need(builtin?.("node:path")).relative(from, to))
  );
}
