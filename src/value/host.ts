// The one seam to Node in the half that runs inside tests. Nothing is imported statically, so
// that this half loads anywhere, and a test that mocks a built-in module does not reach us.
import type { AsyncLocalStorage } from "node:async_hooks";
import type { Runtime, Session } from "node:inspector";

const builtin = (globalThis.process as NodeJS.Process | undefined)?.getBuiltinModule;
const util = builtin?.("node:util");

export const isNodeHost: boolean = builtin !== undefined;

function need<T>(module: T | undefined): T {
  if (module === undefined) throw new Error("this needs Node 20.19 or later");
  return module;
}

export function isProxy(value: object): boolean {
  return util?.types.isProxy(value) ?? false;
}

const BRANDS = ["Map", "Set", "Date", "WeakMap", "WeakSet", "Promise"] as const;

/** The built-in class that made an object, whatever its prototype says now. */
export function brandOf(value: object): string | undefined {
  return BRANDS.find((brand) => util?.types[`is${brand}`](value));
}

/** Whether a list surely has no property but its elements. Listing its keys is far slower. */
export function hasOnlyElements(list: object): boolean {
  const options = { maxArrayLength: 0, depth: 0, customInspect: false };
  const summary = util?.inspect(list, options) ?? "";
  return /^\w*\(\d+\) (?:\[\w+\] )?\[ \.\.\. \d+ more items \]$|^\[ \.\.\. \d+ more items \]$/.test(
    summary,
  );
}

export function createAsyncStore<T>(): AsyncLocalStorage<T> {
  return new (need(builtin?.("node:async_hooks")).AsyncLocalStorage)<T>();
}

/**
 * A dependency that only a mismatch needs, loaded when it is first asked for. Importing these
 * would take longer than a hundred passing assertions, in every test file.
 */
export function lazyPackage<T>(name: string): () => T {
  let loaded: T | undefined;
  return () =>
    (loaded ??= need(builtin?.("node:module")).createRequire(import.meta.url)(name) as T);
}

export function pathOfFileUrl(url: string): string {
  return need(builtin?.("node:url")).fileURLToPath(url);
}

export function resolvePath(from: string, path: string): string {
  return need(builtin?.("node:path")).resolve(from, path);
}

export function toBase64(bytes: Uint8Array): string {
  return need(builtin?.("node:buffer")).Buffer.from(bytes).toString("base64");
}

// Taken now, before a test can spy on them. `readFileSync` would look these up at each call.
const fs = builtin?.("node:fs");
const files = fs && {
  open: fs.openSync,
  stat: fs.statSync,
  read: fs.readSync,
  close: fs.closeSync,
};

/** A file's bytes, or `undefined` if there is no such file. */
export function readBytes(path: string): Uint8Array | undefined {
  const { open, stat, read, close } = need(files);
  const stats = stat(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  const descriptor = open(path, "r");
  try {
    const bytes = new Uint8Array(stats.size);
    let length = 0;
    while (length < bytes.length) {
      const count = read(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) break;
      length += count;
    }
    return bytes.subarray(0, length);
  } finally {
    close(descriptor);
  }
}

interface Inspector {
  session: Session;
  /** Carries values between this code and the inspector, which only knows ids. */
  box: { value?: unknown };
  boxId: string | undefined;
}

let inspector: Inspector | undefined;

/** An in-process session answers before `post` returns. */
function ask<T>(session: Session, method: string, params: object): T {
  let answer: unknown;
  let failure: Error | null = new Error("the inspector did not answer");
  session.post(method, params, (error, result) => {
    failure = error;
    answer = result;
  });
  if (failure) throw failure;
  return answer as T;
}

function connect(): Inspector {
  const session = new (need(builtin?.("node:inspector")).Session)();
  session.connect();
  // In a vm pool our own global object is not the one that the inspector evaluates in.
  const main = need(builtin?.("node:vm")).runInThisContext("globalThis") as Record<string, unknown>;
  const box = {};
  main.__autogoldBox = box;
  try {
    const { result } = ask<Runtime.EvaluateReturnType>(session, "Runtime.evaluate", {
      expression: "__autogoldBox",
    });
    return { session, box, boxId: result.objectId };
  } finally {
    delete main.__autogoldBox;
  }
}

/** The `#private` fields of an object, those of its base classes first. */
export function readPrivateFields(object: object): [string, unknown][] {
  const { session, box, boxId } = (inspector ??= connect());
  const objectGroup = "autogold";
  const callOnBox = (source: string, args: object[]): Runtime.RemoteObject =>
    ask<Runtime.CallFunctionOnReturnType>(session, "Runtime.callFunctionOn", {
      objectId: boxId,
      functionDeclaration: source,
      arguments: args,
      objectGroup,
    }).result;
  try {
    box.value = object;
    const { objectId } = callOnBox("function () { return this.value }", []);
    const { privateProperties = [] } = ask<{
      privateProperties?: Runtime.PropertyDescriptor[];
    }>(session, "Runtime.getProperties", {
      objectId,
      ownProperties: true,
      nonIndexedPropertiesOnly: true,
    });
    const fields = privateProperties.filter((field) => field.value);
    callOnBox(
      "function (...values) { this.value = values }",
      fields.map(({ value: remote }) => ({
        objectId: remote?.objectId,
        unserializableValue: remote?.unserializableValue,
        value: remote?.value as unknown,
      })),
    );
    const values = box.value as unknown[];
    return fields.map((field, i) => [field.name, values[i]]);
  } finally {
    box.value = undefined;
    ask(session, "Runtime.releaseObjectGroup", { objectGroup });
  }
}
