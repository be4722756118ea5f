import { isOldAnonymousMock } from "../../vitest-adapter/versions.js";
import type { Fields, Tree } from "./tree.js";

export type Key = string | symbol;
export type Holder = Readonly<Record<Key, unknown>>;

/** Stands in `items` for a hole in an array. */
export const HOLE: unique symbol = Symbol("hole");

/** What a kind of value holds apart from its own enumerable properties. */
export interface Content {
  /** Data that is compared whole: a date's time, a function's name. */
  atom?: string;
  items?: ArrayLike<unknown>;
  /** For Maps and their like, the key of each item. */
  itemKeys?: readonly unknown[];
  /** Named parts that count as properties though they are not enumerable: an error's message. */
  named?: Record<string, unknown>;
}

/** One level of a value. A value and the stand-in that describes it have the same shape. */
export interface Shape {
  readonly kind: Kind;
  /** `undefined` for the built-in class itself, and `null` for a null prototype. */
  readonly className: string | null | undefined;
  /** Written in place of the class's name. */
  readonly classTree?: Tree;
  readonly atom: string;
  readonly items: ArrayLike<unknown>;
  readonly itemKeys: readonly unknown[] | undefined;
  readonly keys: readonly Key[];
  /** Gives the value of each key. Reading runs getters, so what is ignored is left unread. */
  readonly holder: Holder;
  /** A key hides an accessor or a constant of the built-in class, so that assigning would not make it. */
  readonly hidesAccessor: boolean;
}

/** The captured parts of a value, for its kind to arrange. */
export interface Parts {
  readonly atom: string;
  readonly className?: Tree;
  /** Where items have keys, each is a `[key, value]` list. */
  readonly items: readonly Tree[];
  /** Takes a property out of `rest`, if it is there and `fits`. */
  take(key: string, fits?: (part: Tree) => boolean): Tree | undefined;
  /** Takes all remaining properties. Any that a kind leaves are added around its spelling. */
  rest(): Fields;
}

export type Builder = (...args: unknown[]) => unknown;

/** All that is known about one kind of value: how to read it, write it, and read it back. */
export interface Kind {
  /** The name of the built-in class, by which it is recognised in any realm. */
  readonly name: string;
  /** The class is written in JavaScript, and may keep its internals under symbols. */
  readonly isHosted?: boolean;
  /** Its own properties are internals, and are not read. */
  readonly hidesOwnKeys?: boolean;
  /** Whether an own property is not read, though it may be enumerable. */
  isInternal?(key: Key, value: object): boolean;
  /** Its constructor converts items, so a stand-in cannot take an item's place. */
  readonly coerces?: boolean;
  /** It can be empty, and the order of its items may be waived. */
  readonly isCollection?: boolean;
  /** Its first keys are the indexes of its elements. */
  readonly isIndexed?: boolean;
  /** Its spelling names the class, so no `expect.instance` goes around it. */
  readonly spellsClass?: boolean;
  read(value: never): Content;
  spell(parts: Parts): Tree;
  /** Rebuilds the value from each call that `spell` writes, keyed by callee. */
  readonly builders?: Readonly<Record<string, Builder>>;
}

export const NONE: readonly never[] = Object.freeze([]);

export function makeShape(
  kind: Kind,
  content: Content,
  holder: object = content.named ?? {},
  keys: readonly Key[] = enumerableKeys(holder),
): Shape {
  return {
    kind,
    className: undefined,
    atom: content.atom ?? "",
    items: content.items ?? NONE,
    itemKeys: content.itemKeys,
    keys,
    holder: holder as Holder,
    hidesAccessor: false,
  };
}

/** The shape with the own enumerable properties of `fields` as well. */
export function addFields(shape: Shape, fields: object): Shape {
  const added = enumerableKeys(fields);
  if (added.length === 0) return shape;
  const holder = Object.create(null) as Record<Key, unknown>;
  for (const key of shape.keys) holder[key] = shape.holder[key];
  for (const key of added) holder[key] = Reflect.get(fields, key);
  return { ...shape, holder, keys: enumerableKeys(holder) };
}

export function enumerableKeys(object: object): Key[] {
  const keys: Key[] = Object.keys(object);
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) {
      keys.push(symbol);
    }
  }
  return keys;
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** The name of a function or a class; empty for anything else. No getter runs. */
export function functionName(value: unknown): string {
  if (typeof value !== "function") return "";
  const name: unknown = Object.getOwnPropertyDescriptor(value, "name")?.value;
  // Vite's name for an anonymous default export, which the language calls "default".
  if (name === "__vite_ssr_export_default__") return "default";
  if (isOldAnonymousMock(value, name)) return "Mock";
  return typeof name === "string" ? name : "";
}

/** Finds a property along the prototype chain without running a getter or a `get` trap. */
export function findProperty(object: object | null, key: Key): PropertyDescriptor | undefined {
  // A proxy can make the chain endless.
  for (let steps = 0; object !== null && steps < 100; steps++) {
    const found = Object.getOwnPropertyDescriptor(object, key);
    if (found) return found;
    object = Object.getPrototypeOf(object) as object | null;
  }
  return undefined;
}

export function hasMethod(value: unknown, key: string): boolean {
  return isObject(value) && typeof findProperty(value, key)?.value === "function";
}

/** What is read of one of Vitest's mock functions. */
export interface Mock {
  readonly mock: { readonly calls: readonly unknown[]; readonly results: readonly unknown[] };
  getMockImplementation?(): unknown;
  getMockName?(): string;
}

export function isMock(value: unknown): value is Mock {
  return typeof value === "function" && findProperty(value, "_isMockFunction")?.value === true;
}

/** What a callback of the user's has returned. A promise would pass for any answer, or any value. */
export function refuseAsync<T>(result: T, callback: string): T {
  if (!hasMethod(result, "then")) return result;
  throw new TypeError(
    `${callback} returned a promise, but comparing is synchronous. Await what it needs before the assertion.`,
  );
}
