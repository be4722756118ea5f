// A value's public face: what it shows its users, as opposed to its fields.
import { isHandle } from "../../platform/handles.js";
import { definingFile, isDependencyOf } from "../../platform/defining-file.js";
import { classify } from "./classify.js";
import { classArgument, type Class } from "./kinds/arguments.js";
import { objectKind } from "./kinds/collections.js";
import { MAX_NODES } from "./limits.js";
import type { CaptureMode } from "./capture-mode.js";
import { findProperty, hasMethod, isMock, isObject, type Key } from "./shape.js";
import { isStandIn, View } from "./stand-in.js";
import { call, type Tree } from "./tree.js";

export interface Face {
  /** The name of its class, as far as it has one. */
  readonly name: string | undefined;
  readonly value: unknown;
}

/** One way to get a face, and the method that defines it. */
interface Source {
  readonly method?: object;
  /** `undefined` if the value turns out not to have such a face. */
  read(): { value: unknown } | undefined;
}

function methodOf(value: object, key: Key): ((this: object) => unknown) | undefined {
  const property = findProperty(value, key);
  const found: unknown = property?.get ? property.get.call(value) : property?.value;
  // One that a test has put on every object defines no face.
  const isOwnKind = found !== Object.getOwnPropertyDescriptor(Object.prototype, key)?.value;
  return typeof found === "function" && isOwnKind ? (found as () => unknown) : undefined;
}

/** The items, if there are as many as its size says, and reading them uses nothing up. */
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
  // None of these would show any of its data.
  return value === undefined || value === owner || hasMethod(value, "then") ? undefined : { value };
}

export const isRef = (value: object): boolean => findProperty(value, "__v_isRef")?.value === true;

function jsonSources(value: object): Source[] {
  const toJSON = methodOf(value, "toJSON");
  return toJSON ? [{ method: toJSON, read: () => jsonOf(value, toJSON) }] : [];
}

/** In their order of preference. Listing them calls no method of the value's. */
function sourcesOf(value: object): Source[] {
  if (isRef(value)) return [{ read: () => ({ value: Reflect.get(value, "value") as unknown }) }];
  const iterate = methodOf(value, Symbol.iterator);
  const isCollection = iterate && findProperty(value, "size") && !hasMethod(value, "next");
  return [
    ...(isCollection ? [{ method: iterate, read: () => itemsOf(value, iterate) }] : []),
    ...jsonSources(value),
  ];
}

/** A proxy may make up its `toJSON`. It is asked only where a view is called for. */
const madeUpSource = (proxy: object): Source => ({
  read() {
    const toJSON: unknown = Reflect.get(proxy, "toJSON");
    return typeof toJSON === "function" && toJSON !== Reflect.get({}, "toJSON")
      ? jsonOf(proxy, toJSON as () => unknown)
      : undefined;
  },
});

/** Built-ins, errors, handles and stand-ins have spellings of their own. */
function canHaveFace(value: object): boolean {
  if (typeof value === "function" || Array.isArray(value) || isStandIn(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return true;
  return classify(prototype).kind === objectKind && !isHandle(prototype);
}

/** A class's name without what a bundler adds to make it unique. */
const bareName = (name: string): string => name.replace(/^_+|\$\d+$/g, "");

function nameOf(value: object): string | undefined {
  if (isRef(value)) return "Ref";
  const prototype = Object.getPrototypeOf(value) as object | null;
  const name = prototype && classify(prototype).className;
  return name ? bareName(name) : undefined;
}

/** The name to write: none if it is minified, or says nothing of the class, as `model` does. */
export const shownName = ({ name }: Face): string | undefined =>
  name !== undefined && name !== "Object" && /^[A-Z][\w$]{2,}$/.test(name) ? name : undefined;

/** A face, and the method that gave it. */
export type FoundFace = Face & { readonly method: object | undefined };

/** An array, a Map or a Set has a face only where one is called for, and only by a `toJSON`. */
function isBuiltInCollection(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return (
    Array.isArray(value) || /^(?:Map|Set)$/.test(prototype ? classify(prototype).kind.name : "")
  );
}

function findFace(value: object): FoundFace | undefined {
  const isCollection = isBuiltInCollection(value);
  if (!isCollection && !canHaveFace(value)) return undefined;
  const sources = isCollection ? jsonSources(value) : sourcesOf(value);
  for (const source of sources.length === 0 ? [madeUpSource(value)] : sources) {
    const found = source.read();
    if (found) return { name: nameOf(value), value: found.value, method: source.method };
  }
  return undefined;
}

/** A value's face, read once in an assertion; `undefined` if it has none, or reading it throws. */
export function faceOf(value: unknown, { faces }: CaptureMode): FoundFace | undefined {
  if (!isObject(value)) return undefined;
  if (value instanceof View) return { name: value.name, value: value.face, method: undefined };
  if (!faces.has(value)) {
    try {
      faces.set(value, findFace(value));
    } catch {
      faces.set(value, undefined);
    }
  }
  return faces.get(value);
}

/** The face of a value, if a dependency defines it. No code of the user's own classes is run for real. */
export function dependencyFace(value: object, captureMode: CaptureMode): Face | undefined {
  const isTheirs = ({ method }: { method?: object }): boolean =>
    method === undefined ||
    (!isMock(method) && isDependencyOf(captureMode.root, definingFile(method, "method")));
  try {
    if (!sourcesOf(value).some((source) => canHaveFace(value) && isTheirs(source)))
      return undefined;
  } catch {
    // Reading its fields comes next, and says what is wrong with it.
    return undefined;
  }
  const face = faceOf(value, captureMode);
  return face && isTheirs(face) ? face : undefined;
}

export function viewTree(name: string | undefined, face: Tree): Tree {
  return name === undefined ? call("expect.view", face) : call("expect.view", name, face);
}

/**
 * Stands for a value by its public face: a Vue ref's value, a collection's items, or the result of
 * `toJSON()`. The class is compared by its name, if one is given.
 *
 * @example
 * expect(expect.view("ObjectId", "65f000000000000000000001")).equal(user.id);
 * expect(expect.view("1970-01-01T00:00:00.000Z")).equal(dayjs(0));
 */
export function view(...args: [face: unknown] | [type: string | Class, face: unknown]): unknown {
  if (args.length === 1) return new View(undefined, args[0]);
  return new View(bareName(classArgument(args[0], 'expect.view("ObjectId", "65f…")')), args[1]);
}
