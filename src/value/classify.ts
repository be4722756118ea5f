import { arrayBufferKind } from "./kinds/bytes.js";
import { objectKind } from "./kinds/collections.js";
import { DOM_LISTS, domListKind, nodeKind } from "./kinds/dom.js";
import { BUILT_IN_KINDS } from "./kinds/index.js";
import { hasReadableParts, opaqueKind } from "./kinds/opaque.js";
import { dateKind } from "./kinds/scalars.js";
import { findProperty, type Kind } from "./shape.js";

/** What all objects with one prototype have in common. */
export interface ClassInfo {
  readonly kind: Kind;
  /** `undefined` for the built-in class itself. */
  readonly className: string | undefined;
  /** Whether the class or a base has `#private` fields, and if a compiler has hidden them. */
  readonly privates: "none" | "native" | "compiled";
}

const PRIVATE_FIELD = /\.#[^\s\d]|[\s{;}]#[\p{ID_Start}$_][\p{ID_Continue}$]*\s*[=;}\n]/u;
const COMPILED_PRIVATE_FIELD =
  /__private(?:Add|Set)\)?\(|_classPrivateFieldInit|__classPrivateFieldSet/;
const FAKE_DATES = ["ClockDate", "MockDate", "Date"];

const known = new WeakMap<object, ClassInfo>();

const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

function sourceOf(type: unknown): string {
  return typeof type === "function" ? Function.prototype.toString.call(type) : "";
}

export const isNative = (type: unknown): boolean =>
  /^function [^(]*\(\) \{\s*\[native code\]\s*\}$/.test(sourceOf(type));

export function nameOfClass(type: unknown): string {
  const name = typeof type === "function" ? ownValue(type, "name") : "";
  return typeof name === "string" ? name : "";
}

function tagOf(prototype: object): string | undefined {
  const tag = ownValue(prototype, Symbol.toStringTag);
  return typeof tag === "string" ? tag : undefined;
}

/** The kind of a built-in class's prototype, from any realm; `undefined` for other classes. */
function builtInKind(prototype: object): Kind | undefined {
  const type = ownValue(prototype, "constructor");
  const name = nameOfClass(type);
  const tag = tagOf(prototype);
  if (tag?.startsWith("Temporal.")) return BUILT_IN_KINDS.get(tag);
  if (name === "Node" && findProperty(prototype, "nodeType")?.get && "cloneNode" in prototype) {
    return nodeKind;
  }
  const kind = BUILT_IN_KINDS.get(name);
  if (isNative(type)) {
    if (name === "Object") return objectKind;
    if (name === "SharedArrayBuffer") return arrayBufferKind;
    return kind ?? opaqueKind(tag ?? name);
  }
  // Iterators and generators have a tag, and no constructor of their own.
  if (typeof type !== "function") {
    return tag && "next" in prototype ? opaqueKind(tag) : undefined;
  }
  const isGlobal = (): boolean => Reflect.get(globalThis, name) === type;
  if (tag !== name && !isGlobal()) return undefined;
  if (kind?.isHosted) return kind;
  if (DOM_LISTS.has(name)) return domListKind;
  if (hasReadableParts(name)) return opaqueKind(name);
  return tag === name && isGlobal() ? opaqueKind(name) : undefined;
}

function inspect(prototype: object): ClassInfo {
  let privates: ClassInfo["privates"] = "none";
  let base: object | null = prototype;
  let kind: Kind | undefined;
  for (let steps = 0; base !== null && steps < 100; steps++) {
    kind = builtInKind(base);
    if (kind) break;
    const source = sourceOf(ownValue(base, "constructor"));
    if (COMPILED_PRIVATE_FIELD.test(source)) privates = "compiled";
    else if (privates === "none" && PRIVATE_FIELD.test(source)) privates = "native";
    base = Object.getPrototypeOf(base) as object | null;
  }
  kind ??= objectKind;
  const type: unknown = Reflect.get(prototype, "constructor");
  const name = nameOfClass(type);
  if (kind === nodeKind || (kind === dateKind && FAKE_DATES.includes(name))) {
    return { kind, className: undefined, privates: "none" };
  }
  const isRenamed = kind === domListKind || name === "SharedArrayBuffer";
  // Node's own errors have a prototype of their own, which claims the built-in constructor.
  const isBuiltIn =
    base === prototype || (kind !== objectKind && isNative(type) && name === kind.name);
  return { kind, className: isBuiltIn && !isRenamed ? undefined : name, privates };
}

export function classify(prototype: object): ClassInfo {
  let info = known.get(prototype);
  if (!info) known.set(prototype, (info = inspect(prototype)));
  return info;
}
