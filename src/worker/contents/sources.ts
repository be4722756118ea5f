// Reads one stream, Blob, Request or Response. contents.ts finds them in a value.
import { ascending } from "../../core/base/collect.js";
import { Unreadable } from "../../core/value/path.js";
import { hasMethod } from "../../core/value/shape.js";
import { isPlatform } from "../../core/value/unread.js";
import { parseBody } from "./body.js";

/** Counts a part against the limits of size, and throws when they are passed. */
export type Count = (part: unknown) => void;

/** By its tag, since it may come from another realm. */
export const isBytes = (value: unknown): value is Uint8Array =>
  Object.prototype.toString.call(value) === "[object Uint8Array]";

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** Gives each item of a stream to `take`. If that throws, the stream is told to stop. */
export async function drain(stream: object, take: (item: unknown) => void): Promise<void> {
  if (!hasMethod(stream, "getReader")) {
    for await (const item of stream as AsyncIterable<unknown>) take(item);
    return;
  }
  // Safari's web streams are not iterable.
  const reader = (stream as ReadableStream<unknown>).getReader();
  try {
    for (let next; !(next = await reader.read()).done;) take(next.value);
  } catch (error) {
    // Not awaited: for a clone's body, that would wait until the original is cancelled too.
    reader.cancel().catch(() => undefined);
    throw error;
  }
  reader.releaseLock();
}

interface FileReader {
  result: ArrayBuffer;
  error: Error;
  onload(): void;
  onerror(): void;
  readAsArrayBuffer(blob: Blob): void;
}

/** A Blob of jsdom's has no method that reads it. */
function readWithFileReader(blob: Blob): Promise<ArrayBuffer> {
  const reader = new (globalThis as unknown as { FileReader: new () => FileReader }).FileReader();
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

export async function readBlob(blob: Blob & { name?: string }): Promise<object> {
  const { name, type } = blob;
  const buffer = await (hasMethod(blob, "arrayBuffer")
    ? blob.arrayBuffer()
    : readWithFileReader(blob));
  const body = parseBody(new Uint8Array(buffer), type);
  return { ...(name !== undefined && { name }), type, body };
}

/** By their names in lower case, and sorted, which happy-dom does not do. */
function headersOf(headers: Headers): Record<string, string | string[]> {
  const entries = Array.from(headers, ([name, value]): [string, string | string[]] => {
    const lowered = name.toLowerCase();
    return [lowered, lowered === "set-cookie" ? (headers.getSetCookie?.() ?? [value]) : value];
  });
  return Object.fromEntries(entries.sort(([a], [b]) => ascending(a, b)));
}

async function bytesOf(clone: Request | Response, count: Count): Promise<Uint8Array> {
  // Firefox shows no stream for a request, and in other libraries a body may be anything.
  if (!hasMethod(clone.body, "getReader")) return new Uint8Array(await clone.arrayBuffer());
  const chunks: Uint8Array[] = [];
  await drain(clone.body as object, (chunk) => {
    count(chunk);
    if (!isBytes(chunk)) throw new TypeError("Its body gives a chunk that is no Uint8Array.");
    chunks.push(new Uint8Array(chunk));
  });
  return joinBytes(chunks);
}

export async function readMessage(message: Request | Response, count: Count): Promise<object> {
  if (message.bodyUsed) {
    throw new Unreadable(
      "has a body that has been read already. Call contents() first: it reads a clone, and leaves the body to you.",
    );
  }
  const headers = headersOf(message.headers);
  const type = message.headers.get("content-type") ?? "";
  const bytes = await bytesOf(message.clone(), count);
  // Hosts differ in whether a message that has no body has an empty one.
  const hasNone = bytes.length === 0 && (!message.body || type === "");
  const body = hasNone ? null : parseBody(bytes, type);
  // A form's boundary is random, and means nothing once the form is parsed.
  if (/^multipart\/form-data/i.test(type) && typeof body === "object" && body && !isBytes(body))
    headers["content-type"] = type.replace(/;\s*boundary=[^;]*/i, "");
  if (isPlatform("Response", message))
    return { status: (message as Response).status, headers, body };
  return { method: (message as Request).method, url: message.url, headers, body };
}
