// A view is what a value shows to its users, such as the result of `toJSON()`. A dependency's values
// are stored that way, because their fields are internals that change with its version.
import { isHandle } from "../../platform/handles.js";
import { definingFile, isDependencyOf } from "../../platform/defining-file.js";
import { isMock } from "../../vitest-adapter/functions.js";
import { sourceOf } from "./class-source.js";
import { classify } from "./classify.js";
import { classArgument, type Class } from "./kinds/arguments.js";
import { objectKind } from "./kinds/collections.js";
import { bareName, cellTypeOf, wrapsUsersFunction } from "./libraries.js";
import { MAX_NODES } from "./limits.js";
import type { CaptureMode, ValueView } from "./capture-mode.js";
import { chainOf, findProperty, hasMethod, isObject, ownValue, type Key } from "./shape.js";
import { isStandIn, View, type Fitting } from "./stand-in.js";
import { call, type Tree } from "./tree.js";

/** One way to get a view, and the method that defines it. */
interface ViewReader {
  readonly method?: object;
  /** `undefined` if the value turns out not to have such a view. */
  read(): { value: unknown } | undefined;
}

function methodOf(value: object, key: Key): ((this: object) => unknown) | undefined {
  const property = findProperty(value, key);
  const found: unknown = property?.get ? property.get.call(value) : property?.value;
  // A `toJSON` that a test has put on Object.prototype says nothing about this value.
  const isOfItsClass = found !== ownValue(Object.prototype, key);
  return typeof found === "function" && isOfItsClass ? (found as () => unknown) : undefined;
}

/** A collection's items; `undefined` if their count is not its `size`, or it can be iterated only once. */
function itemsOf(
  collection: object,
  iterate: (this: object) => unknown,
): { value: unknown[] } | undefined {
  const { size } = collection as { size: unknown };
  if (typeof size !== "number" || !(size <= MAX_NODES)) return undefined;
  const iterator = iterate.call(collection) as Iterator<unknown>;
  if (iterator === iterate.call(collection)) return undefined;
  const items: unknown[] = [];
  for (let next; items.length <= size && !(next = iterator.next()).done;) items.push(next.value);
  return items.length === size ? { value: items } : undefined;
}

function jsonOf(owner: object, toJSON: (this: object) => unknown): { value: unknown } | undefined {
  const value = toJSON.call(owner);
  // Nothing, the owner itself and a promise would each hide all of the owner's data.
  return value === undefined || value === owner || hasMethod(value, "then") ? undefined : { value };
}

function jsonReaders(value: object): ViewReader[] {
  const toJSON = methodOf(value, "toJSON");
  return toJSON ? [{ method: toJSON, read: () => jsonOf(value, toJSON) }] : [];
}

/** The ways to get this value's view, best first. Listing them calls none of the value's methods. */
function readersOf(value: object): ViewReader[] {
  const iterate = methodOf(value, Symbol.iterator);
  const isCollection = iterate && findProperty(value, "size") && !hasMethod(value, "next");
  return [
    ...(isCollection ? [{ method: iterate, read: () => itemsOf(value, iterate) }] : []),
    ...jsonReaders(value),
  ];
}

/** A proxy's `get` trap may give a `toJSON` that no descriptor shows. Tried only if a view is asked for. */
const proxyReader = (proxy: object): ViewReader => ({
  read() {
    const toJSON: unknown = Reflect.get(proxy, "toJSON");
    return typeof toJSON === "function" && toJSON !== Reflect.get({}, "toJSON")
      ? jsonOf(proxy, toJSON as () => unknown)
      : undefined;
  },
});

