// Records the runs of ordinary matchers. As in an update, a failure that has an edit and would surely
// fail its test is not thrown, so that one round finds all the stale values of a test.
import { inject, type RunnerTestFile } from "vitest";
import { messageOf } from "../../core/base/text.js";
import { packTree } from "../../core/value/placeholders/some.js";
import { list } from "../../core/value/tree.js";
import {
  framesOf,
  isBuiltIn,
  isDependency,
  type CallSite,
  type Frame,
} from "../../platform/stack.js";
import { changedParts } from "../../protocol/changed-parts.js";
import { ERROR_ID } from "../../protocol/error-marks.js";
import { localTimesOf } from "../../protocol/local-times.js";
import { markError } from "../../vitest-adapter/chai-matchers.js";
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
import { addClaim, claimOfPass, type Claim } from "./mock-calls.js";
import { leave, NoEdit } from "./plain-tree.js";
import {
  ensurePortable,
  expectationOf,
  staleArguments,
  type Given,
  type ArgumentEdit,
} from "./stale-arguments.js";
import { rowsOf } from "./task-rows.js";

/** One call of a matcher. */
export interface MatcherCall extends Given {
  readonly name: string;
  readonly site: CallSite;
  /** The function that was called in place of the matcher. */
  readonly entry: (...args: never[]) => unknown;
}

/** The runs that one try of a test has made of one matcher's call, by way of the same helpers. */
interface Runs {
  count: number;
  /** The `laps` of the record that all the passes share. */
  readonly passed: number[];
  /** How many have failed and let the test run on. */
  notThrown: number;
}

/** What is known of one try of a test, or of a file's code outside any test. */
interface Progress {
  readonly runs: Map<string, Runs>;
  readonly claims: Claim[];
}

/** Where a call was made, and by which test. */
interface Origin {
  readonly file: RunnerTestFile;
  readonly attempt: Attempt | undefined;
  /** The matcher's call, then the calls in the user's code that led to it. */
  readonly frames: readonly Frame[];
  readonly runs: Runs;
  readonly lap: number;
  readonly claims: Claim[];
}

/** No table in a source file has more rows than this, so later passes of a loop are not told apart. */
const MAX_LAPS = 2000;

/** A loop that goes on failing may be one that only an error ends. */
const MAX_NOT_THROWN = 100;

const progress = new WeakMap<Attempt | RunnerTestFile, Progress>();

const recordsOf = (file: RunnerTestFile): MatcherRecord[] =>
  ((file.meta as Record<string, MatcherRecord[] | undefined>)[FIX_CHANNEL] ??= []);

function originOf({ site }: MatcherCall): Origin | undefined {
  const attempt = currentAttempt();
  const file = attempt?.test.file ?? currentFile();
  const { cacheDir } = inject(FIX_CHANNEL as never) as FixContext;
  const frames = framesOf(site).filter(
    (one) => !isBuiltIn(one) && !isDependency(one.script) && !one.script.startsWith(cacheDir),
  );
  if (!file || frames.length === 0) return undefined;
  const known: Progress = progress.get(attempt ?? file) ?? { runs: new Map(), claims: [] };
  progress.set(attempt ?? file, known);
  const key = frames.map(({ script, line, column }) => `${script}:${line}:${column}`).join();
  const runs = known.runs.get(key) ?? { count: 0, passed: [], notThrown: 0 };
  known.runs.set(key, runs);
  return { file, attempt, frames, runs, lap: runs.count++, claims: known.claims };
}

/** @returns `undefined` if the call has no place in a source file, and so gets no record. */
function addRecord(
  call: MatcherCall,
  { file, attempt, frames, lap }: Origin,
  details: Partial<MatcherRecord>,
): MatcherRecord | undefined {
  const [position, ...callers] = frames.map((frame) => frame.position());
  if (!position) return undefined;
  const record = {
    ...position,
    ...turnOf(attempt),
    matcher: call.name,
    callers: callers.filter((caller) => caller !== undefined),
    rows: rowsOf(attempt?.test),
    laps: [lap],
    taskId: attempt && isRunning(attempt) ? attempt.test.id : file.id,
    ...details,
  };
  recordsOf(file).push(record);
  return record;
}

export function recordPass(call: MatcherCall): void {
  const origin = originOf(call);
  if (!origin) return;
  const { passed } = origin.runs;
  if (passed.length === MAX_LAPS) return;
  if (passed.push(origin.lap) === 1) addRecord(call, origin, { laps: passed });
  if (call.row.call && !call.state.isNegated)
    addClaim(origin.claims, claimOfPass(expectationOf(call)));
}

/** @throws NoEdit if the failed call gets no edit. */
function diagnose(call: MatcherCall, { file, attempt, frames, claims }: Origin): ArgumentEdit {
  if (call.state.isNegated) leave("An assertion with .not has no single right value.");
  if (attempt?.wasAbandoned) leave("Its test had timed out.");
  if (call.row.owner?.startsWith("node:") && frames[0].script !== file.filepath)
    leave(
      "Node's assert is edited only in a test file. Elsewhere it may guard the code under test.",
    );
  const untrusted = whyUntrusted(file);
  if (untrusted) leave(untrusted);
  const stale = staleArguments(call, claims);
  ensurePortable(stale.difference, projectRoot({ context: runContext(), file }));
  return stale;
}

/** What a failure's record says of its edit, or of the reason why it gets none. */
function detailsOf(call: MatcherCall, origin: Origin): [Partial<MatcherRecord>, Claim?] {
  try {
    const { parts, difference, claim, ...others } = diagnose(call, origin);
    const details = {
      ...others,
      difference: packTree(list(parts)),
      changes: changedParts(difference),
      localTimes: localTimesOf(difference),
    };
    return [details, claim];
  } catch (error) {
    const reason = messageOf(error);
    return [{ whyLeft: error instanceof NoEdit ? reason : `The value cannot be read: ${reason}` }];
  }
}

/** @param error What the matcher threw, or for a soft assertion, what it added to its test's errors. */
export function recordFailure(
  call: MatcherCall,
  error: unknown,
  isSoft: boolean,
): "runs on" | "fails" {
  const origin = originOf(call);
  // A test that is meant to fail relies on its wrong values.
  if (!origin || origin.attempt?.test.fails) return "fails";
  const { file, attempt, runs, claims } = origin;
  const [details, claim] = detailsOf(call, origin);
  // A doubtful assertion may guard the code after it.
  const mayRunOn =
    details.difference !== undefined &&
    !details.doubt &&
    !isSoft &&
    runs.notThrown++ < MAX_NOT_THROWN &&
    !(attempt && (willRetry(attempt) || attempt.failedTries > 0)) &&
    isUncatchable(call.entry, file, attempt?.test);
  const errorId = `${file.id} ${recordsOf(file).length}`;
  const record = addRecord(call, origin, mayRunOn ? details : { ...details, isSoft, errorId });
  if (record && claim && (mayRunOn || isSoft))
    addClaim(claims, { ...claim, setDoubt: (doubt) => Object.assign(record, { doubt }) });
  if (record && mayRunOn) return "runs on";
  markError(Object(error) as object, ERROR_ID, errorId, isSoft);
  return "fails";
}
