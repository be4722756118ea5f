// Where a function is defined. Only what is about to be written or shown asks, never a passing check.
import { readScript } from "./inspector.js";
import { browserHost } from "./browser-host.js";
import { forwardSlashes } from "./paths.js";
import { fileOf, framesOf, isDependency } from "./stack.js";

type Method = (this: unknown) => unknown;

const homes = new WeakMap<object, string>();

const tagOf = (method: Method): string => Object.prototype.toString.call(method).slice(8, -1);

/** Calls a method on an object that throws at the first touch. Its name marks it in the stack. */
function touchDecoy(method: Method, onTouch: (error: Error) => void): void {
  const trap = (): never => {
    const error = new Error("touched");
    onTouch(error);
    throw error;
  };
  const result = method.call(new Proxy({}, new Proxy({}, { get: () => trap })));
  // A generator starts only when it is asked for an item.
  if (tagOf(method) === "GeneratorFunction") (result as Iterator<unknown>).next();
}

/** From the stack at which the method first uses `this`. That is a thousand times faster than the inspector. */
function homeByStack(method: Method): string | undefined {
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
  return browserHost ? frame?.position()?.file : frame?.script;
}

/** The file that defines a method or a class; empty if that is not known. */
export function definingFile(definition: object, type: "method" | "class"): string {
  let home = homes.get(definition);
  if (home === undefined) {
    const byStack = type === "method" ? homeByStack(definition as Method) : undefined;
    home =
      byStack ??
      (browserHost
        ? browserHost.ask("fileWith", Function.prototype.toString.call(definition))
        : fileOf(readScript(definition))) ??
      "";
    homes.set(definition, home);
  }
  return home;
}

/** Whether a file is a dependency's. The project itself may lie under a `node_modules`. */
export function isDependencyOf(root: string | undefined, file: string): boolean {
  const top = root && forwardSlashes(root);
  return isDependency(
    top !== undefined && file.startsWith(`${top}/`) ? file.slice(top.length) : file,
  );
}
