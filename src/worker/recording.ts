// Records what an update should store. A mismatch that is sure to fail its test is swallowed, so
// that the test runs on. Any other is thrown, as in a plain run, since the test may pass by catching
// it; the main process then stores it only if it did end the test.
import { isPlainlyUncaught, wouldFailTest } from "./catching/uncaught.js";
import { browserHost } from "../platform/browser-host.js";
import { framesOf, noteCaller, type Frame } from "../platform/stack.js";
import type { AssertionRecord } from "../protocol/record.js";
import { recordOf, runnerScript, willRetry } from "./attempt.js";
import type { UserCall } from "./failure.js";
import type { Scope } from "./scope.js";

/** For each attempt, or file outside any: the last mismatch that was thrown at each place. */
const thrownBy = new WeakMap<object, Map<string, AssertionRecord>>();

const placeOf = (assertion: AssertionRecord): string =>
  assertion.type === "site"
    ? `${assertion.file}:${assertion.line}:${assertion.column}`
    : assertion.file;

/** Records a visit in place of one that was thrown at the same place. */
export function recordAssertion(scope: Scope, assertion: AssertionRecord): void {
  const { attempt, file } = scope;
  const owner = attempt ?? file;
  if (!owner || !file) return;
  const thrown = thrownBy.get(owner) ?? new Map<string, AssertionRecord>();
  for (const other of thrown.values()) if (other.thrown) other.thrown.isLastTry = false;
  const earlier = thrown.size > 0 ? thrown.get(placeOf(assertion)) : undefined;
  const assertions = (recordOf(file).assertions ??= []);
  if (earlier) {
    for (const list of [assertions, attempt?.assertions ?? []]) {
      if (list.includes(earlier)) list.splice(list.lastIndexOf(earlier), 1);
    }
    thrown.delete(placeOf(assertion));
  }
  if (assertion.thrown) {
    assertion.thrown.isLastTry = earlier !== undefined;
    thrownBy.set(owner, thrown.set(placeOf(assertion), assertion));
  }
  assertions.push(assertion);
  attempt?.assertions.push(assertion);
}

export interface Mismatch {
  readonly assertion: AssertionRecord;
  /** Nothing is stored yet, so another try of the test could not pass either. */
  readonly isNew: boolean;
  readonly call: UserCall;
  error(): Error;
}

/** Most assertions lie in a test's body, and a longer stack costs more. */
const [FEW_FRAMES, MAX_FRAMES] = [2, 50];

/** A page has no sources to read, so it asks the main process. */
function isUncaught({ entry }: UserCall, { file }: Scope): boolean {
  const [runner, frames] = [
    runnerScript(),
    (depth: number): Frame[] => framesOf(noteCaller(entry, depth)),
  ];
  if (browserHost)
    return browserHost.ask("wouldFailTest", frames(MAX_FRAMES), runner ?? null) === true;
  return (
    isPlainlyUncaught(frames(FEW_FRAMES), runner) ||
    wouldFailTest(frames(MAX_FRAMES), runner, file?.filepath ?? "")
  );
}

/** @throws The mismatch, unless throwing it would surely fail the test. */
export function recordMismatch(scope: Scope, mismatch: Mismatch): void {
  const { assertion, isNew, call } = mismatch;
  const mayPassLater = !isNew && scope.attempt !== undefined && willRetry(scope.attempt);
  if (!mayPassLater && (call.isSoft || isUncaught(call, scope)))
    return recordAssertion(scope, assertion);
  const error = mismatch.error();
  // Its last line is the hint, which the main process may replace.
  const report = error.message.slice(0, error.message.lastIndexOf("\n"));
  recordAssertion(scope, { ...assertion, thrown: { report, isLastTry: false } });
  throw error;
}
