// `thrown()`, which turns an error into a value to check.
import { shorten } from "../core/base/text.js";
import { layout } from "../core/format/layout.js";
import { capture } from "../core/value/capture.js";
import { hasMethod } from "../core/value/shape.js";
import { startStackAt } from "../platform/stack.js";
import { AssertionError } from "./failure.js";

function nothingThrown(result: unknown, how: string): Error {
  let shown = "a value that cannot be printed";
  try {
    shown = shorten(layout(capture(result)).replace(/\n\s*/g, " "), 200);
  } catch {
    // That nothing was thrown matters more.
  }
  return new AssertionError(`Nothing was thrown: ${how} ${shown}`);
}

/**
 * What a function throws, or what a promise rejects with, to use as `got`. It fails if there is
 * no such thing, under `--update` too.
 *
 * @example
 * expect(new RangeError("No page 0")).equal(thrown(() => turnTo(0)));
 * expectFile(await thrown(fetchUser(-1)));
 */
export function thrown(action: () => never): unknown;
export function thrown(
  action: PromiseLike<unknown> | (() => PromiseLike<unknown>),
): Promise<unknown>;
export function thrown(action: unknown): unknown;
export function thrown(action: unknown): unknown {
  let result = action;
  if (typeof action === "function") {
    try {
      result = (action as () => unknown)();
    } catch (error) {
      return error;
    }
  } else if (!hasMethod(action, "then")) {
    throw new TypeError(
      `thrown() takes a function to call, or a promise, but got ${typeof action}. For instance: thrown(() => parse("")).`,
    );
  }
  if (!hasMethod(result, "then")) {
    const error = nothingThrown(result, "the function returned");
    startStackAt(error, thrown);
    throw error;
  }
  // Made now, so that its stack shows the caller.
  const origin = new Error();
  startStackAt(origin, thrown);
  return Promise.resolve(result).then(
    (value) => {
      const error = nothingThrown(value, "the promise resolved with");
      error.stack = String(origin.stack).replace(/^.*/, () => `${error.name}: ${error.message}`);
      throw error;
    },
    (error: unknown) => error,
  );
}
