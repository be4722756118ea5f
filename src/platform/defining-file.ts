// Finds the file that defines a function, which tells a dependency's class from the project's own.
// It is slow, so only a value that is about to be written or shown asks, never a passing check.
import { askMain } from "./ask-main.js";
import { hasInspector, isPage } from "./host.js";
import { readScript } from "./inspector.js";
import { forwardSlashes } from "./paths.js";
import { fileOf, framesOf, isDependency } from "./stack.js";

type Callable = (this: unknown) => unknown;

const known = new WeakMap<object, string>();

const tagOf = (method: Callable): string => Object.prototype.toString.call(method).slice(8, -1);

/** Calls a method on an object that throws at the first touch. Its name marks it in the stack. */
function touchDecoy(method: Callable, onTouch: (error: Error) => void): void {
  const trap = (): never => {
    const error = new Error("touched");
    onTouch(error);
    throw error;
  };
  const result = method.call(new Proxy({}, new Proxy({}, { get: () => trap })));
  // A generator starts only when it is asked for an item.
  if (tagOf(method) === "GeneratorFunction") (result as Iterator<unknown>).next();
}

/**
 * Reads the file off the stack at which the method first uses `this`, which is a thousand times faster
 * than the inspector. For `toJSON() { return this.x; }` that stack is `trap`, `toJSON`, `touchDecoy`.
 */
function fileByStack(method: Callable): string | undefined {
  const source = Function.prototype.toString.call(method);
  const isArrow = /^(?:\([^)]*\)|[\w$]+)\s*=>/.test(source);
  if (isArrow || !/\b(?:this|super)\b/.test(source) || tagOf(method).startsWith("Async"))
    return undefined;
  const limit = Error.stackTraceLimit;
  let touched: unknown;
  Error.stackTraceLimit = 100;
  try {
    touchDecoy(method, (error) => (touched ??= error));
  } catch (error) {
    touched ??= error;
  } finally {
    Error.stackTraceLimit = limit;
  }
  const frames = touched instanceof Error ? framesOf(touched) : [];
  const end = frames.findIndex(({ name }) => name === touchDecoy.name);
  const frame = frames.slice(0, Math.max(0, end)).findLast(({ script }) => script !== "");
  // For a page, Vite has bundled dependencies, and maybe linked packages too.
  return isPage ? frame?.position()?.file : frame?.script;
}

/** With no inspector, the main process looks for the function's text in the code that it served. */
function fileBySearch(definition: object): string {
  if (hasInspector) return fileOf(readScript(definition));
  return askMain("fileWith", Function.prototype.toString.call(definition)) ?? "";
}

/** The file that defines a method or a class; empty if that is not known. */
export function definingFile(definition: object, type: "method" | "class"): string {
  let file = known.get(definition);
  if (file === undefined) {
    const byStack = type === "method" ? fileByStack(definition as Callable) : undefined;
    known.set(definition, (file = byStack ?? fileBySearch(definition)));
  }
  return file;
}

/** Whether a file is a dependency's. The project itself may lie under a `node_modules`. */
export function isDependencyOf(root: string | undefined, file: string): boolean {
  const top = root && forwardSlashes(root);
  return isDependency(
    top !== undefined && file.startsWith(`${top}/`) ? file.slice(top.length) : file,
  );
}
