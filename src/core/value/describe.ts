// Reads one level of a live object as a shape, and refuses an object whose data would stay hidden.
import { isIndex, messageOf } from "../base/text.js";
import { readPrivateFields, readProxy } from "../../platform/inspector.js";
import { brandOf, hasOnlyElements, isProxy } from "../../platform/objects.js";
import { hasInspector, HOST_NAME } from "../../platform/host.js";
import { classify, tagOf, type ClassInfo } from "./classify.js";
import { arrayKind, objectKind } from "./kinds/collections.js";
import { BUILT_IN_KINDS } from "./kinds/index.js";
import { functionShape } from "./kinds/functions.js";
import { opaqueKind, opaqueShape } from "./kinds/opaque.js";
import { elementShape } from "./kinds/react.js";
import { withState } from "./kinds/state.js";
import { noteRuneField } from "./libraries.js";
import { Unreadable } from "./path.js";
import { readOnce } from "./read-once.js";
import {
  enumerableKeys,
  findProperty,
  functionName,
  makeShape,
  NONE,
  type Content,
  type Key,
  type Kind,
  type Shape,
} from "./shape.js";
import { Raw, StandIn } from "./stand-in.js";

const NO_CONTENT: Content = {};
const UNKNOWN_KEY = "vitest-autogold: a key that nothing has";

/** A copy of a proxy around an empty target. Reading from the copy cannot change the real target. */
function decoyOf(value: object): object {
  // Only the inspector can take a proxy apart. Without it, the real one is asked.
  if (!hasInspector) return value;
  if (!isProxy(value)) return Object.create(Object.getPrototypeOf(value) as object) as object;
  const [target, handler] = readProxy(value);
  return new Proxy(decoyOf(target), handler);
}

/** A proxy that makes up its properties has none to list, and would pass for `{}`. */
function answersEveryKey(value: object): boolean {
  if (!isProxy(value)) return false;
  try {
    return Reflect.get(decoyOf(value), UNKNOWN_KEY) !== undefined;
  } catch {
    return true;
  }
}

function refuseCatchAllProxy(value: object): void {
  if (!answersEveryKey(value)) return;
  throw new Unreadable(
    "is a proxy that lists no keys, yet answers or refuses every key, so its data cannot be read. Give it a form with a transformer(), or ignore() it.",
  );
}

function plainShape(value: object): Shape {
  const keys = enumerableKeys(value);
  if (keys.length === 0) refuseCatchAllProxy(value);
  const element = keys[0] === "$$typeof" ? elementShape(value) : undefined;
  return element ?? makeShape(objectKind, NO_CONTENT, value, keys);
}

/** Own enumerable keys, less the indexes of elements and the internals of the class. */
function extraKeys(value: object, kind: Kind): readonly Key[] {
  if (kind.hidesOwnKeys) return NONE;
  if (kind.isIndexed && (value as unknown[]).length > 1000 && hasOnlyElements(value)) return NONE;
  const keys = kind.isHosted ? Object.keys(value) : enumerableKeys(value);
  if (kind.isIndexed) {
    let start = keys.length;
    for (; start > 0; start--) {
      const key = keys[start - 1];
      if (typeof key === "string" && isIndex(key)) break;
    }
    return start === keys.length ? NONE : keys.slice(start);
  }
  return kind.isInternal ? keys.filter((key) => !kind.isInternal?.(key, value)) : keys;
}

function privateFields(value: object, info: ClassInfo): [string, unknown][] {
  const refuse = (why: string): Unreadable =>
    new Unreadable(
      `has #private fields that cannot be read, because ${why}. Give it a form with a transformer(), or leave them out with publicOnly().`,
    );
  if (info.privates === "compiled") throw refuse("a compiler has moved them into WeakMaps");
  if (!hasInspector) throw refuse(`${HOST_NAME} does not show them`);
  if (isProxy(value)) throw refuse("it is behind a proxy");
  try {
    return readPrivateFields(value);
  } catch (error) {
    throw refuse(`node:inspector is not available (${messageOf(error)})`);
  }
}

/**
 * Gathers a value's named parts, own properties and private fields under one holder. An error of
 * `class Gone extends Error { status = 410; #id = 1 }` gives `{ message, status, "#id" }`.
 */
