// A setup file for the migration's first runs. It records each of Vitest's snapshot assertions: its place, its
// value as we would store it, and the golden that it would get. It changes no test's result.
import { afterAll, chai, expect, type RunnerTestFile, type TestContext } from "vitest";
import {
  currentAttempt,
  enterFile,
  runContext,
  runner,
  type Attempt,
} from "../../worker/attempt.js";
import { resolveOptions } from "../../worker/configure.js";
import { goldenStem, refuseOutOfBounds } from "../../worker/golden-path.js";
import type { GoldenSettings } from "../../worker/options.js";
import { namesOf, rootOf, type Scope } from "../../worker/scope.js";
import { messageOf } from "../../core/base/text.js";
import { isObject } from "../../core/value/shape.js";
import { resolvePath } from "../../platform/paths.js";
import { sharedState } from "../../platform/shared-state.js";
import {
  framesOf,
  isBuiltIn,
  isDependency,
  noteCaller,
  type Position,
} from "../../platform/stack.js";
import { MIGRATION } from "../../protocol/record.js";
import {
  snapFileOf,
  snapshotFormatOf,
  watchMatchers,
  watchSnapshots,
  wrapMethod,
  type MatchRequest,
  type MatchVerdict,
} from "../../vitest-adapter/old-snapshots.js";
import { MATCHERS } from "../matchers.js";
import { REASONS } from "../reasons.js";
import { captureValue, type PrintedValue } from "./capture-value.js";
import type { GoldenTarget, SnapshotCall } from "./snapshot-call.js";
import { newFirstSerializer, noteSerializerCall, watchPrinting } from "./printing-watch.js";

/** A matcher that has been taken from an assertion, and has not compared yet. */
interface PendingMatcher {
  readonly assertion: object;
  readonly position: Position | undefined;
  readonly attempt: Attempt | undefined;
}

function userPosition(callee: (...args: never[]) => unknown): Position | undefined {
  const frames = framesOf(noteCaller(callee, 30)).filter((frame) => !isBuiltIn(frame));
  return frames.find(({ script }) => !isDependency(script))?.position();
}

/** Patches what a worker without isolation keeps from one test file to the next, so it runs once. */
function install(): PendingMatcher[] {
  const pending: PendingMatcher[] = [];
  watchMatchers(chai.Assertion.prototype, MATCHERS.keys(), (assertion, callee) => {
    pending.push({ assertion, position: userPosition(callee), attempt: currentAttempt() });
  });
  // A test's own `expect` is a copy of Chai's.
  for (const owner of [expect, chai.expect]) {
    wrapMethod(
      owner,
      "addSnapshotSerializer",
      (original) =>
        function add(plugin) {
          const position = userPosition(add);
          original.call(owner, plugin);
          original.call(owner, newFirstSerializer());
          if (isObject(plugin)) noteSerializerCall(plugin, position);
        },
    );
  }
  return pending;
}

const pending = sharedState("probe", install);

const subjectOf = ({ assertion }: PendingMatcher): unknown => chai.util.flag(assertion, "object");

/** Finds the matcher behind a snapshot. Async ones finish out of order, so look for its value; otherwise take the latest. */
function takePending(received: unknown): PendingMatcher | undefined {
  const at = pending.findLastIndex((one) => Object.is(subjectOf(one), received));
  return pending.splice(at, 1).at(0);
}

/** For each golden, the try of the test that may go on to use more goldens after it. */
const attemptsByGolden = new Map<GoldenTarget, Attempt>();

/** The value and the golden of a call whose matcher and test are known. */
function details(
  call: PendingMatcher,
  attempt: Attempt,
  request: MatchRequest,
  printing: Omit<PrintedValue, "got" | "printed">,
): Partial<SnapshotCall> {
  const { test, retries, repeats } = attempt;
  const scope: Scope = { file: test.file, attempt, context: runContext(), update: "none" };
  const { rules, settings } = resolveOptions([], "expectFile");
  const { testName, received, rawSnapshot } = request;
  const prefix = `${namesOf(test).slice(1).join(" > ")} > `;
  const name = testName.startsWith(prefix) ? testName.slice(prefix.length) : undefined;
  const root = rootOf(scope);
  const stem = (more: GoldenSettings): string =>
    resolvePath(root, goldenStem(scope, test.file, { ...settings, ...more }));
  const golden = {
    stem: stem({}),
    namedStem: name && stem({ name }),
    ext: settings.ext,
    before: attempt.goldens,
  };
  attemptsByGolden.set(golden, attempt);
  const subject = subjectOf(call);
  // For a function, Vitest has received what it threw. For an object, it may have received a copy.
  const got = typeof subject === "object" ? subject : received;
  const isText = rawSnapshot !== undefined && typeof received === "string";
  if (rawSnapshot) refuseOutOfBounds(rawSnapshot.file, scope, test.file);
  return {
    attempt: `${test.id} ${retries} ${repeats}`,
    testLine: test.location?.line,
    isString: typeof received === "string",
    golden,
    root,
    ...(!isText && captureValue({ ...printing, got, printed: received }, rules, root)),
  };
}

function observe(file: RunnerTestFile): void {
  const [snapFile, format] = [snapFileOf(expect), snapshotFormatOf(expect)];
  const calls: SnapshotCall[] = [];
  (file.meta as Record<string, SnapshotCall[]>)[MIGRATION] = calls;
  function onMatch(request: MatchRequest, compare: () => MatchVerdict): MatchVerdict {
    const [verdict, activity] = watchPrinting(compare);
    const matcher = takePending(request.received);
    const attempt = matcher?.attempt;
    const call = {
      position: matcher ? matcher.position : userPosition(onMatch),
      key: verdict.key,
      snapFile,
      ownFile: request.rawSnapshot?.file,
      isTrusted: verdict.pass && attempt?.test.fails !== true,
    };
    try {
      const more = attempt && details(matcher, attempt, request, { ...activity, format });
      calls.push({ ...call, ...(more ?? { refusal: REASONS.testless }) });
    } catch (error) {
      calls.push({ ...call, refusal: REASONS.unstorable(messageOf(error)) });
    }
    return verdict;
  }
  function onOtherKind(key: string): void {
    calls.push({ position: userPosition(onOtherKind), key, snapFile, isTrusted: false });
  }
  watchSnapshots(expect, { onMatch, onOtherKind });
}

enterFile();
expect.addSnapshotSerializer(newFirstSerializer());

// A bare hook, since one made by `beforeEach()` would set up automatic fixtures early.
runner.getCurrentSuite().on("beforeEach", ({ task: { file } }: TestContext) => {
  if (MIGRATION in file.meta) return;
  pending.length = 0;
  observe(file);
});

afterAll(() => {
  for (const [golden, attempt] of attemptsByGolden)
    golden.isFollowed = attempt.goldens > golden.before;
});
