// The two types that all reading of values rests on. A shape is one level of a value, and a kind says
// how to read and write the shapes of one sort of value. Small helpers for objects follow them.
import { portableFunctionName } from "../../vitest-adapter/functions.js";
import type { CaptureMode } from "./capture-mode.js";
import type { Fields, Tree } from "./tree.js";

export type Key = string | symbol;
/** Any object from which properties are read by key. */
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
  /** A key shadows an accessor or a constant of the built-in class, so `Object.assign` cannot set it. */
  readonly hidesAccessor: boolean;
  /** `want` is a real error or event, so compare every getter, not only the listed ones. */
  readonly listsAllOptionalParts?: boolean;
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

/** Makes a value from the arguments of a call in a golden. */
export type Builder = (...args: unknown[]) => unknown;

/**
 * One kind of value, such as Map or Date: how to read it, write it, and build it again from a golden.
 * Code outside `kinds/` asks these traits, and never tests `name`.
 */
export interface Kind {
  /** Two shapes can be equal only if this is the same. For a built-in, it is the name of its class. */
  readonly name: string;

  /** Reads what the value holds apart from its own enumerable properties. */
  read(value: never): Content;
  /** Arranges the captured parts as the expression that stands for the value. */
  spell(parts: Parts): Tree;
  /** For each function that `spell` writes a call of, what a golden's reader runs in its place. */
  readonly builders?: Readonly<Record<string, Builder>>;
  /**
   * For a kind with several spellings: the shape in the spelling of `model`, which is what the value
   * is compared with. With no model, `mode` chooses the spelling.
   */
  respell?(shape: Shape, value: never, model: Shape | undefined, mode: CaptureMode): Shape;

  /** The platform may write the class in JavaScript, so its keys that are symbols are internals. */
  readonly isHosted?: boolean;
  /** All its own properties are internals, and are not read. */
  readonly hidesOwnKeys?: boolean;
  /** Whether an own property is an internal, which is not read even if it is enumerable. */
  isInternal?(key: Key, value: object): boolean;
  /** Its first keys are the indexes of its elements. */
  readonly isIndexed?: boolean;
  /** Its constructor converts items, so a stand-in cannot take an item's place. */
  readonly coerces?: boolean;
  /** `equateEmpty()` and `unordered()` apply to it. */
  readonly isCollection?: boolean;
  /** A Map or a Set. Its keys or members are any values, which `sortKeys` sorts and `scrub` rewrites. */
  readonly isKeyedCollection?: boolean;
  /** Some or all of its state cannot be read. It is written as `expect.opaque`. */
  readonly isOpaque?: boolean;
  /** Its spelling names the class, so no `expect.instance` goes around it. */
  readonly spellsClass?: boolean;
  /** Whether a subclass of this name is written as if it were the built-in class itself. */
  hidesSubclass?(className: string): boolean;
  /** Whether the built-in class of this name needs an `expect.instance`, as a subclass does. */
  showsClass?(className: string): boolean;

  // The rest is for `standalone` code, which must rebuild a value exactly.

  /** Why no code can rebuild the value, as the end of a sentence about it: "is a function". */
  whyNotRebuildable?(value: object, shape: Shape): string | undefined;
  /** Whether the constructor makes this property by itself, though it is not enumerable. */
  isMadeByConstructor?(key: Key): boolean;
  /** For an error, the properties that its constructor takes as arguments. */
  readonly constructorKeys?: readonly Key[];
  /** The method that adds one item, to fill a collection that must exist before its items do. */
  readonly addMethod?: string;
  /** The memory that it holds, which no other value may share. */
  memoryOf?(value: never): object;
}

/** What one file of `kinds/` adds. `kinds/index.ts` lists them all. */
export interface KindFamily {
  /** The kinds that are recognised by the name of a built-in class. */
  readonly kinds?: readonly Kind[];
  /** Recognises a class for which the name is not enough. `name` is that of its constructor. */
  kindOfPrototype?(prototype: object, name: string, tag: string | undefined): Kind | undefined;
  /** Its members of `expect`. Goldens may call them too. */
  readonly standIns?: object;
  /** Its stand-ins that are also template tags, each with the way to split its text into lines. */
  readonly blockTags?: Readonly<Record<string, (text: string, room: number) => string[]>>;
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
  const name = ownValue(value, "name");
  return typeof name === "string" ? portableFunctionName(value, name) : "";
}

/** A proxy can make a chain of prototypes endless. */
const MAX_CHAIN = 100;

/** An object and its prototypes, the nearest first. */
export function chainOf(object: object): object[] {
  const chain: object[] = [];
  let next: object | null = object;
  for (
    ;
    next !== null && chain.length < MAX_CHAIN;
    next = Object.getPrototypeOf(next) as object | null
  )
    chain.push(next);
  return chain;
}

/** What an own property holds. No getter runs. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

/** Finds a property along the prototype chain without running a getter or a `get` trap. */
export function findProperty(object: object | null, key: Key): PropertyDescriptor | undefined {
  // Not by `chainOf`: this runs for every property, and most are found at once.
  for (let steps = 0; object !== null && steps < MAX_CHAIN; steps++) {
    const found = Object.getOwnPropertyDescriptor(object, key);
    if (found) return found;
    object = Object.getPrototypeOf(object) as object | null;
  }
  return undefined;
}

export function hasMethod(value: unknown, key: Key): boolean {
  return isObject(value) && typeof findProperty(value, key)?.value === "function";
}

/** Returns the result of a user's callback, but throws for a promise, which would count as `true`. */
export function refuseAsync<T>(result: T, callback: string): T {
  if (!hasMethod(result, "then")) return result;
  throw new TypeError(
    `${callback} returned a promise, but comparing is synchronous. Await what it needs before the assertion.`,
  );
}
