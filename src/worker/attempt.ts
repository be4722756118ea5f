// Knows which test is running, without changing when anything else runs.
import * as vitest from "vitest";
import type { RunnerTask, RunnerTestCase, RunnerTestFile } from "vitest";
import { setAsker } from "../platform/ask-main.js";
import { isPage } from "../platform/host.js";
import { createAsyncStore } from "../platform/node.js";
import { hasSharedState, sharedState } from "../platform/shared-state.js";
import { addPluginHint } from "../protocol/commands.js";
import {
  CHANNEL,
  DEFAULT_DIR,
  type AssertionRecord,
  type FileRecord,
  type RunContext,
  type Thrown,
  type Turn,
} from "../protocol/record.js";
import { watchDefinitions } from "../vitest-adapter/definitions.js";
import {
  fileInRunner,
  hasEnded,
  loadOldRunner,
  trackFile,
  whenFileIsKnown,
  type FileTracker,
  type Runner,
  type TryTracker,
} from "../vitest-adapter/runner.js";
import { modulesImportedBy, vitestWorker } from "../vitest-adapter/worker-modules.js";
import { FailureEffects, recordVitestSnapshots } from "./replaceable-round.js";

export const runner: Runner = vitest.TestRunner ?? (await loadOldRunner());

/** One try of one test. A retry or a repeat is another attempt. */
export interface Attempt {
  readonly test: RunnerTestCase;
  readonly retries: number;
  repeats: number | undefined;
  /** How many failed tries came right before it. */
  readonly failedTries: number;
  readonly assertions: AssertionRecord[];
  /** How many unnamed goldens it has used. */
  goldens: number;
  /** Where its last unnamed golden was checked, if that check threw. */
  failedGolden?: string;
  /** Its calls of `expect(…)` that were counted as Vitest's, and that no matcher has followed. */
  undecided: number;
  /** Vitest gave up waiting for it, so its code may still be running beside later tests. */
  wasAbandoned?: boolean;
  /** True while the test runs under `AsyncLocalStorage`. Code with no context then belongs to another test. */
  isInStore?: boolean;
  /** It has passed a stored value only because a new one is planned. */
  isBelowStaleValue?: boolean;
}

interface TrackingState {
  /** Gives the attempt in whose async context the running code was started. A page has none. */
  readonly origin: ReturnType<typeof createAsyncStore<Attempt>>;
  readonly latest: WeakMap<RunnerTestCase, Attempt>;
  readonly active: Set<Attempt>;
  readonly trackedFiles: WeakSet<RunnerTestFile>;
  readonly importsAtStart: WeakMap<RunnerTestFile, Set<object>>;
  /** The last file in which a test was abandoned, and whether that test ran in `origin`. */
  abandoned?: { readonly file: RunnerTestFile; readonly hadOrigin: boolean };
  assertionCount: number;
  readonly failureEffects: FailureEffects;
  /** For the setup file. */
  enterFile(): void;
}

export const WITHOUT_PLUGIN: RunContext = {
  update: "none",
  review: false,
  dir: DEFAULT_DIR,
  color: false,
  hint: addPluginHint(),
};

const newTrackingState = (): TrackingState => ({
  origin: createAsyncStore(),
  latest: new WeakMap(),
  active: new Set(),
  trackedFiles: new WeakSet(),
  importsAtStart: new WeakMap(),
  assertionCount: 0,
  failureEffects: new FailureEffects(),
  enterFile,
});

const tracking = (): TrackingState => sharedState("worker", newTrackingState);

/** The test file that is being collected or run; `undefined` outside Vitest. */
export function currentFile(): RunnerTestFile | undefined {
  try {
    return fileInRunner(runner);
  } catch {
    return undefined;
  }
}

export function recordOf(file: RunnerTestFile): FileRecord {
  return ((file.meta as Record<string, FileRecord | undefined>)[CHANNEL] ??= { usedGoldens: [] });
}

export function runContext(): RunContext {
  return vitest.inject(CHANNEL as never) ?? WITHOUT_PLUGIN;
}

/** Without the plugin to tell it, the root is what is left of a file's path after its `name`. */
export function projectRoot({
  context,
  file,
}: {
  context: RunContext;
  file: RunnerTestFile | undefined;
}): string {
  return context.root ?? file?.filepath.slice(0, -file.name.length - 1) ?? "";
}

function startAttempt(test: RunnerTestCase): Attempt {
  const { latest } = tracking();
  const retries = test.result?.retryCount ?? 0;
  const previous = latest.get(test);
  const isRetry = previous !== undefined && previous.retries < retries;
  const attempt: Attempt = {
    test,
    retries,
    repeats: test.result?.repeatCount,
    failedTries: isRetry ? previous.failedTries + 1 : 0,
    assertions: [],
    goldens: 0,
    undecided: 0,
  };
  latest.set(test, attempt);
  return attempt;
}

/** Whether its test, or the hooks and fixtures around that, may still be at work. */
export function isRunning(attempt: Attempt): boolean {
  return tracking().latest.get(attempt.test) === attempt && !hasEnded(attempt.test);
}

/** Whether a failure now would be followed by another try. */
export function willRetry({ test: { retry = 0 }, failedTries }: Attempt): boolean {
  return failedTries < (typeof retry === "number" ? retry : (retry.count ?? 0));
}

export function turnOf(attempt: Attempt | undefined): Turn {
  return { order: tracking().assertionCount++, failedTries: attempt?.failedTries || undefined };
}

function isConcurrent(task: RunnerTask | undefined): boolean {
  return task !== undefined && (task.concurrent === true || isConcurrent(task.suite));
}

export const failureEffects = (): FailureEffects => tracking().failureEffects;

