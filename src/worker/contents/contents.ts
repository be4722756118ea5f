// `contents()`, which copies a value with all that must be awaited or drained read out.
//
// All parts are read at once, and not in turn. A promise may settle only when the stream beside it is
// drained, and a child process stops when one of its two pipes is full.
import { isIndex, messageOf } from "../../core/base/text.js";
import { classify } from "../../core/value/classify.js";
import { objectKind } from "../../core/value/kinds/collections.js";
import {
  MAX_CHARACTERS,
  MAX_DEPTH,
  MAX_NODES,
  TOO_DEEP,
  TOO_LARGE,
} from "../../core/value/limits.js";
import { PrintError, Unreadable } from "../../core/value/path.js";
import { enumerableKeys, hasMethod, isObject, type Key } from "../../core/value/shape.js";
import { isBlob, isIterator, isPlatform, isStream } from "../../core/value/unread.js";
import { fieldsOf, textOf } from "./body.js";
import { drain, isBytes, joinBytes, readBlob, readMessage } from "./sources.js";

/** Where a part lies, and how its result gets into the copy. */
interface Place {
  readonly parent?: Place;
  readonly key?: unknown;
  readonly depth: number;
  put(result: unknown): void;
  /** The container here and its copy, for a part that leads back to it. */
  container?: [original: object, copy: object];
}

const pathOf = ({ parent, key }: Place): unknown[] => (parent ? [...pathOf(parent), key] : []);

const placeIn = (parent: Place, key: unknown, put: Place["put"]): Place => ({
  parent,
  key,
  depth: parent.depth + 1,
  put,
});

/** An empty copy of a plain object, array or Map, from any realm; `undefined` for any other object. */
function emptyCopyOf(value: object): object | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const { kind, className } = classify(prototype ?? Object.prototype);
  if (className !== undefined) return undefined;
  if (Array.isArray(value))
    return Object.setPrototypeOf(new Array(value.length), prototype) as object;
  if (isPlatform("Map", value)) return new Map();
  // An object with no keys stays, since it may be a proxy whose data the comparison must refuse.
  const hasFields = kind === objectKind && enumerableKeys(value).length > 0;
  return hasFields ? (Object.create(prototype) as object) : undefined;
}

/** One call of `contents`. */
class Reading {
  /** A stream can be read only once, but a value may hold it twice. */
  private readonly sources = new Map<object, Promise<unknown>>();
  private running = 0;
  private nodes = 0;
  private characters = 0;
  private hasFailed = false;
  private readonly end: (error?: PrintError) => void;

  constructor(end: Reading["end"]) {
    this.end = end;
  }

  /** Runs one job. The reading ends with the last job, or with the first that fails. */
  start(place: Place, job: () => Promise<void> | void): void {
    this.running++;
    new Promise((resolve) => resolve(job())).then(
      () => --this.running === 0 && this.end(),
      (error: unknown) => this.fail(place, error),
    );
  }

  private fail(place: Place, cause: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    const problem =
      cause instanceof Unreadable
        ? cause.message
        : `cannot be read, because it threw or rejected: ${messageOf(cause)}\nTo check that error, use thrown() on this part.`;
    this.end(new PrintError(pathOf(place), problem, cause instanceof Unreadable ? {} : { cause }));
  }

  /** After a failure anywhere this throws too, which stops the streams that are still being drained. */
  private count(part: unknown): void {
    if (typeof part === "string" || isBytes(part)) this.characters += part.length;
    if (++this.nodes > MAX_NODES || this.characters > MAX_CHARACTERS || this.hasFailed)
      throw new Unreadable(TOO_LARGE);
  }

  /** Reads a member. Its getter may throw, so it is given as a function. */
  private member(place: Place, get: () => unknown): void {
    if (this.hasFailed) return;
    try {
      this.visit(get(), place);
    } catch (error) {
      this.fail(place, error);
    }
  }

