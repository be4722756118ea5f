// Finds the kind and the class name of the objects that have one prototype. Built-ins are recognised
// by name and not by identity, because a test may run in another realm or replace a global.
import { isNative, privatesOf, type Privates } from "./class-source.js";
import { objectKind } from "./kinds/collections.js";
import { BUILT_IN_KINDS, KIND_FAMILIES } from "./kinds/index.js";
import { hasReadableParts, opaqueKind } from "./kinds/opaque.js";
import { chainOf, functionName, ownValue, type Kind } from "./shape.js";

/** What all objects with one prototype have in common. */
export interface ClassInfo {
  readonly kind: Kind;
  /** `undefined` for the built-in class itself. */
  readonly className: string | undefined;
  /** Whether the class or a base has `#private` fields, and if a compiler has hidden them. */
  readonly privates: Privates | "none";
}

const known = new WeakMap<object, ClassInfo>();

export function tagOf(prototype: object): string | undefined {
  const tag = ownValue(prototype, Symbol.toStringTag);
  return typeof tag === "string" ? tag : undefined;
}

/** Whether a base has a kind that shows its state: an element's is Node, a LinkError's is Error. */
function hasReadableBase(prototype: object): boolean {
  const base = Object.getPrototypeOf(prototype) as object | null;
  const kind = base && classify(base).kind;
  return kind !== null && kind !== objectKind && (!kind.isOpaque || kind.hidesOwnKeys === true);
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
  for (const family of KIND_FAMILIES) {
    const found = family.kindOfPrototype?.(prototype, name, tag);
    if (found) return found;
  }
  const kind = BUILT_IN_KINDS.get(name);
  const orOpaque = (label: string): Kind | undefined =>
    hasReadableBase(prototype) ? undefined : opaqueKind(label);
  if (isNative(type)) {
    if (name === "Object") return objectKind;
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

/**
 * Goes up the chain of prototypes to the first built-in one. For `class Tags extends Set { #owner }`,
 * that gives the kind of Set, the class name "Tags", and "native" private fields.
 */
function inspect(prototype: object): ClassInfo {
  let privates: ClassInfo["privates"] = "none";
  let base = prototype;
  let kind: Kind | undefined;
  for (base of chainOf(prototype)) {
    kind = builtInKind(base);
    if (kind) break;
    if (privates !== "compiled") privates = privatesOf(ownValue(base, "constructor")) ?? privates;
  }
  const className = classNameOf(prototype);
  if (!kind) return { kind: objectKind, className, privates };
  if (kind.hidesSubclass?.(className)) return { kind, className: undefined, privates: "none" };
  if (kind.showsClass?.(className)) return { kind, className, privates };
  // Each generator function has a prototype of its own, and so has each of Node's errors. They
  // count as the built-in class, since their `constructor` is the built-in's.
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