function fileTracker(file: RunnerTestFile, context: RunContext): FileTracker {
  const state = tracking();
  const { tracesOrigins } = context;
  function startTry(test: RunnerTestCase): TryTracker {
    const attempt = startAttempt(test);
    const mayOverlap = isConcurrent(test) || state.abandoned;
    const store = mayOverlap || tracesOrigins ? state.origin : undefined;
    state.active.add(attempt);
    return {
      async within(run) {
        attempt.isInStore = store !== undefined;
        try {
          return await (store ? store.run(attempt, run) : run());
        } finally {
          attempt.isInStore = false;
        }
      },
      end() {
        state.active.delete(attempt);
        // Vitest sets this count after our hook has begun. A fixture's teardown may still follow.
        attempt.repeats = test.result?.repeatCount;
        // Vitest aborts this signal when the test or one of its hooks times out.
        attempt.wasAbandoned = test.context.signal.aborted && test.result?.state !== "pass";
        if (attempt.wasAbandoned && state.abandoned?.file !== file)
          state.abandoned = { file, hadOrigin: store !== undefined };
        state.failureEffects.onTestEnd(test, attempt.assertions, state.active.size === 0);
      },
    };
  }
  return {
    start() {
      if (hasSharedState("options")) state.importsAtStart.set(file, importsOf(file));
    },
    startTry,
    beforeTest: context.hasRounds
      ? () => recordVitestSnapshots(file, recordOf(file), context)
      : undefined,
    end: () => state.failureEffects.resume(),
  };
}

/** The modules that a test file imports, including those that `vi.resetModules()` has made Vitest forget. */
export function importsOf(file: RunnerTestFile): Set<object> {
  const earlier = tracking().importsAtStart.get(file) ?? [];
  return new Set([...earlier, ...modulesImportedBy(file.filepath)]);
}

/**
 * Makes each test of the file that is being collected known to the code that it runs. Importing
 * the package does this, so files that never use it pay nothing.
 */
export function enterFile(): void {
  const file = currentFile();
  // In a page of Vitest 3.2, the file is not yet known, or without isolation it is still the last one.
  if (isPage && vitestWorker() && (!file || hasEnded(file))) whenFileIsKnown(runner, track);
  else if (file) track(file);
  else return;
  if (runContext().update !== "none") watchDefinitions(runner.getCurrentSuite());
}

function track(file: RunnerTestFile): void {
  const context = runContext();
  setAsker({
    root: projectRoot({ context, file }),
    testFile: file.filepath,
    token: context.token,
  });
  const { trackedFiles } = tracking();
  if (trackedFiles.has(file)) return;
  trackedFiles.add(file);
  trackFile(runner, file, fileTracker(file, context));
  // A record, even an empty one, tells the main process that this file takes part in rounds.
  if (context.update === "none") return;
  const record = recordOf(file);
  // If a test has imported the package, it is too late for the file's hooks.
  if (context.hasRounds && runner.getCurrentTest()) recordVitestSnapshots(file, record, context);
}

/** The attempt of the test that Vitest is running now, if it runs alone. */
function soleAttempt(): Attempt | undefined {
  const { latest, active, origin } = tracking();
  if (active.size === 1 && (!origin || !isConcurrent([...active][0].test))) return [...active][0];
  const test = runner.getCurrentTest<RunnerTestCase | undefined>();
  if (!test || isConcurrent(test)) return undefined;
  // No hook has started the attempt if the package was first imported from inside a test.
  const known = latest.get(test);
  const isCurrent =
    known?.retries === test.result?.retryCount && known?.repeats === test.result?.repeatCount;
  return known && isCurrent ? known : startAttempt(test);
}

/** A timed-out test may still be running, untraced. Assume that code with no async context is that test's. */
function mayComeFromUntracedTest(file: RunnerTestFile): boolean {
  const { origin, abandoned } = tracking();
  return abandoned?.file === file && !abandoned.hadOrigin && !origin?.getStore();
}

/**
 * The attempt that the running code serves. Async context alone cannot say: it follows where a timer
 * or a server was made, which may be a `beforeAll` or an earlier test. So a test that runs alone
 * takes all code as its own, as it does with Vitest's `expect`, except that of an abandoned test.
 */
export function currentAttempt(): Attempt | undefined {
  const origin = tracking().origin?.getStore();
  if (origin && (isRunning(origin) || origin.wasAbandoned)) return origin;
  const sole = soleAttempt();
  return sole?.isInStore && mayComeFromUntracedTest(sole.test.file) ? undefined : (sole ?? origin);
}

/** Why the running code may belong to another test than this one, which forgot to await it. */
export function unsureOriginOf(attempt: Attempt): Thrown["unsureOrigin"] {
  const store = tracking().origin;
  const origin = store?.getStore();
  if (origin) return origin === attempt ? undefined : "another test";
  return store && !runContext().tracesOrigins ? "not traced" : undefined;
}

const MAY_HAVE_TIMED_OUT =
  "It cannot be updated, because a test that timed out may still be running. Fix that test first.";

/** Why an update cannot trust an assertion that is made now: no async context tells whose code is running. */
export function whyUntrusted(file: RunnerTestFile): string | undefined {
  const { origin, active, abandoned } = tracking();
  if (origin) {
    if (!mayComeFromUntracedTest(file) || runContext().update === "none") return undefined;
    recordOf(file).hasUntracedAssertion = true;
    return MAY_HAVE_TIMED_OUT;
  }
  if (abandoned?.file === file) return MAY_HAVE_TIMED_OUT;
  return active.size > 1 && [...active].some((attempt) => attempt.test.fails || willRetry(attempt))
    ? "It cannot be updated, because a browser cannot tell it from a concurrent test that may fail or be retried. Update with --maxConcurrency=1."
    : undefined;
}
