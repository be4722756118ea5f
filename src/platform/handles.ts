// Node's live handles: streams, sockets, requests, servers, timers and their like.
import { definingFile } from "./defining-file.js";
import { builtin, need } from "./host.js";

/** The modules that export a class of each name. One is loaded only when that name is met. */
const MODULES = new Map([
  ["Stream", ["node:stream"]],
  ["Server", ["node:net"]],
  ["Socket", ["node:dgram"]],
  ["Agent", ["node:http"]],
  ["ChildProcess", ["node:child_process"]],
  ["Worker", ["node:worker_threads"]],
  ["Interface", ["node:readline", "node:readline/promises"]],
]);

/** Classes that Node does not export, and that are known by the file that defines them. */
const UNEXPORTED = /^(?:FSWatcher|StatWatcher|FileHandle|Http2Session)$/;

function isHandleClass(type: unknown): boolean {
  if (typeof type !== "function") return false;
  const name: unknown = Object.getOwnPropertyDescriptor(type, "name")?.value;
  if (typeof name !== "string") return false;
  if (name === "Timeout" || name === "Immediate") return type === timerClass(name);
  if (UNEXPORTED.test(name)) return definingFile(type, "class").startsWith("node:");
  const isExportOf = (id: string): boolean => Reflect.get(builtin?.(id) ?? {}, name) === type;
  return MODULES.get(name)?.some(isExportOf) ?? false;
}

// Taken now, before fake timers can replace them.
const timers = { ...builtin?.("node:timers") };

function timerClass(name: "Timeout" | "Immediate"): unknown {
  const timer = timers[`set${name}`]?.(() => undefined);
  timers[`clear${name}`]?.(timer as never);
  return timer?.constructor;
}

const known = new WeakMap<object, boolean>();

/** Whether the objects with this prototype are handles. */
export function isHandle(prototype: object): boolean {
  let answer = known.get(prototype);
  if (answer === undefined) {
    // Set first, since a proxy can make the chain lead back here.
    known.set(prototype, false);
    const base = Object.getPrototypeOf(prototype) as object | null;
    const type: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    known.set(prototype, (answer = isHandleClass(type) || (base !== null && isHandle(base))));
  }
  return answer;
}

/** For a subclass of one of Node's plain streams, the keys that such a stream has by itself. */
export function streamKeys(value: object): PropertyKey[] | undefined {
  const { Duplex, PassThrough, Readable, Stream, Transform, Writable } = need(
    builtin?.("node:stream"),
  );
  const plain: unknown[] = [Duplex, PassThrough, Readable, Stream, Transform, Writable].map(
    (type) => type.prototype,
  );
  let prototype = Object.getPrototypeOf(value) as object | null;
  if (plain.includes(prototype)) return undefined;
  for (
    ;
    prototype && !plain.includes(prototype);
    prototype = Object.getPrototypeOf(prototype) as object | null
  ) {
    if (
      /^(?:Socket|IncomingMessage|OutgoingMessage|ReadStream|WriteStream|ZlibBase)$/.test(
        prototype.constructor.name,
      )
    )
      return undefined;
  }
  return prototype
    ? [...Reflect.ownKeys(new Transform()), "_read", "_write", "_transform", "_flush"]
    : undefined;
}