  visit(value: unknown, place: Place): void {
    this.count(value);
    // This also holds the place among the members of its container until a later result replaces it.
    place.put(value);
    if (!isObject(value)) return;
    if (place.depth > MAX_DEPTH) throw new Unreadable(TOO_DEEP);
    if (hasMethod(value, "then"))
      return this.start(place, async () => this.visit(await Promise.resolve(value), place));
    const source = this.sources.get(value) ?? this.open(value, place);
    if (!source) return this.copy(value, place);
    this.sources.set(value, source);
    this.start(place, async () => place.put(await source));
  }

  /** Starts to read a value that has content; `undefined` for any other. */
  private open(value: object, place: Place): Promise<unknown> | undefined {
    if (isStream(value)) return this.readStream(value, place);
    if (isIterator(value)) return this.readIterator(value as Iterable<unknown>, place);
    if (isPlatform("FormData", value))
      return this.visited(Promise.resolve(fieldsOf(value as FormData)), place);
    if (isBlob(value)) return this.visited(readBlob(value as Blob), place);
    if (!isPlatform("Response", value) && !isPlatform("Request", value)) return undefined;
    return this.visited(
      readMessage(value as Response, (chunk) => this.count(chunk)),
      place,
    );
  }

  /** A body may be a form, whose files must be read in turn. */
  private async visited(reading: Promise<object>, place: Place): Promise<unknown> {
    let result: unknown;
    this.visit(await reading, { ...place, put: (copy) => (result = copy) });
    return result;
  }

  /** Each item is copied as it comes, since a generator may change an object and yield it again. */
  private add(items: unknown[], item: unknown, place: Place): void {
    const index = items.length;
    this.member(
      placeIn(place, index, (result) => (items[index] = result)),
      () => item,
    );
    if (this.hasFailed) throw new Unreadable(TOO_LARGE);
  }

  private readIterator(iterator: Iterable<unknown>, place: Place): Promise<unknown[]> {
    const items: unknown[] = [];
    for (const item of iterator) this.add(items, item, place);
    return Promise.resolve(items);
  }

  private async readStream(stream: object, place: Place): Promise<unknown> {
    const items: unknown[] = [];
    await drain(stream, (item) =>
      this.add(items, isBytes(item) ? new Uint8Array(item) : item, place),
    );
    // A stream of Node's knows that it is one of bytes, even if it is empty or has been given an encoding.
    const isOfBytes = Reflect.get(stream, "readableObjectMode") === false;
    if (isOfBytes && items.every((item) => typeof item === "string")) return items.join("");
    if (items.length === 0 || !items.every(isBytes)) return items;
    const bytes = joinBytes(items);
    return textOf(bytes) ?? bytes;
  }

  private copy(value: object, place: Place): void {
    for (let above = place.parent; above; above = above.parent)
      if (above.container?.[0] === value) return place.put(above.container[1]);
    const copy = emptyCopyOf(value);
    if (!copy) return;
    place.container = [value, copy];
    place.put(copy);
    if (copy instanceof Map) {
      for (const [key, item] of value as Map<unknown, unknown>)
        this.member(
          placeIn(place, key, (result) => copy.set(key, result)),
          () => item,
        );
    }
    for (const key of enumerableKeys(value)) {
      const step =
        Array.isArray(value) && typeof key === "string" && isIndex(key) ? Number(key) : key;
      this.member(
        placeIn(place, step, (result) => define(copy, key, result)),
        () => Reflect.get(value, key),
      );
    }
  }
}

/** Assigning would not do for a key such as `__proto__`. */
function define(owner: object, key: Key, value: unknown): void {
  Object.defineProperty(owner, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

export function contents(value: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    let result: unknown;
    const root: Place = { depth: 0, put: (copy) => (result = copy) };
    const reading = new Reading((error) => (error ? reject(error) : resolve(result)));
    reading.start(root, () => reading.visit(value, root));
  });
}
