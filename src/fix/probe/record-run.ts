// Records the runs of ordinary matchers. As in an update, a failure that has an edit and would surely
// fail its test is not thrown, so that one round finds all the stale values of a test.
import { inject, type RunnerTask, type RunnerTestFile } from "vitest";
import { messageOf } from "../../core/base/text.js";
import { packTree } from "../../core/value/placeholders/some.js";
import {
  framesOf,
  isBuiltIn,
  isDependency,
  type CallSite,
  type Frame,
} from "../../platform/stack.js";
import { changedParts } from "../../protocol/changed-parts.js";
import { ERROR_ID } from "../../protocol/error-id.js";
import { localTimesOf } from "../../protocol/local-times.js";
import type { RowOfTask } from "../../syntax/find-literal.js";
import { markError, type AssertionState } from "../../vitest-adapter/chai-matchers.js";
import {
  currentAttempt,
  currentFile,
  isRunning,
  projectRoot,
  runContext,
  turnOf,
  whyUntrusted,
  willRetry,
  type Attempt,
} from "../../worker/attempt.js";
import { isUncatchable } from "../../worker/uncatchable.js";
import { FIX_CHANNEL, type FixContext, type MatcherRecord } from "../protocol.js";
import type { Passes } from "./difference.js";
import type { MatcherRow } from "./matchers.js";
import { NoEdit } from "./plain-tree.js";
import { doubtAbout, ensurePortable, staleArguments } from "./stale-arguments.js";

/** One call of a matcher. */
export interface MatcherCall {
  readonly name: string;
  readonly row: MatcherRow;
  readonly args: unknown[];
  readonly state: AssertionState;
  /** Where the matcher was taken from its assertion. */
  readonly site: CallSite;
  /** The function that was called in place of the matcher. */
  readonly entry: (...args: never[]) => unknown;
  readonly passes: Passes;
}

/** Where a call was made, and by which test. */
interface Origin {
  readonly file: RunnerTestFile;
  readonly attempt: Attempt | undefined;
  readonly frame: Frame;
  /** The same text for each run of this call in this test. */
  readonly key: string;
}

interface FileState {
  readonly context: FixContext;
  readonly records: MatcherRecord[];
  /** The keys of the calls that have passed. A loop needs only one record. */
  readonly passed: Set<string>;
  /** The difference of each call that has failed and let its test run on, by its key. */
  readonly notThrown: Map<string, string>;
}

const states = new WeakMap<RunnerTestFile, FileState>();

function stateOfFile(file: RunnerTestFile): FileState {
  let state = states.get(file);
  if (!state) {
    const context = inject(FIX_CHANNEL as never) as FixContext;
    state = { context, records: [], passed: new Set(), notThrown: new Map() };
    states.set(file, state);
    Reflect.set(file.meta, FIX_CHANNEL, state.records);
  }
  return state;
}

function originOf({ site }: MatcherCall): Origin | undefined {
  const attempt = currentAttempt();
  const file = attempt?.test.file ?? currentFile();
  const frame = framesOf(site).find((one) => !isBuiltIn(one) && !isDependency(one.script));
  if (!file || !frame) return undefined;
  const key = [attempt?.test.id, attempt?.failedTries, frame.script, frame.line, frame.column].join(
    " ",
  );
  return { file, attempt, frame, key };
}

/** Where this task, and each suite around it, stands among those that one call made, as `test.each` does. */
function rowsOf(task: RunnerTask | undefined): RowOfTask[] {
  if (!task) return [];
  const { location, suite, file } = task;
  if (!location) return rowsOf(suite);
  const siblings = (suite ?? file).tasks.filter(
    (other) => other.location?.line === location.line && other.location.column === location.column,
  );
  const outer = rowsOf(suite);
  const [index, count] = [siblings.indexOf(task), siblings.length];
  return [...outer, { line: location.line, depth: outer.length, index, count }];
}

/** @returns False if the call has no place in a source file, and so gets no record. */
function addRecord(call: MatcherCall, origin: Origin, details?: Partial<MatcherRecord>): boolean {
  const { file, attempt, frame } = origin;
  const position = frame.position();
  if (!position) return false;
  stateOfFile(file).records.push({
    ...position,
    ...turnOf(attempt),
    matcher: call.name,
    rows: rowsOf(attempt?.test),
    taskId: attempt && isRunning(attempt) ? attempt.test.id : file.id,
    ...details,
  });
  return true;
}

export function recordPass(call: MatcherCall): void {
  const origin = originOf(call);
  if (!origin) return;
  const { passed } = stateOfFile(origin.file);
  if (!passed.has(origin.key)) addRecord(call, origin);
  passed.add(origin.key);
}

const NEGATED = "An assertion with .not has no single right value.";

/** The edit that a failed call needs, or the reason why it gets none. */
function diagnose(call: MatcherCall, { file, attempt }: Origin): Partial<MatcherRecord> {
  const { row, state, args, passes } = call;
  if (state.isNegated) return { whyLeft: NEGATED };
  if (attempt?.wasAbandoned) return { whyLeft: "Its test had timed out." };
  const whyLeft = whyUntrusted(file);
  if (whyLeft) return { whyLeft };
  try {
    const difference = staleArguments(row, state.subject, args, passes);
    ensurePortable(difference, projectRoot({ context: runContext(), file }));
    const doubt = doubtAbout(difference);
    if (doubt && !stateOfFile(file).context.offersDoubtful) {
      return {
        whyLeft: `The edit ${doubt}, which is more likely a bug than a stale value. To be asked about it, run autogold fix at a terminal, without --yes.`,
      };
    }
    return {
      difference: packTree(difference),
      changes: changedParts(row.isArgumentList ? difference : difference.items[0]),
      localTimes: localTimesOf(difference),
      expectedAt: row.expectedAt,
      isArgumentList: row.isArgumentList,
      doubt,
    };
  } catch (error) {
    const reason = messageOf(error);
    return { whyLeft: error instanceof NoEdit ? reason : `The value cannot be read: ${reason}` };
  }
}

/** @param error What the matcher threw, or for a soft assertion, what it added to its test's errors. */
export function recordFailure(call: MatcherCall, error: unknown): "runs on" | "fails" {
  const origin = originOf(call);
  // A test that is meant to fail relies on its wrong values.
  if (!origin || origin.attempt?.test.fails) return "fails";
  const { file, attempt, key } = origin;
  const { records, notThrown } = stateOfFile(file);
  const found = diagnose(call, origin);
  const { difference, doubt } = found;
  const isSoft = call.state.softTest !== undefined;
  // A doubtful assertion may guard the code after it. A call that wants a second value has no edit.
  const runsOn =
    difference !== undefined &&
    !doubt &&
    !isSoft &&
    (notThrown.get(key) ?? difference) === difference &&
    !(attempt && (willRetry(attempt) || attempt.failedTries > 0)) &&
    isUncatchable(call.entry, file, attempt?.test);
  if (runsOn && (notThrown.has(key) || addRecord(call, origin, found))) {
    notThrown.set(key, difference);
    return "runs on";
  }
  const errorId = `${file.id} ${records.length}`;
  markError(Object(error) as object, ERROR_ID, errorId, isSoft);
  addRecord(call, origin, { ...found, isSoft, errorId });
  return "fails";
}