function gatherFields(
  value: object,
  keys: readonly Key[],
  named: Content["named"],
  privates: readonly [string, unknown][],
  isInstance: boolean,
): object {
  const holder = Object.assign(Object.create(null) as Record<Key, unknown>, named);
  for (const key of keys) {
    // A backslash keeps a public "#x" apart from a private one.
    const looksPrivate = isInstance && typeof key === "string" && /^\\*#/.test(key);
    // A named part that is also enumerable moves to its place among the enumerable keys.
    delete holder[key];
    Object.defineProperty(holder, looksPrivate ? `\\${key}` : key, {
      enumerable: true,
      get: () => (isInstance ? nameFunction(readOnce(value, key), key) : readOnce(value, key)),
    });
  }
  for (const [key, field] of privates) {
    let unique = key;
    // A class and its base may each have a field of one name.
    for (let n = 2; unique in holder; n++) unique = `${key}@${n}`;
    holder[unique] = nameFunction(field, key);
    noteRuneField(value, key, holder[unique]);
  }
  return holder;
}

const isAnonymous = (field: unknown): field is object =>
  typeof field === "function" && functionName(field) === "";

/** A function in a class field is named after the field, except under Istanbul's coverage. */
function nameFunction(field: unknown, key: Key): unknown {
  if (!isAnonymous(field) || typeof key !== "string") return field;
  return new StandIn(() => ({ ...functionShape(field), atom: key }));
}

function needsGathering(value: object, keys: readonly Key[]): boolean {
  return keys.some(
    (key) =>
      (typeof key === "string" && /^\\*#/.test(key)) ||
      isAnonymous(Object.getOwnPropertyDescriptor(value, key)?.value),
  );
}

/** An instance with no fields may be a Map or the like whose prototype was replaced, or a platform's object. */
function hiddenShape(value: object, prototype: object, className: string): Shape | undefined {
  const brand = brandOf(value);
  const kind = brand && (BUILT_IN_KINDS.get(brand) ?? opaqueKind(brand));
  if (kind) return { ...makeShape(kind, kind.read(value as never)), className };
  const tag = tagOf(prototype);
  return tag === undefined ? undefined : opaqueShape(tag);
}

function classShape(value: object, prototype: object, publicOnly: boolean): Shape {
  if (value === globalThis) return opaqueShape("global");
  const info = forArrays(value, classify(prototype));
  const { kind, className } = info;
  const isInstance = className !== undefined;
  if (kind === objectKind && !isInstance) return plainShape(value);
  const content = kind.read(value as never);
  const keys = extraKeys(value, kind);
  const privates = info.privates === "none" || publicOnly ? NONE : privateFields(value, info);
  if (kind === objectKind && isInstance && keys.length === 0 && info.privates === "none") {
    refuseCatchAllProxy(value);
    const hidden = hiddenShape(value, prototype, className);
    if (hidden) return hidden;
  }
  const isGathered =
    content.named !== undefined ||
    privates.length > 0 ||
    (isInstance && needsGathering(value, keys));
  const shape = isGathered
    ? makeShape(kind, content, gatherFields(value, keys, content.named, privates, isInstance))
    : makeShape(kind, content, value, keys);
  const hidesAccessor =
    kind !== objectKind &&
    keys.some((key) => {
      const inherited = findProperty(prototype, key);
      return inherited !== undefined && inherited.writable !== true;
    });
  return isInstance || hidesAccessor ? { ...shape, className, hidesAccessor } : shape;
}

/** Corrects the kind by `Array.isArray`, since the prototype can mislead: `Object.create(Array.prototype)`. */
function forArrays(value: object, info: ClassInfo): ClassInfo {
  const { kind, className } = info;
  if (Array.isArray(value) === (kind === arrayKind) || kind.isHosted) return info;
  return {
    ...info,
    kind: kind === arrayKind ? objectKind : arrayKind,
    className: className ?? kind.name,
  };
}

/**
 * Reads one level of an object or function.
 *
 * @param publicOnly Leave out `#private` fields.
 * @param model The shape that the value is compared with, if any.
 * @throws Unreadable if doing so would hide some of its data.
 */
export function describe(value: object, publicOnly: boolean, model?: Shape): Shape {
  if (typeof value === "function") return functionShape(value);
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype && !Array.isArray(value)) return plainShape(value);
  if (prototype === StandIn.prototype) return StandIn.shapeOf(value as StandIn);
  if (prototype === Raw.prototype) {
    throw new Unreadable(
      "is raw(), which is only for a whole golden file: expectFile(raw(text)). Anywhere else, use the text or bytes themselves.",
    );
  }
  if (prototype !== null) return withState(classShape(value, prototype, publicOnly), value, model);
  return { ...classShape(value, Object.prototype, publicOnly), className: null };
}
