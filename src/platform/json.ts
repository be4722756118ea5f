// JSON that does not depend on the global of that name, which a test may have spied on, nor on a
// `toJSON` that it may have put on a prototype.

const JSON_ESCAPES: Record<string, string | undefined> = {
  '"': '\\"',
  "\\": "\\\\",
  "\b": "\\b",
  "\t": "\\t",
  "\n": "\\n",
  "\f": "\\f",
  "\r": "\\r",
};

const escape = (character: string): string =>
  JSON_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** What `JSON.stringify` gives for plain data. */
export function toJson(data: unknown): string {
  if (typeof data === "string") return `"${data.replace(/["\\\p{Cs}]|[^ -\u{10ffff}]/gu, escape)}"`;
  if (typeof data === "number" || typeof data === "boolean") return `${data}`;
  if (typeof data !== "object" || data === null) return "null";
  let text = "";
  if (Array.isArray(data)) {
    for (const item of data) text += (text && ",") + toJson(item);
    return `[${text}]`;
  }
  for (const [key, value] of Object.entries(data)) {
    if (value !== undefined) text += `${text && ","}${toJson(key)}:${toJson(value)}`;
  }
  return `{${text}}`;
}
