import { privatesOf, sourceOf, type Privates } from "./class-source.js";
import { arrayBufferKind } from "./kinds/bytes.js";
import { objectKind } from "./kinds/collections.js";
import { DOM_LISTS, domListKind, nodeKind, STYLE_CLASS, styleKind } from "./kinds/dom.js";
import { BUILT_IN_KINDS } from "./kinds/index.js";
import { hasReadableParts, opaqueKind } from "./kinds/opaque.js";
import { dateKind } from "./kinds/scalars.js";
import { findProperty, functionName, type Kind } from "./shape.js";

/** What all objects with one prototype have in common. */
export interface ClassInfo {
  readonly kind: Kind;
  /** `undefined` for the built-in class itself. */
  readonly className: string | undefined;
  /** Whether the class or a base has `#private` fields, and if a compiler has hidden them. */
  readonly privates: Privates | "none";
}

const FAKE_DATES = ["ClockDate", "MockDate", "Date"];

const known = new WeakMap<object, ClassInfo>();

const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

export const isNative = (type: unknown): boolean =>
  /^function [^(]*\(\) \{\s*\[native code\]\s*\}$/.test(sourceOf(type));

export function tagOf(prototype: object): string | undefined {
  const tag = ownValue(prototype, Symbol.toStringTag);
  return typeof tag === "string" ? tag : undefined;
}

/** Whether a base has a kind that shows its state: an element's is Node, a LinkError's is Error. */
function hasReadableBase(prototype: object): boolean {
  const base = Object.getPrototypeOf(prototype) as object | null;
  const kind = base && classify(base).kind;
  return kind !== null && kind !== objectKind && (kind.name !== "opaque" || kind === styleKind);
}

/** The kind of a built-in class's prototype, from any realm; `undefined` for other classes. */
function builtInKind(prototype: object): Kind | undefined {
  const type = ownValue(prototype, "constructor");
  const tag = tagOf(prototype);
  // Some releases of Node bundle their fetch classes as `_Headers` and so on.
  // Vitest 4.0 gives jsdom a subclass of URL, which its bundler has named `URL$1`.
  const name =
    tag && functionName(type) === `_${tag}`
      ? tag
      : functionName(type).replace(/^(URL|Request)\$1$/, "$1");
  if (tag?.startsWith("Temporal.")) return BUILT_IN_KINDS.get(tag);
  if (name === "Node" && findProperty(prototype, "nodeType")?.get && "cloneNode" in prototype) {
    return nodeKind;
  }
  if (STYLE_CLASS.test(name) && "cssText" in prototype) return styleKind;
  if (DOM_LISTS.has(name) && "item" in prototype) return domListKind;
  const kind = BUILT_IN_KINDS.get(name);
  const orOpaque = (label: string): Kind | undefined =>
    hasReadableBase(prototype) ? undefined : opaqueKind(label);
  if (isNative(type)) {
    if (name === "Object") return objectKind;
    if (name === "SharedArrayBuffer") return arrayBufferKind;
    // A class that extends Iterator keeps its own state, like any other.
    return name === "Iterator" ? undefined : (kind ?? orOpaque(tag ?? (name || "native")));
  }
  // Iterators and generators have a tag, and no constructor of their own.
  if (typeof type !== "function") {
    return tag && isNative(ownValue(prototype, "next")) ? opaqueKind(tag) : undefined;
  }
  const isGlobal = (): boolean => Reflect.get(globalThis, name) === type;
  if (tag !== name && !isGlobal()) return undefined;
  if (kind?.isHosted) return kind;
  return hasReadableParts(name) || (tag === name && isGlobal()) ? orOpaque(name) : undefined;
}

/** Some libraries replace a function's prototype with an object that has only a tag. */
function classNameOf(prototype: object): string {
  const tag = Object.hasOwn(prototype, "constructor") ? undefined : tagOf(prototype);
  return tag ?? functionName(Reflect.get(prototype, "constructor"));
}

function inspect(prototype: object): ClassInfo {
  let privates: ClassInfo["privates"] = "none";
  let base: object | null = prototype;
  let kind: Kind | undefined;
  for (let steps = 0; base !== null && steps < 100; steps++) {
    kind = builtInKind(base);
    if (kind) break;
    if (privates !== "compiled") privates = privatesOf(ownValue(base, "constructor")) ?? privates;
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

export function classify(prototype: object): ClassInfo {
  let info = known.get(prototype);
  if (!info) known.set(prototype, (info = inspect(prototype)));
  return info;
}
