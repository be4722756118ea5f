import { arrayBufferKind } from "./kinds/bytes.js";
import { objectKind } from "./kinds/collections.js";
import { DOM_LISTS, domListKind, nodeKind, STYLE_CLASS, styleKind } from "./kinds/dom.js";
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
const PRIVATE_USE = /\.#[\p{ID_Continue}$]+/gu;
const STATIC_PRIVATE = /\bstatic\b[\s\w*]*#[\p{ID_Continue}$]+/gu;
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

export function tagOf(prototype: object): string | undefined {
  const tag = ownValue(prototype, Symbol.toStringTag);
  return typeof tag === "string" ? tag : undefined;
}

/** Whether a class of the platform that has no kind of its own is an error, and read as one. */
const isError = (prototype: object): boolean => "message" in prototype && "name" in prototype;

/** The kind of a built-in class's prototype, from any realm; `undefined` for other classes. */
function builtInKind(prototype: object): Kind | undefined {
  const type = ownValue(prototype, "constructor");
  const tag = tagOf(prototype);
  // Some releases of Node bundle their fetch classes as `_Headers` and so on.
  const name = tag && nameOfClass(type) === `_${tag}` ? tag : nameOfClass(type);
  if (tag?.startsWith("Temporal.")) return BUILT_IN_KINDS.get(tag);
  if (name === "Node" && findProperty(prototype, "nodeType")?.get && "cloneNode" in prototype) {
    return nodeKind;
  }
  if (STYLE_CLASS.test(name) && "cssText" in prototype) return styleKind;
  if (DOM_LISTS.has(name) && "item" in prototype) return domListKind;
  const kind = BUILT_IN_KINDS.get(name);
  if (!kind && isError(prototype)) return undefined;
  if (isNative(type)) {
    if (name === "Object") return objectKind;
    if (name === "SharedArrayBuffer") return arrayBufferKind;
    // A class that extends Iterator keeps its own state, like any other.
    return name === "Iterator" ? undefined : (kind ?? opaqueKind(tag ?? (name || "native")));
  }
  // Iterators and generators have a tag, and no constructor of their own.
  if (typeof type !== "function") {
    return tag && isNative(ownValue(prototype, "next")) ? opaqueKind(tag) : undefined;
  }
  const isGlobal = (): boolean => Reflect.get(globalThis, name) === type;
  if (tag !== name && !isGlobal()) return undefined;
  if (kind?.isHosted) return kind;
  return hasReadableParts(name) || (tag === name && isGlobal()) ? opaqueKind(name) : undefined;
}

/** Some libraries replace a function's prototype with an object that has only a tag. */
function classNameOf(prototype: object): string {
  const tag = Object.hasOwn(prototype, "constructor") ? undefined : tagOf(prototype);
  return tag ?? nameOfClass(Reflect.get(prototype, "constructor"));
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
  const className = classNameOf(prototype);
  if (!kind || !base) return { kind: objectKind, className, privates };
  if (
    kind === nodeKind ||
    kind === styleKind ||
    (kind === dateKind && FAKE_DATES.includes(className))
  ) {
    return { kind, className: undefined, privates: "none" };
  }
  if (kind === domListKind || className === "SharedArrayBuffer") {
    return { kind, className, privates };
  }
  // Each generator function has a prototype of its own, and so has each of Node's errors. They
  // claim the built-in's constructor.
  const isBuiltIn =
    base === prototype ||
    (kind !== objectKind &&
      Reflect.get(prototype, "constructor") === ownValue(base, "constructor"));
  return { kind, className: isBuiltIn ? undefined : className, privates };
}

/** Whether the methods of a class or its bases use a `#private` member that is not static. */
export function usesPrivateMembers(prototype: object): boolean {
  let base: object | null = prototype;
  while (base !== null && classify(base).privates !== "none") {
    const source = sourceOf(ownValue(base, "constructor"));
    const statics = new Set(source.match(STATIC_PRIVATE)?.map((text) => text.split("#")[1]));
    if (source.match(PRIVATE_USE)?.some((text) => !statics.has(text.slice(2)))) return true;
    base = Object.getPrototypeOf(base) as object | null;
  }
  return false;
}

export function classify(prototype: object): ClassInfo {
  let info = known.get(prototype);
  if (!info) known.set(prototype, (info = inspect(prototype)));
  return info;
}
