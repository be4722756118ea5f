// The values whose content has to be drained or awaited, which only `contents` can do.
import { hasMethod, isObject } from "./shape.js";

/** A web stream, a stream of Node's, or any other async iterable. */
export function isStream(value: unknown): boolean {
  try {
    return hasMethod(value, "getReader") || hasMethod(value, Symbol.asyncIterator);
  } catch {
    // A proxy may refuse to be asked for a symbol, as a form of happy-dom's does.
    return false;
  }
}

/** An iterator or a generator. A collection has no `next`, and a page of results is not iterable. */
export const isIterator = (value: unknown): boolean =>
  hasMethod(value, "next") && hasMethod(value, Symbol.iterator);

/** Whether a value is of this class of the platform's, or of a library's copy, such as jsdom's or undici's. */
export function isPlatform(name: string, value: unknown): boolean {
  const type: unknown = Reflect.get(globalThis, name);
  if (typeof type === "function" && value instanceof type) return true;
  return isObject(value) && Object.prototype.toString.call(value) === `[object ${name}]`;
}

export const isBlob = (value: unknown): boolean =>
  isPlatform("Blob", value) || isPlatform("File", value);
