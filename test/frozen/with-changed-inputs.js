// Takes the place of vitest-autogold in a frozen project. Each assertion here gives the real one many
// near misses of its value, and passes only if every one of them fails. So a reader or a comparison
// that has grown lenient is noticed.
/* global crypto, DOMException, Headers, URLSearchParams */
import { cpSync } from "node:fs";
import * as real from "vitest-autogold";
import { changedInputs } from "./input.js";

export * from "vitest-autogold";

/** A near miss of a value that has no members to change one by one. */
function nearMiss(value) {
  if (typeof value === "string") return `!${value}`;
  if (typeof value === "number")
    return value === 0 ? -value : Number.isFinite(value) ? value * 2 : 0;
  if (typeof value === "bigint") return value + 1n;
  if (typeof value === "boolean") return !value;
  if (typeof value === "symbol") return Symbol(`!${value.description}`);
  if (typeof value === "function") return nearMiss;
  if (value === null) return undefined;
  if (value instanceof Date) return new Date((value.getTime() || 0) + 1);
  if (value instanceof RegExp) return new RegExp(`${value.source}!`, value.flags);
  if (value instanceof Map) return new Map([...value, ["!", 1]]);
  if (value instanceof Set) return new Set([...value, "!"]);
  if (value instanceof URL) return new URL("#!", value);
  if (value instanceof Headers || value instanceof URLSearchParams)
    return new value.constructor([...value, ["x", "!"]]);
  if (ArrayBuffer.isView(value) && value.map)
    return value.map(nearMiss).map((item, i) => (item === value[i] ? 1 : item));
  if (value?.nodeType === 1) return Object.assign(value.cloneNode(true), { title: "!" });
  return null;
}

/** The keys of the members that are changed one by one. */
function keysOf(value) {
  if (value === globalThis) return [];
  if (value instanceof Error && !(value instanceof DOMException))
    return ["message", ...Object.keys(value)];
  const isPlain =
    Array.isArray(value) || (value?.constructor === Object && !value.toJSON && !value.$$typeof);
  const isWritable = (key) => Object.getOwnPropertyDescriptor(value, key).writable;
  return isPlain ? Object.keys(value).filter(isWritable) : [];
}

/** Yields the value once for each of its leaves, with that leaf changed in place. */
function* nearMisses(value, ancestors = []) {
  if (changedInputs.has(value)) return yield* changedInputs.get(value);
  const keys = ancestors.includes(value) ? [] : keysOf(value);
  if (keys.length === 0) yield nearMiss(value);
  for (const key of keys) {
    const original = value[key];
    for (value[key] of nearMisses(original, [...ancestors, value])) yield value;
    value[key] = original;
  }
}

/** Runs a check that must find a mismatch, and returns its error. */
function mismatchOf(check, got) {
  try {
    check(got);
  } catch (error) {
    if (error.name === "AssertionError" && /mismatched/.test(error.message)) return error;
    throw error;
  }
  throw new Error(`This changed input passed: ${real.print(got)}`);
}

export const expect = new Proxy(real.expect, {
  apply: (_, __, [want]) => ({
    equal(got, ...options) {
      for (const changed of nearMisses(got))
        mismatchOf((one) => real.expect(want).equal(one, ...options), changed);
    },
  }),
});

const contentOfRaw = new WeakMap();

export function raw(content) {
  const marked = real.raw(content);
  contentOfRaw.set(marked, content);
  return marked;
}

export function expectFile(got, ...options) {
  const inputs = contentOfRaw.has(got)
    ? [real.raw(nearMiss(contentOfRaw.get(got)))]
    : nearMisses(got);
  let error;
  let file;
  for (const changed of inputs) {
    // Each further call in a test would have a golden of its own, so those name a copy of the first one.
    if (error) file ??= copyOfGoldenIn(error.message);
    const rules = options.flat().filter((option) => option.constructor !== Object);
    error = mismatchOf((one) => real.expectFile(one, file ? [rules, { file }] : options), changed);
  }
}

function copyOfGoldenIn(message) {
  const [golden, extension] = /\S+\.golden(\S*?)(?=[:,.]?\s)/.exec(message);
  const copy = `./copies/${crypto.randomUUID()}.golden${extension}`;
  cpSync(golden, copy);
  return copy;
}
