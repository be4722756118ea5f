// Splits a body of the type multipart/form-data into its parts. `Response.formData` would not do:
// from Node 24 on, it fails on any file once jsdom has replaced the global `File`.

export interface FormPart {
  readonly name: string;
  /** Only a file has one. */
  readonly fileName?: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** The value of a header's parameter, in quotes or not. A form escapes quotes and line breaks as a URL does. */
function parameterOf(header: string, name: string): string | undefined {
  for (const [, key, inQuotes, bare] of header.matchAll(/;\s*([\w*-]+)=(?:"([^"]*)"|([^;\s]*))/g))
    if (key.toLowerCase() === name) return (inQuotes ?? bare).replace(/%(?:22|0D|0A)/gi, decodeURI);
  return undefined;
}

/** @param text The same bytes, with one character for each. */
function partOf(bytes: Uint8Array, text: string): FormPart | undefined {
  const end = text.indexOf("\r\n\r\n");
  const headers = new TextDecoder().decode(bytes.subarray(0, Math.max(0, end)));
  const disposition = /^content-disposition:\s*form-data(.*)/im.exec(headers)?.[1] ?? "";
  const name = parameterOf(disposition, "name");
  if (name === undefined) return undefined;
  return {
    name,
    fileName: parameterOf(disposition, "filename") ?? parameterOf(disposition, "filename*"),
    type: /^content-type:(.*)/im.exec(headers)?.[1].trim().toLowerCase() ?? "text/plain",
    bytes: bytes.slice(end + "\r\n\r\n".length),
  };
}

/** `undefined` if the body is no such form, or is cut short. */
export function formPartsOf(bytes: Uint8Array, contentType: string): FormPart[] | undefined {
  const boundary = parameterOf(contentType, "boundary");
  if (!boundary) return undefined;
  const delimiter = `\r\n--${boundary}`;
  // The first delimiter has no line break before it.
  const [before, ...pieces] = `\r\n${new TextDecoder("latin1").decode(bytes)}`.split(delimiter);
  if (before.trim() !== "" || pieces.pop()?.trimEnd() !== "--") return undefined;
  let end = before.length - "\r\n".length;
  const parts = pieces.map((piece) => {
    end += delimiter.length + piece.length;
    return partOf(bytes.subarray(end - piece.length, end), piece);
  });
  return parts.every((part) => part !== undefined) ? parts : undefined;
}