/** Built-ins, errors, handles and stand-ins have spellings of their own. */
function canHaveView(value: object): boolean {
  if (typeof value === "function" || Array.isArray(value) || isStandIn(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return true;
  return classify(prototype).kind === objectKind && !isHandle(prototype);
}

function nameOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const name = prototype && classify(prototype).className;
  return name ? bareName(name) : undefined;
}

/** The name to write: none if it is minified, or says nothing of the class, as `model` does. */
export const shownName = ({ name }: ValueView): string | undefined =>
  name !== undefined && name !== "Object" && /^[A-Z][\w$]{2,}$/.test(name) ? name : undefined;

/** An array, a Map or a Set has a view only by a `toJSON`, and only if a snapshot or a rule asks. */
function isBuiltInCollection(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return (
    Array.isArray(value) ||
    (prototype !== null && classify(prototype).kind.isKeyedCollection === true)
  );
}

function findView(value: object): ValueView | undefined {
  const cell = cellTypeOf(value);
  if (cell) return { name: cell.name ?? nameOf(value), value: cell.read(value as never) };
  const isCollection = isBuiltInCollection(value);
  if (!isCollection && !canHaveView(value)) return undefined;
  const readers = isCollection ? jsonReaders(value) : readersOf(value);
  for (const reader of readers.length === 0 ? [proxyReader(value)] : readers) {
    const found = reader.read();
    if (found) return { name: nameOf(value), value: found.value, method: reader.method };
  }
  return undefined;
}

/** A value's view, read once in an assertion; `undefined` if it has none, or reading it throws. */
export function viewOf(value: unknown, { views }: CaptureMode): ValueView | undefined {
  if (!isObject(value)) return undefined;
  if (value instanceof View) return { name: value.name, value: value.content };
  if (!views.has(value)) {
    try {
      views.set(value, findView(value));
    } catch {
      views.set(value, undefined);
    }
  }
  return views.get(value);
}

/** Finds where the source of a class declares each method that can give a view, or assigns to it. */
const DECLARES_TO_JSON = /(?<![.\w])toJSON"?\s*[(,]|\btoJSON\s*=[^=]/;
const DECLARES_ITERATOR = /(?<![\w)\]])\[Symbol\.iterator\]\s*[(=]/;

/**
 * Whether a class of the user's has declared this method, and a library has then replaced it with a
 * wrapper, as a decorator or `this.toJSON = memoize(this.toJSON)` does.
 */
function isWrappedMethod(value: object, method: object, root: string | undefined): boolean {
  if (wrapsUsersFunction(method)) return true;
  const [key, declares] =
    method === methodOf(value, "toJSON")
      ? ["toJSON", DECLARES_TO_JSON]
      : [Symbol.iterator, DECLARES_ITERATOR];
  for (const prototype of chainOf(value).slice(1)) {
    const type = ownValue(prototype, "constructor");
    const source = sourceOf(type);
    if (declares.test(source)) {
      // The class still has the method that it declares, which saves asking the inspector.
      if (source.includes(sourceOf(method))) return false;
      const file = definingFile(type as object, "class");
      return file !== "" && !isDependencyOf(root, file);
    }
    if (Object.hasOwn(prototype, key)) return false;
  }
  return false;
}

/** A value's view, if a dependency defines it. A `toJSON` of the user's is never called on the value. */
export function dependencyView(value: object, captureMode: CaptureMode): ValueView | undefined {
  if (cellTypeOf(value)) return viewOf(value, captureMode);
  const { root } = captureMode;
  const isFromDependency = ({ method }: { method?: object }): boolean =>
    method !== undefined &&
    !isMock(method) &&
    isDependencyOf(root, definingFile(method, "method")) &&
    !isWrappedMethod(value, method, root);
  try {
    if (!canHaveView(value) || !readersOf(value).some(isFromDependency)) return undefined;
  } catch {
    // The caller reads the fields next, and that reports the error with its path.
    return undefined;
  }
  const found = viewOf(value, captureMode);
  return found && isFromDependency(found) ? found : undefined;
}

export function viewTree(name: string | undefined, content: Tree): Tree {
  return name === undefined ? call("expect.view", content) : call("expect.view", name, content);
}

/**
 * Stands for a value by what it shows to its users: the current value of a ref or a signal, a
 * collection's items, or the result of `toJSON()`.
 * The class is compared by its name, if one is given.
 *
 * @example
 * expect(expect.view("ObjectId", "65f000000000000000000001")).equal(user.id);
 * expect(expect.view("1970-01-01T00:00:00.000Z")).equal(dayjs(0));
 */
export function view<Declared>(
  ...args: [content: unknown] | [type: string | Class, content: unknown]
): Fitting<unknown, Declared> {
  if (args.length === 1) return new View(undefined, args[0]) as never;
  return new View(
    bareName(classArgument(args[0], 'expect.view("ObjectId", "65f…")')),
    args[1],
  ) as never;
}
