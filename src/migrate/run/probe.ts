// A setup file that notes each of Vitest's snapshot assertions. It changes no verdict.
import { afterAll, chai, expect, type RunnerTestFile, type TestContext } from "vitest";
import {
  currentAttempt,
  enterFile,
  runContext,
  runner,
  type Attempt,
} from "../../worker/attempt.js";
import { resolveOptions } from "../../worker/configure.js";
import { goldenStem, nextGoldenPath } from "../../worker/golden-path.js";
import type { GoldenSettings } from "../../worker/options.js";
import { namesOf, rootOf, type Scope } from "../../worker/scope.js";
import { messageOf } from "../../core/base/text.js";
import { resolvePath } from "../../platform/paths.js";
import {
  framesOf,
  isBuiltIn,
  isDependency,
  noteCaller,
  type Position,
} from "../../platform/stack.js";
import { MIGRATION } from "../../protocol/record.js";
import { MATCHERS } from "../matchers.js";
import { REASONS } from "../reasons.js";
import { captureObservation } from "./measure.js";
import type { GoldenTarget, SnapshotCall } from "./snapshot-call.js";
import { newFirstSerializer, watchPrinting } from "./printing-watch.js";

type SnapshotState = ReturnType<typeof expect.getState>["snapshotState"];
type MatchOptions = Parameters<SnapshotState["match"]>[0];
type Method = (this: object, ...args: unknown[]) => unknown;

/** A matcher that has been taken from an assertion, and has not compared yet. */
interface Pending {
  readonly assertion: object;
  readonly position: Position | undefined;
  readonly attempt: Attempt | undefined;
}

function wrapMethod(owner: object, name: string, wrap: (original: Method) => Method): void {
  const original = Reflect.get(owner, name) as Method | undefined;
  if (original) Reflect.set(owner, name, wrap(original));
}

function userPosition(callee: (...args: never[]) => unknown): Position | undefined {
  const frames = framesOf(noteCaller(callee, 30)).filter((frame) => !isBuiltIn(frame));
  return frames.find(({ script }) => !isDependency(script))?.position();
}

/** Sets up what outlives a test file. */
function install(): Pending[] {
  const pending: Pending[] = [];
  for (const name of MATCHERS.keys()) {
    let method: unknown = Reflect.get(chai.Assertion.prototype, name);
    // A wrapper would not do: Vitest finds an inline snapshot's place by counting frames.
    function get(this: object): unknown {
      pending.push({ assertion: this, position: userPosition(get), attempt: currentAttempt() });
      return method;
    }
    const set = (other: unknown): void => void (method = other);
    Object.defineProperty(chai.Assertion.prototype, name, { configurable: true, get, set });
  }
  // A test's own `expect` is a copy of Chai's.
  for (const owner of [expect, chai.expect]) {
    wrapMethod(owner, "addSnapshotSerializer", (original) => (serializer) => {
      original.call(owner, serializer);
      original.call(owner, newFirstSerializer());
    });
  }
  return pending;
}

const pending = ((globalThis as Record<symbol, Pending[] | undefined>)[
  Symbol.for("vitest-autogold.probe")
] ??= install());

const subjectOf = ({ assertion }: Pending): unknown => chai.util.flag(assertion, "object");

/** One that awaits a promise or a file is known by its value. Any other was the last to be taken. */
function takePending(received: unknown): Pending | undefined {
  const at = pending.findLastIndex((one) => Object.is(subjectOf(one), received));
  return pending.splice(at, 1).at(0);
}

const places = new Map<GoldenTarget, Attempt>();

/** What only a call of a known matcher, in a known test, can tell. */
function details(
  call: Pending,
  attempt: Attempt,
  options: MatchOptions,
  claimed: unknown[],
): Partial<SnapshotCall> {
  const { test, retries, repeats } = attempt;
  const scope: Scope = { file: test.file, attempt, context: runContext(), update: "none" };
  const { rules, settings } = resolveOptions([], "expectFile");
  const { testName, received, rawSnapshot } = options;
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
  places.set(golden, attempt);
  const subject = subjectOf(call);
  // A function is what threw; of any other object, Vitest may have made a copy.
  const got = typeof subject === "object" ? subject : received;
  const isText = rawSnapshot !== undefined && typeof received === "string";
  if (rawSnapshot) nextGoldenPath(scope, test.file, { file: rawSnapshot.file });
  return {
    attempt: `${test.id} ${retries} ${repeats}`,
    testLine: test.location?.line,
    isString: typeof received === "string",
    golden,
    root,
    ...(!isText && captureObservation({ got, printed: received, claimed }, rules, root)),
  };
}

function observe(state: SnapshotState, file: RunnerTestFile): void {
  const calls: SnapshotCall[] = [];
  (file.meta as Record<string, SnapshotCall[]>)[MIGRATION] = calls;
  const snapFile = state.snapshotPath;
  const match = state.match.bind(state);
  state.match = function watched(options) {
    const [result, claimed] = watchPrinting(() => match(options));
    const taken = takePending(options.received);
    const attempt = taken?.attempt;
    const call = {
      position: taken ? taken.position : userPosition(watched),
      key: result.key,
      snapFile,
      ownFile: options.rawSnapshot?.file,
      isTrusted: result.pass && attempt?.test.fails !== true,
    };
    try {
      calls.push({
        ...call,
        ...(attempt ? details(taken, attempt, options, claimed) : { refusal: REASONS.testless }),
      });
    } catch (error) {
      calls.push({ ...call, refusal: REASONS.unstorable(messageOf(error)) });
    }
    return result;
  };
  // ARIA snapshots and their like.
  wrapMethod(
    state,
    "processDomainSnapshot",
    (original) =>
      function watched(options) {
        const result = original.call(this, options) as { key: string };
        calls.push({
          position: userPosition(watched),
          key: result.key,
          snapFile,
          isTrusted: false,
        });
        return result;
      },
  );
}

enterFile();
expect.addSnapshotSerializer(newFirstSerializer());

// A bare hook, since one made by `beforeEach()` would set up automatic fixtures early.
runner.getCurrentSuite().on("beforeEach", ({ task: { file } }: TestContext) => {
  if (MIGRATION in file.meta) return;
  pending.length = 0;
  observe(expect.getState().snapshotState, file);
});

afterAll(() => {
  for (const [place, attempt] of places) place.isFollowed = attempt.goldens > place.before;
});
