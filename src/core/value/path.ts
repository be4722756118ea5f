// The place of a part inside a value, and the errors that name such a place.
import { isIdentifier, quoted, shorten, visibleLine } from "../base/text.js";
import { holdsPlaceholder, mapPattern } from "./placeholders/some.js";

/** The keys from the root to a value: property keys, list indexes and the keys of Maps. */
export type Path = readonly unknown[];

/** The step from a Map to one of its keys, as opposed to the value under that key. */
export const ENTRY_KEY: unique symbol = Symbol("key");

function formatStep(key: unknown): string {
  if (key === ENTRY_KEY) return ".<key>";
  if (typeof key === "string") {
    if (holdsPlaceholder(key)) return `[${quoted(mapPattern(key, ({ kind }) => `<${kind}>`))}]`;
    const isName = isIdentifier(key.replace(/^#/, ""));
    return isName ? `.${key}` : `[${quoted(shorten(key, 60))}]`;
  }
  return Object(key) === key ? "[…]" : `[${visibleLine(String(key))}]`;
}

/** A path as code would spell it, `users[3].name`. The root's is empty. */
export function formatPath(path: Path): string {
  return shorten(path.map(formatStep).join("").replace(/^\./, ""), 240);
}

/**
 * A value that cannot be printed or compared. The message gives the problem, the place and the
 * remedy.
 *
 * @example
 * try {
 *   print({ onClick() {} }, { standalone: true });
 * } catch (error) {
 *   if (error instanceof PrintError) console.log(error.path); // onClick
 * }
 */
export class PrintError extends Error {
  override readonly name = "PrintError";
  /** Where the value is, such as `users[3].avatar`. Empty for the value as a whole. */
  readonly path: string;

  constructor(path: Path, problem: string, options?: ErrorOptions) {
    const place = formatPath(path);
    super(`The value${place && ` at ${place}`} ${problem}`, options);
    this.path = place;
  }
}

/** Thrown by code that does not know the value's path. A traversal turns it into a `PrintError`. */
export class Unreadable extends Error {}
