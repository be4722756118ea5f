// Computes with paths. Nothing here touches the disk.
import { builtin, hasDisk, need } from "./host.js";

/** A Worker has a `node:path` too, but one that knows nothing of the drives of Windows. */
const nodePath = hasDisk ? builtin?.("node:path") : undefined;

/** The path with `/` for each `\`, which is how Vite, Git and our stored paths spell it. */
export const forwardSlashes = (path: string): string => path.replaceAll("\\", "/");

export function pathOfFileUrl(url: string): string {
  return need(builtin?.("node:url")).fileURLToPath(url);
}

/** `path.resolve` for a host with no disk. `from` is absolute, and the result has forward slashes. */
export function resolveWithoutNode(from: string, path: string): string {
  const whole = /^(?:[A-Za-z]:)?[\\/]/.test(path) ? path : `${from}/${path}`;
  const [drive, ...names] = whole.split(/[\\/]/);
  const kept: string[] = [];
  for (const name of names) {
    if (name === "..") kept.pop();
    else if (name !== "." && name !== "") kept.push(name);
  }
  return `${drive}/${kept.join("/")}`;
}

/** `path.relative` for a host with no disk. Both paths are resolved, and have forward slashes. */
export function relativeWithoutNode(from: string, to: string): string {
  const [up, down] = [from, to].map((path) => path.split("/").filter(Boolean));
  while (up.length > 0 && up[0] === down[0]) for (const names of [up, down]) names.shift();
  return [...up.map(() => ".."), ...down].join("/");
}

export function resolvePath(from: string, path: string): string {
  return nodePath ? nodePath.resolve(from, path) : resolveWithoutNode(from, path);
}

/** The way from one path to another, with forward slashes. */
export function relativePath(from: string, to: string): string {
  return nodePath ? forwardSlashes(nodePath.relative(from, to)) : relativeWithoutNode(from, to);
}

/**
 * The file behind the address of a page's script. With the root `/app`, both
 * `http://localhost/src/a.ts?t=1` and `http://localhost/@fs/app/src/a.ts` give `/app/src/a.ts`.
 */
export function fileOfServedUrl(url: string, root: string): string {
  if (!/^https?:/.test(url)) return url;
  const path = decodeURIComponent(url.replace(/^\w+:\/\/[^/]*|[?#].*/g, ""));
  // Vitest's own scripts count as a dependency's.
  if (path.startsWith("/__vitest")) return `/node_modules/vitest${path}`;
  const file = path.replace(/^(?:\/@id)?(?:\/@fs)?/, "").replace(/^\/(?=[A-Za-z]:)/, "");
  return file !== path || path.startsWith(`${root}/`) ? file : root + path;
}
