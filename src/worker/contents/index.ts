// The public `contents`. The code that reads is loaded when it is first called.
import { startStackAt } from "../../platform/stack.js";
import { contentsPart } from "../parts.js";

/** A `Response`, of the platform's or of a library's. */
interface AnyResponse {
  readonly status: number;
  readonly bodyUsed: boolean;
}

/**
 * A copy of the value with all that must be awaited or drained read out, to use as `got`: responses,
 * requests, Blobs, iterators, streams and promises, at any depth of plain objects, arrays, Maps and forms.
 *
 * @example
 * expectFile(await contents(fetch(url)));
 * expect({ words: ["a", "b"] }).equal(await contents({ words: streamWords() }));
 */
export function contents(
  response: AnyResponse | PromiseLike<AnyResponse>,
): Promise<{ status: number; headers: Record<string, string | string[]>; body: unknown }>;
export function contents(value: unknown): Promise<unknown>;
export async function contents(value: unknown): Promise<unknown> {
  // Noted now, so that an error points at the caller.
  const origin = new Error();
  startStackAt(origin, contents);
  try {
    return await contentsPart().contents(value);
  } catch (error) {
    if (error instanceof Error)
      error.stack = String(origin.stack).replace(/^.*/, () => `${error.name}: ${error.message}`);
    throw error;
  }
}
