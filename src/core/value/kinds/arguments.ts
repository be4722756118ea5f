// Checks on the arguments of a call in a golden file or of a stand-in.
import { functionName } from "../shape.js";

export function textArgument(value: unknown): string {
  if (typeof value === "string") return value;
  throw new TypeError("expected a string");
}

export function listArgument(value: unknown = []): unknown[] {
  if (Array.isArray(value)) return value;
  throw new TypeError("expected an array");
}

export function entriesArgument(value: unknown): [unknown, unknown][] {
  return Array.from(listArgument(value), (entry) => {
    if (Array.isArray(entry) && entry.length === 2) {
      return entry as [unknown, unknown];
    }
    throw new TypeError("expected [key, value] pairs");
  });
}

export function fieldsArgument(value: unknown = {}): object {
  if (typeof value === "object" && value !== null) return value;
  throw new TypeError("expected an object");
}

export function isTemplate(value: unknown): value is TemplateStringsArray {
  return Array.isArray(value) && "raw" in value;
}

/** Any class, whatever its constructor takes, and also if that is private. */
export interface Class<T = unknown> {
  readonly prototype: T;
  readonly name: string;
}

/** @param example A right call of the stand-in, for the error. */
export function classArgument(type: unknown, example: string): string {
  if (typeof type === "string") return type;
  if (typeof type === "function") return functionName(type);
  throw new TypeError(`${example.split("(")[0]}() takes a class or its name first: ${example}.`);
}
