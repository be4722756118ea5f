// Reads one round of one test file: what became of each mismatch that was thrown, and how each test ended.
import type { TestModule } from "vitest/node";
import { groupBy } from "../../core/base/collect.js";
import { errorIdOf, isErrorOf } from "../../protocol/error-marks.js";
import {
  fileRecordIn,
  isStale,
  locationOf,
  placeOf,
  type AssertionRecord,
  type Thrown,
} from "../../protocol/record.js";
import { unhandledErrorsOf } from "../../vitest-adapter/run-again.js";
import { errorsByTask, firstLineOf, type ReportedFailure } from "../plugin/failures.js";
import type { TaskEnd } from "./first-round.js";
import { ofFirstTries, type Policy, type Sighting } from "./sighting.js";

export type Fate =
  /** That very error failed its test or its hook, or nothing at all caught it. */
  | "ended the test"
  /** The test passed, so it relies on the expected value as it is. */
  | "caught"
  | "test failed otherwise"
  /** Nothing caught it, and an earlier test may have forgotten to await it. Its record is dropped. */
  | "may be another test's";

/** Our assertions in one round of a file. A mismatch that its test caught stands as a pass. */
export interface RoundRecords {
  readonly assertions: readonly AssertionRecord[];
  /** The fate of each mismatch that was thrown. */
  readonly fates: ReadonlyMap<AssertionRecord, Fate>;
}

const recordedIn = (module: TestModule): AssertionRecord[] =>
  fileRecordIn(module.meta())?.assertions ?? [];

export const thrownIn = (module: TestModule): Thrown[] =>
  recordedIn(module).flatMap(({ thrown }) => thrown ?? []);

const asPassed = (assertion: AssertionRecord): AssertionRecord =>
  assertion.type === "site"
    ? { ...assertion, difference: undefined, thrown: undefined }
    : { ...assertion, content: undefined, thrown: undefined };

export function recordsOf(module: TestModule): RoundRecords {
  const assertions = ofFirstTries(
    recordedIn(module),
    placeOf,
    (one) => !isStale(one),
    (one) => !one.thrown,
  );
  const fates = new Map<AssertionRecord, Fate>();
  if (!assertions.some(({ thrown }) => thrown)) return { assertions, fates };
  const byTask = errorsByTask(module);
  const unhandled = unhandledErrorsOf(module);
  for (const assertion of assertions) {
    const { thrown, taskId } = assertion;
    if (!thrown) continue;
    const errors = byTask.get(taskId) ?? [];
    // A page cannot tell which of several concurrent tests made an assertion, so it names only the file.
    const own = taskId === module.id ? [...byTask.values()].flat() : errors;
    const isAmong = (some: readonly unknown[]): boolean =>
      some.some((one) => isErrorOf(thrown, one));
    const hasFailed = errors.some((error) => !unhandled.includes(error));
    if (isAmong(own)) fates.set(assertion, "ended the test");
    else if (isAmong(unhandled))
      fates.set(assertion, thrown.unsureOrigin ? "may be another test's" : "ended the test");
    else fates.set(assertion, hasFailed ? "test failed otherwise" : "caught");
  }
  return {
    assertions: assertions
      .filter((one) => fates.get(one) !== "may be another test's")
      .map((one) => (fates.get(one) === "caught" ? asPassed(one) : one)),
    fates,
  };
}

/** Each test finds out for itself: another test may pass by catching the mismatch at the same place. */
export const planningOf = (
  assertion: AssertionRecord,
  policy: Policy<AssertionRecord>,
): NonNullable<Sighting<AssertionRecord>["planning"]> => ({
  policy,
  place: `${assertion.taskId} ${placeOf(assertion)}`,
});

/** One sighting for each place of each test. A second value there is a conflict, which the last step of the update reports. */
export function sightingsOf(
  { assertions, fates }: RoundRecords,
  policy: Policy<AssertionRecord>,
): Sighting<AssertionRecord>[] {
  const telling = assertions.filter((one) => fates.get(one) !== "test failed otherwise");
  const byPlace = groupBy(telling, (one) => planningOf(one, policy).place);
  return Array.from(byPlace.values(), (all) => {
    const record = all.find(({ isAsPlanned }) => isAsPlanned) ?? all.find(isStale) ?? all[0];
    return {
      record,
      taskId: record.taskId,
      position: placeOf(record),
      location: locationOf(record),
      outcome: record.isAsPlanned ? "as planned" : isStale(record) ? "mismatch" : "passed",
      cutsTestShort: fates.get(record) === "ended the test",
      planning: planningOf(record, policy),
    };
  });
}

/** Vitest's own snapshots. In an update, one that differs does not fail its test. */
export function vitestSightingsOf(module: TestModule): Sighting[] {
  return (fileRecordIn(module.meta())?.vitestSnapshots ?? []).map(({ taskId, key, isChanged }) => ({
    record: undefined,
    taskId,
    position: `snapshot ${key}`,
    outcome: isChanged ? "mismatch" : "passed",
  }));
}

export function taskEndsOf(module: TestModule): Map<string, TaskEnd> {
  const thrown = thrownIn(module);
  const isRecorded = (error: ReportedFailure): boolean =>
    errorIdOf(error) !== undefined || thrown.some((one) => isErrorOf(one, error));
  const started = [...module.children.allTests()]
    .filter((test) => /^(?:passed|failed)$/.test(test.result().state))
    .sort((a, b) => (a.diagnostic()?.startTime ?? 0) - (b.diagnostic()?.startTime ?? 0));
  const ranks = new Map(started.map(({ id }, rank) => [id, rank]));
  const ends = new Map<string, TaskEnd>();
  for (const [id, errors] of errorsByTask(module)) {
    const other = errors.find((error) => !isRecorded(error));
    const hasRun = id === module.id || ranks.has(id);
    const state = errors.length > 0 ? "failed" : hasRun ? "passed" : "not run";
    ends.set(id, { state, otherError: other && firstLineOf(other), rank: ranks.get(id) });
  }
  return ends;
}

/**
 * Whether only a round with `tracesOrigins` can tell whose assertions some were: those after a timeout,
 * and goldens whose mismatch was thrown outside any test.
 */
export function needsTracing(module: TestModule): boolean {
  return (
    fileRecordIn(module.meta())?.hasUntracedAssertion === true ||
    recordedIn(module).some(
      ({ thrown }) =>
        thrown?.unsureOrigin === "not traced" &&
        unhandledErrorsOf(module).some((error) => isErrorOf(thrown, error)),
    )
  );
}

const LEFT_BY_UPDATE = "The update's summary, below, says what became of this value.";

/** A thrown mismatch reads as it does in a plain run. In an update's report, it must not advise an update. */
export function replaceUpdateHint(module: TestModule, hint: string): void {
  const thrown = thrownIn(module);
  if (thrown.length === 0) return;
  for (const error of [...errorsByTask(module).values()].flat()) {
    if (!thrown.some((one) => isErrorOf(one, error))) continue;
    error.message &&= error.message.replace(hint, LEFT_BY_UPDATE);
    error.stack &&= error.stack.replace(hint, LEFT_BY_UPDATE);
  }
}
