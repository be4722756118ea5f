// Checks on the arguments of a call in a golden file or of a stand-in.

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
