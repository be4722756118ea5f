import { pathOfFileUrl } from "./host.js";

/** A place in a source file. Lines and columns start at 1; columns count UTF-16 units. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A call that has been noted but not looked up: formatting a stack costs ten times more. */
export interface CallSite {
  readonly stack?: unknown;
}

/** Notes the call that is now running `callee`. */
export function noteCaller(callee: (...args: never[]) => unknown): CallSite {
  const site = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 1;
  Error.captureStackTrace?.(site, callee);
  Error.stackTraceLimit = limit;
  return site;
}

// Folders and function names may both hold parentheses, so the path is known by how it starts.
const FRAME =
  /\n\s*at (?:async )?(?:.*? \()??((?:file:\/\/|[A-Za-z]:[\\/]|[\\/]).*):(\d+):(\d+)\)?$/;

/** Where the call is, after source maps; `undefined` if it is not in a file. */
export function positionOf({ stack }: CallSite): Position | undefined {
  const match = typeof stack === "string" ? FRAME.exec(stack) : null;
  if (!match) return undefined;
  const path = match[1].startsWith("file://") ? pathOfFileUrl(match[1]) : match[1];
  return {
    file: /^[A-Za-z]:/.test(path) ? path.replaceAll("\\", "/") : path,
    line: Number(match[2]),
    column: Number(match[3]),
  };
}
