// Decodes the bytes of a golden or a test file, or names the encoding that cannot be read.

export type Encoding = "UTF-8" | "UTF-16LE" | "UTF-16BE";

/** Text with any byte-order mark still at its start, or the name of what cannot be read. */
export type Decoded =
  | { readonly text: string; readonly encoding: Encoding }
  | { readonly text?: undefined; readonly encoding: string };

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

function markedEncoding(bytes: Uint8Array): Encoding | "UTF-32" {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "UTF-32" : "UTF-16LE";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "UTF-32";
  return a === 0xfe && b === 0xff ? "UTF-16BE" : "UTF-8";
}

/** Decodes a file as its byte-order mark says, or else as UTF-8. A code page is never guessed. */
export function decode(bytes: Uint8Array): Decoded {
  const encoding = markedEncoding(bytes);
  if (encoding === "UTF-32") return { encoding };
  try {
    const decoder =
      encoding === "UTF-8" ? utf8 : new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    return { text: decoder.decode(bytes), encoding };
  } catch {
    if (encoding !== "UTF-8") return { encoding: `damaged ${encoding}` };
    return {
      encoding: lacksMark(bytes) ? UNMARKED : "a legacy code page such as Windows-1252 or Latin-1",
    };
  }
}

export const UNMARKED = "UTF-16 or UTF-32 with no byte-order mark";

/** Source text starts with ASCII, which the wider encodings pad with zeros. */
export function lacksMark(bytes: Uint8Array): boolean {
  return markedEncoding(bytes) === "UTF-8" && bytes.subarray(0, 2).includes(0);
}
