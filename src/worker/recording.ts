// Records what an update should store. A mismatch that provably fails its test is not thrown, so that
// the test runs on. Any other is thrown, as in a plain run, since the test may pass by catching it.
// If that error ends the test, the main process plans its value, and runs the file again.
import { ERROR_ID } from "../protocol/error-marks.js";
import { placeOf, storedFormOf, type AssertionRecord } from "../protocol/record.js";
import {
  unsureOriginOf,
  failureEffects,
  recordOf,
  turnOf,
  willRetry,
  type Attempt,
} from "./attempt.js";
import type { UserCall } from "./failure.js";
import type { Scope } from "./scope.js";
import { mismatchPart } from "./parts.js";

/** For each attempt, or file outside any: the last mismatch that was thrown at each place. */
const thrownBy = new WeakMap<object, Map<string, AssertionRecord>>();

/** Adds a record. It replaces a mismatch that was thrown at the same place, as by an earlier try of `waitFor`. */
export function recordAssertion({ attempt, file }: Scope, made: AssertionRecord): void {
  if (!file) return;
  const assertion = { ...made, ...turnOf(attempt) };
  const lists = [(recordOf(file).assertions ??= []), attempt?.assertions ?? []];
  const thrown = thrownBy.get(attempt ?? file);
  const earlier = thrown?.get(placeOf(assertion));
  for (const list of lists) {
    if (earlier && list.includes(earlier)) list.splice(list.lastIndexOf(earlier), 1);
    list.push(assertion);
  }
  thrown?.delete(placeOf(assertion));
  if (assertion.thrown)
    thrownBy.set(attempt ?? file, new Map(thrown).set(placeOf(assertion), assertion));
}

export interface Mismatch {
  readonly assertion: AssertionRecord;
  /** Nothing is stored yet, so every try of the test that comes here fails. */
  readonly isNew: boolean;
  /** The golden takes its name from the running test. */
  readonly isNamedByTest?: boolean;
  readonly call: UserCall;
  error(): Error;
  /** Whether `got` would pass if this were stored. Under a tolerance, it need not be the same. */
  passesAgainst(planned: string): boolean;
}

/** Whether another try may pass where this one mismatches. Below a stale value, no try has passed yet. */
function isOneOfSeveralTries(attempt: Attempt): boolean {
  return attempt.failedTries > 0 || (willRetry(attempt) && !attempt.isBelowStaleValue);
}

function provablyFailsTest({ attempt, file }: Scope, mismatch: Mismatch): boolean {
  const { assertion, isNew, call } = mismatch;
  if (!file || (attempt && !isNew && isOneOfSeveralTries(attempt))) return false;
  // The test has caught a mismatch here before. Only a round can show that it passes with the new value.
  if (thrownBy.get(attempt ?? file)?.has(placeOf(assertion))) return false;
  // A soft assertion fails its test directly, with no error that anything could catch.
  return call.isSoft || mismatchPart().isUncatchable(call.entry, file, attempt?.test);
}

/** @throws The mismatch, unless its value is already planned, or throwing it would surely fail the test. */
export function recordMismatch(scope: Scope, mismatch: Mismatch): void {
  const { assertion } = mismatch;
  const planned = scope.context.planned?.[assertion.taskId]?.[placeOf(assertion)];
  const isAsPlanned =
    typeof planned === "string" &&
    (planned === storedFormOf(assertion) || mismatch.passesAgainst(planned));
  if (isAsPlanned && scope.attempt && !mismatch.isNew) scope.attempt.isBelowStaleValue = true;
  if (isAsPlanned) return recordAssertion(scope, { ...assertion, isAsPlanned });
  if (provablyFailsTest(scope, mismatch)) return recordAssertion(scope, assertion);
  const error = mismatch.error();
  // Each try of a wait has the same id, since the wait may end with the error of an earlier one.
  const id = `${assertion.taskId} ${placeOf(assertion)}`;
  Object.defineProperty(error, ERROR_ID, { value: id });
  if (planned !== null) failureEffects().onThrow();
  const thrown = {
    id,
    // The last line is the hint, which the main process may replace.
    report: error.message.slice(0, error.message.lastIndexOf("\n") + 1),
    unsureOrigin: mismatch.isNamedByTest
      ? scope.attempt && unsureOriginOf(scope.attempt)
      : undefined,
    isFinal: planned === null,
  };
  recordAssertion(scope, { ...assertion, thrown });
  throw error;
}
