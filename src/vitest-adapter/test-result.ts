// The parts of a test's result that Vitest has no public way to change or to read.
import type { RunnerTestCase } from "vitest";

/** Fails a test and lets it run on, as Vitest's soft assertions do. */
export function failAtEnd(
  { result }: RunnerTestCase,
  error: { name: string; message: string },
): void {
  if (!result) return;
  result.state = "fail";
  (result.errors ??= []).push(error);
}

/**
 * Attaches a file to a test that has failed. Vitest's `annotate` refuses a test whose state is no longer
 * "run", and it checks that at once, so the state is put back before anything else can see it.
 *
 * @param attachment Its body is in base64. Vitest 3.2 takes bytes too, but damages the last ones.
 */
export function attachToFailedTest(
  { result, context }: RunnerTestCase,
  message: string,
  attachment: { body: string; contentType: string },
): Promise<unknown> {
  if (!result) return Promise.resolve();
  const { state } = result;
  result.state = "run";
  try {
    return context.annotate(message, attachment);
  } finally {
    result.state = state;
  }
}

/** Whether an error that has reached the main process is the failure of a matcher from `expect.extend`. */
export const isOfCustomMatcher = (error: object): boolean =>
  String(Reflect.get(error, "constructor")).includes("JestExtendError");
