// Turns the bytes of a body into what its content type says that they are.
import { groupBy } from "../../core/base/collect.js";
import { formPartsOf, type FormPart } from "./multipart.js";

const JSON_TYPE = /[/+]json$/;
const BINARY_TYPE =
  /^(?:image|audio|video|font)\/(?!.*\+xml$)|[/+.-](?:octet-stream|pdf|zip|gzip|wasm|protobuf|cbor|msgpack)$/;

/** The control characters that text does not have. Tabs, line breaks and a terminal's escape are not among them. */
// eslint-disable-next-line no-control-regex -- They are what it looks for.
const NOT_IN_TEXT = /[\0-\x06\x0e-\x1a\x1c-\x1f]/;

/** `undefined` if the bytes are not valid in this encoding, or nobody knows the encoding. */
export function textOf(bytes: Uint8Array, encoding = "utf-8"): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const BIG = "vitest-autogold: a bigint";

/** `JSON.parse` would round a 64-bit id, and two ids would then be equal. Such a number becomes a bigint. */
function parseJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text);
  if (!/\d{16}/.test(text)) return parsed;
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `{"${BIG}":"${token}"}` : token,
  );
  return JSON.parse(marked, (_, value: unknown) => {
    const digits = (value as Record<string, string> | null)?.[BIG];
    return digits === undefined ? value : BigInt(digits);
  });
}

/** A form as an object. A name that occurs several times has a list. */
export function fieldsOf(entries: Iterable<[string, unknown]>): Record<string, unknown> {
  return Object.fromEntries(
    Array.from(
      groupBy(entries, ([name]) => name),
      ([name, all]) => [name, all.length === 1 ? all[0][1] : all.map(([, value]) => value)],
    ),
  );
}

const valueOfPart = ({ fileName, type, bytes }: FormPart): unknown =>
  fileName === undefined
    ? (textOf(bytes) ?? bytes)
    : { name: fileName, type, body: parseBody(bytes, type) };

/** What is not valid for its type stays text, or else bytes. */
export function parseBody(bytes: Uint8Array, contentType: string): unknown {
  const type = contentType.split(";")[0].trim().toLowerCase();
  if (BINARY_TYPE.test(type)) return bytes;
  const text = textOf(bytes, /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1]);
  const form = type === "multipart/form-data" ? formPartsOf(bytes, contentType) : undefined;
  if (form) return fieldsOf(form.map((part) => [part.name, valueOfPart(part)]));
  try {
    if (text !== undefined && JSON_TYPE.test(type)) return parseJson(text);
    if (text !== undefined && type === "application/x-www-form-urlencoded")
      return fieldsOf(new URLSearchParams(text));
  } catch {
    // The snapshot then shows what was sent.
  }
  const isText = text !== undefined && (type.startsWith("text/") || !NOT_IN_TEXT.test(text));
  return isText ? text : bytes;
}
