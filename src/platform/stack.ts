// Where calls are made, from V8's frames and the source maps that Vitest knows.
import { askerRoot, askMain } from "./ask-main.js";
import { builtin, hasDisk, isPage } from "./host.js";
import { fileOfServedUrl, forwardSlashes, pathOfFileUrl } from "./paths.js";
import type { Position } from "./position.js";
import { sharedState } from "./shared-state.js";

export type { Position };

/** Calls that have been noted but not looked up: formatting a stack costs ten times more. */
export interface CallSite {
  readonly stack?: unknown;
}

export interface Frame {
  /** The file that ran, before source maps; empty for a built-in. */
  readonly script: string;
  readonly line: number;
  readonly column: number;
  readonly name: string;
  /** For a function of the language itself, its class and its name: "Array.forEach". */
  readonly builtIn: string | undefined;
  /** It did not call the frame before it, but awaits it. */
  readonly isAwaiting: boolean;
  /** After source maps; `undefined` if it is not in a file. */
  position(): Position | undefined;
}

type Formatter = ((error: Error, frames: NodeJS.CallSite[]) => unknown) | undefined;

/**
 * Vitest applies source maps in `Error.prepareStackTrace`, and libraries replace that. While
 * updating, our setup file has taken it before any of them could.
 */
const { formatter } = sharedState<{ formatter: Formatter }>("stack", () => ({
  formatter: Error.prepareStackTrace,
}));

/** Taken now, so that a test that spies on it does not count our calls. Only V8 has it. */
const { captureStackTrace } = Error as Partial<ErrorConstructor>;

/** Makes an error's stack start at the call that is now running `callee`. */
export function startStackAt(error: object, callee: (...args: never[]) => unknown): void {
  captureStackTrace?.(error, callee);
}

/** Notes the call that is now running `callee`, and as many of those around it as `depth` allows. */
export function noteCaller(callee: (...args: never[]) => unknown, depth = 1): CallSite {
  const site = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = depth;
  startStackAt(site, callee);
  Error.stackTraceLimit = limit;
  return site;
}

const PATH_START = String.raw`(?:file://|[A-Za-z]:[\\/]|[\\/])`;
// A function's name may look like a path, so the last bracket that opens a path counts.
const FRAME = new RegExp(
  String.raw`(?:^.* \(|\bat (?:async )?)(${PATH_START}.*):(\d+):(\d+)\)?$`,
  "s",
);

const files = new Map<string, string>();

/** A script's name as a path with forward slashes. */
export function fileOf(script: string): string {
  if (isPage) return fileOfServedUrl(script, askerRoot());
  let file = files.get(script);
  if (file === undefined) files.set(script, (file = pathOf(script)));
  return file;
}

function pathOf(script: string): string {
  const path = script.startsWith("file://") ? pathOfFileUrl(script) : script;
  return /^[A-Za-z]:/.test(path) ? forwardSlashes(path) : path;
}

/** The place in one line of a stack trace. */
export function parseFrame(line: string): Position | undefined {
  const match = FRAME.exec(line);
  if (!match) return undefined;
  return { file: fileOf(match[1]), line: Number(match[2]), column: Number(match[3]) };
}

const BLANK_ERROR = { name: "Error", message: "" } as Error;

/** The frame as Vitest's formatter prints it, which is after source maps. */
function mappedText(frame: NodeJS.CallSite): unknown {
  // In a vm pool, it is the main context that has Vitest's formatter.
  const format =
    formatter ??
    (builtin?.("node:vm").runInThisContext("Error.prepareStackTrace") as Formatter | undefined);
  try {
    return format?.(BLANK_ERROR, [frame]);
  } catch {
    return undefined;
  }
}

const asciiOf = (text: string): string => text.replace(/[^ -~]+/g, "?");

/** Where in its source a frame is, in Node. */
function positionIn(script: string, frame: NodeJS.CallSite): Position | undefined {
  const raw = (): Position | undefined =>
    parseFrame(`at ${script}:${frame.getLineNumber()}:${frame.getColumnNumber()}`);
  // Vite takes a script's name for a URL, and so looks for the map of `a%20b` under `a b`.
  if (/%[\da-f]{2}/i.test(script) && frame.getFileName()?.startsWith("file://") !== true) {
    const position = raw();
    return position && { ...position, isUnmapped: true };
  }
  const text = mappedText(frame);
  const position = typeof text === "string" ? parseFrame(text) : raw();
  // Vite 7 reads the names in a source map as Latin-1.
  const isGarbled =
    position &&
    asciiOf(position.file) === asciiOf(script) &&
    /[\xc2-\xf4][\x80-\xbf]/.test(position.file);
  return isGarbled ? { ...position, file: script } : position;
}

function toFrame(frame: NodeJS.CallSite): Frame {
  const script = fileOf(frame.getFileName() ?? frame.getScriptNameOrSourceURL() ?? "");
  const served = {
    script,
    line: frame.getLineNumber() ?? 0,
    column: frame.getColumnNumber() ?? 0,
    name: frame.getFunctionName() ?? "",
    isAwaiting: frame.isAsync(),
  };
  let position: Position | undefined;
  // A page and a Worker have no source maps of their own.
  const find = (): Position | undefined =>
    hasDisk ? positionIn(script, frame) : (askMain("position", served) ?? undefined);
  const isNative = script === "" && served.line === 0;
  const builtIn = isNative ? `${frame.getTypeName()}.${served.name}` : undefined;
  return { ...served, builtIn, position: () => (position ??= find()) };
}

/** The calls that were noted, innermost first. */
export function framesOf(site: CallSite): Frame[] {
  const { prepareStackTrace } = Error;
  // V8 formats a stack when it is first read, and keeps the result.
  Reflect.set(Error, "prepareStackTrace", (_: Error, frames: NodeJS.CallSite[]) =>
    frames.map(toFrame),
  );
  try {
    return Array.isArray(site.stack) ? (site.stack as Frame[]) : [];
  } finally {
    Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
  }
}

export function positionOf(site: CallSite): Position | undefined {
  return framesOf(site).at(0)?.position();
}

export const isDependency = (file: string): boolean => file.includes("/node_modules/");

export const isBuiltIn = ({ script }: Frame): boolean =>
  script === "" || script.startsWith("node:");
