// Knows which test is running, without changing when anything else runs.
import * as vitest from "vitest";
import type { RunnerTask, RunnerTestCase, RunnerTestFile } from "vitest";
import { createAsyncStore } from "../platform/node.js";
import { browserHost } from "../platform/browser-host.js";
import { framesOf, noteCaller } from "../platform/stack.js";
import {
  fileInRunner,
  loadOldRunner,
  trackTests,
  type Runner,
  type Tracker,
} from "../vitest-adapter/versions.js";
import {
  CHANNEL,
  DEFAULT_DIR,
  type FileRecord,
  type RunContext,
  type AssertionRecord,
} from "../protocol/record.js";

export const runner: Runner = vitest.TestRunner ?? (await loadOldRunner());

/** One try of one test. A retry or a repeat is another attempt. */
export interface Attempt {
  readonly test: RunnerTestCase;
  readonly retries: number;
  readonly repeats: number | undefined;
  /** How many failed tries came right before it. */
  readonly failedTries: number;
  readonly assertions: AssertionRecord[];
  /** How many unnamed goldens it has used. */
  goldens: number;
  /** Where its last unnamed golden was checked, if that check threw. */
  failedGolden?: string;
  /** Its calls of `expect(…)` that were counted as Vitest's, and that no matcher has followed. */
  undecided: number;
  hasFailed?: boolean;
  /** Whether its code now runs in the async store; `undefined` if the hook did not start it. */
  isTracked?: boolean;
}

interface WorkerState {
  readonly running: ReturnType<typeof createAsyncStore<Attempt>>;
  readonly latest: WeakMap<RunnerTestCase, Attempt>;
  readonly hooked: WeakSet<RunnerTestFile>;
  /** A test that has failed or timed out may still be running. */
  hasFailure?: boolean;
  readonly active: Set<Attempt>;
  /** The last file in which a test timed out. */
  timedOutIn?: RunnerTestFile;
  /** The script that calls tests and hooks. */
  runner?: string;
  /** For the setup file. */
  enterFile(): void;
}

export const WITHOUT_PLUGIN: RunContext = {
  update: "none",
  review: false,
  dir: DEFAULT_DIR,
  color: false,
  hint: [
    "To update it, add the plugin to the Vitest config of this project, then run `vitest run --update`:",
    '  import { autogold } from "vitest-autogold/plugin";',
    "  export default defineConfig({ plugins: [autogold()] });",
  ].join("\n"),
};

/** On the global object, because `vi.resetModules()` may evaluate this module again. */
function workerState(): WorkerState {
  const host = globalThis as Record<symbol, WorkerState | undefined>;
  return (host[Symbol.for("vitest-autogold.worker")] ??= {
    running: createAsyncStore(),
    latest: new WeakMap(),
    hooked: new WeakSet(),
    active: new Set(),
    enterFile,
  });
}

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

function startAttempt(test: RunnerTestCase): Attempt {
  const { latest } = workerState();
  const retries = test.result?.retryCount ?? 0;
  const previous = latest.get(test);
  const isRetry = previous !== undefined && previous.retries < retries;
  if (isRetry && previous.assertions.length > 0) {
    const abandoned = new Set(previous.assertions);
    const record = recordOf(test.file);
    record.assertions = record.assertions?.filter((assertion) => !abandoned.has(assertion));
  }
  const repeats = test.result?.repeatCount;
  const failedTries = isRetry ? previous.failedTries + 1 : 0;
  const attempt: Attempt = {
    test,
    retries,
    repeats,
    failedTries,
    assertions: [],
    goldens: 0,
    undecided: 0,
  };
  latest.set(test, attempt);
  return attempt;
}

/** Whether its test, or the hooks and fixtures around that, may still be at work. */
export function isRunning(attempt: Attempt): boolean {
  const { test } = attempt;
  return workerState().latest.get(test) === attempt && test.result?.duration === undefined;
}

/** Whether a failure now would be followed by another try. */
export function willRetry({ test: { retry = 0 }, failedTries }: Attempt): boolean {
  return failedTries < (typeof retry === "number" ? retry : (retry.count ?? 0));
}

export const runnerScript = (): string | undefined => workerState().runner;

export function runContext(): RunContext {
  return vitest.inject(CHANNEL as never) ?? WITHOUT_PLUGIN;
}

function isConcurrent(task: RunnerTask | undefined): boolean {
  return task !== undefined && (task.concurrent === true || isConcurrent(task.suite));
}

function track(test: RunnerTestCase, coversHooks: boolean): Tracker {
  const state = workerState();
  const attempt = startAttempt(test);
  const isUpdating = runContext().update !== "none";
  if (isUpdating) state.runner ??= framesOf(noteCaller(track, 2)).at(1)?.script;
  // The store slows every promise on Node 20 and 22. It is used where two tests may overlap, and
  // where taking one test's code for another's would write a wrong file.
  const store = isConcurrent(test) || state.hasFailure || isUpdating ? state.running : undefined;
  state.active.add(attempt);
  attempt.isTracked = false;
  return {
    async within(run) {
      attempt.isTracked = store !== undefined;
      try {
        return await (store ? store.run(attempt, run) : run());
      } finally {
        attempt.isTracked &&= coversHooks;
      }
    },
    end() {
      state.active.delete(attempt);
      if (test.result?.errors?.some(({ message }) => /^(?:Test|Hook) timed out/.test(message)))
        state.timedOutIn = test.file;
      attempt.hasFailed = test.result?.state !== "pass";
      state.hasFailure ||= test.result?.state === "fail";
    },
  };
}

/**
 * Makes each test of the file that is being collected known to the code that it runs. Importing
 * the package does this, so files that never use it pay nothing.
 */
export function enterFile(): void {
  const file = currentFile();
  if (!file) return;
  const { hooked } = workerState();
  browserHost?.enter({
    root: projectRoot({ context: runContext(), file }),
    testFile: file.filepath,
    token: runContext().token,
  });
  if (!hooked.has(file)) trackTests(runner, file, track);
  hooked.add(file);
}

export function currentAttempt(): Attempt | undefined {
  const { running, latest, active } = workerState();
  const attempt = running ? running.getStore() : active.size === 1 ? [...active][0] : undefined;
  if (attempt) return attempt;
  const test = runner.getCurrentTest<RunnerTestCase | undefined>();
  if (!test || isConcurrent(test)) return undefined;
  const known = latest.get(test);
  if (known?.isTracked !== undefined) return known.isTracked ? undefined : known;
  // The hook is missing if the package was first imported from inside a test.
  const isCurrent =
    known?.retries === test.result?.retryCount && known?.repeats === test.result?.repeatCount;
  return known && isCurrent ? known : startAttempt(test);
}

/**
 * Why an update cannot trust an assertion that is made now. That happens only in a page, which has no
 * async context to tell whose code is running.
 */
export function doubtAboutCaller(file: RunnerTestFile): string | undefined {
  const { running, active, timedOutIn } = workerState();
  if (running) return undefined;
  if (timedOutIn === file)
    return "It cannot be updated, because a test that timed out may still be running. Fix that test first.";
  return active.size > 1 && [...active].some((attempt) => attempt.test.fails || willRetry(attempt))
    ? "It cannot be updated, because a browser cannot tell it from a concurrent test that may fail or be retried. Update with --maxConcurrency=1."
    : undefined;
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
