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

function primitiveJson(data: unknown): string {
  if (typeof data === "string" && /^[ !#-[\]-~]*$/.test(data)) return `"${data}"`;
  if (typeof data === "string")
    return `"${data.replace(/["\\\ud800-\udfff]|[^ -\u{10ffff}]/gu, escape)}"`;
  return typeof data === "number" || typeof data === "boolean" ? `${data}` : "null";
}

/** An array or an object whose members before `next` have been written. */
interface OpenJson {
  readonly data: Readonly<Record<string, unknown>>;
  /** `undefined` for an array. */
  readonly keys: readonly string[] | undefined;
  readonly count: number;
  next: number;
}

/**
 * What `JSON.stringify` gives for plain data. It keeps its own stack instead of recursing: the tree of
 * a value of 500 levels can have 5,000.
 *
 * @param mapText Rewrites each string that is a value.
 */
export function toJson(root: unknown, mapText?: (text: string) => string): string {
  let text = "";
  const open: OpenJson[] = [];
  const begin = (value: unknown): void => {
    if (mapText && typeof value === "string") value = mapText(value);
    if (typeof value !== "object" || value === null) return void (text += primitiveJson(value));
    const data = value as OpenJson["data"];
    const keys = Array.isArray(value)
      ? undefined
      : Object.keys(data).filter((key) => data[key] !== undefined);
    text += keys ? "{" : "[";
    open.push({ data, keys, count: (keys ?? (value as unknown[])).length, next: 0 });
  };
  begin(root);
  for (let top; (top = open.at(-1));) {
    const { data, keys, count } = top;
    const index = top.next++;
    if (index === count) {
      text += keys ? "}" : "]";
      open.pop();
    } else {
      text += (index > 0 ? "," : "") + (keys ? `${primitiveJson(keys[index])}:` : "");
      begin(data[keys ? keys[index] : index]);
    }
  }
  return text;
}
