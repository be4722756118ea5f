// Records what an update should store. A mismatch that is sure to fail its test is swallowed, so
// that the test runs on. Any other is thrown, as in a plain run, since the test may pass by catching
// it; the main process then stores it only if it did end the test.
import { isPlainlyUncaught, wouldFailTest } from "../catching/uncaught.js";
import { page } from "../host/page.js";
import { framesOf, noteCaller, type Frame } from "../host/stack.js";
import type { Visit } from "../record/record.js";
import { recordOf, runnerScript, willRetry } from "./attempt.js";
import type { UserCall } from "./failure.js";
import type { Scope } from "./scope.js";

/** For each attempt, or file outside any: the last mismatch that was thrown at each place. */
const thrownBy = new WeakMap<object, Map<string, Visit>>();

const placeOf = (visit: Visit): string =>
  visit.type === "site" ? `${visit.file}:${visit.line}:${visit.column}` : visit.file;

/** Records a visit in place of one that was thrown at the same place. */
export function recordVisit(scope: Scope, visit: Visit): void {
  const { attempt, file } = scope;
  const owner = attempt ?? file;
  if (!owner || !file) return;
  const thrown = thrownBy.get(owner) ?? new Map<string, Visit>();
  for (const other of thrown.values()) if (other.thrown) other.thrown.isLastTry = false;
  const earlier = thrown.size > 0 ? thrown.get(placeOf(visit)) : undefined;
  const visits = (recordOf(file).visits ??= []);
  if (earlier) {
    for (const list of [visits, attempt?.visits ?? []]) {
      if (list.includes(earlier)) list.splice(list.lastIndexOf(earlier), 1);
    }
    thrown.delete(placeOf(visit));
  }
  if (visit.thrown) {
    visit.thrown.isLastTry = earlier !== undefined;
    thrownBy.set(owner, thrown.set(placeOf(visit), visit));
  }
  visits.push(visit);
  attempt?.visits.push(visit);
}

export interface Mismatch {
  readonly visit: Visit;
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
  if (page) return page.ask("wouldFailTest", frames(MAX_FRAMES), runner ?? null) === true;
  return (
    isPlainlyUncaught(frames(FEW_FRAMES), runner) ||
    wouldFailTest(frames(MAX_FRAMES), runner, file?.filepath ?? "")
  );
}

/** @throws The mismatch, unless throwing it would surely fail the test. */
export function recordMismatch(scope: Scope, mismatch: Mismatch): void {
  const { visit, isNew, call } = mismatch;
  const mayPassLater = !isNew && scope.attempt !== undefined && willRetry(scope.attempt);
  if (!mayPassLater && (call.isSoft || isUncaught(call, scope))) return recordVisit(scope, visit);
  const error = mismatch.error();
  // Its last line is the hint, which the main process may replace.
  const report = error.message.slice(0, error.message.lastIndexOf("\n"));
  recordVisit(scope, { ...visit, thrown: { report, isLastTry: false } });
  throw error;
}
