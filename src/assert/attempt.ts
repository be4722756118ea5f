// Knows which test is running, and keeps what its assertions record.
import {
  aroundEach,
  expect,
  inject,
  TestRunner,
  type RunnerTask,
  type RunnerTestCase,
  type RunnerTestFile,
} from "vitest";
import {
  CHANNEL,
  DEFAULT_DIR,
  type FileRecord,
  type RunContext,
  type UpdateMode,
  type Visit,
} from "../record/record.js";
import { createAsyncStore, isNodeHost } from "../value/host.js";

/** One try of one test. A retry or a repeat is another attempt. */
export interface Attempt {
  readonly test: RunnerTestCase;
  readonly retries: number;
  readonly repeats: number | undefined;
  readonly visits: Visit[];
  /** How many unnamed goldens it has used. */
  goldens: number;
  outcome: "running" | "passed" | "failed";
  /** Whether it runs in the async store; `undefined` if the hook did not start it. */
  isTracked?: boolean;
}

interface WorkerState {
  readonly running: ReturnType<typeof createAsyncStore<Attempt>>;
  readonly latest: WeakMap<RunnerTestCase, Attempt>;
  readonly hooked: WeakSet<RunnerTestFile>;
  /** A test that has failed or timed out may still be running. */
  hasFailure?: boolean;
  /** For the setup file. */
  enterFile(): void;
}

const WITHOUT_PLUGIN: RunContext = {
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
    enterFile,
  });
}

/** The test file that is being collected or run; `undefined` outside Vitest. */
export function currentFile(): RunnerTestFile | undefined {
  try {
    const collector = TestRunner.getCurrentSuite();
    return collector.file ?? collector.suite?.file;
  } catch {
    return undefined;
  }
}

function recordOf(file: RunnerTestFile): FileRecord {
  return ((file.meta as Record<string, FileRecord | undefined>)[CHANNEL] ??= { claims: [] });
}

function startAttempt(test: RunnerTestCase): Attempt {
  const { latest } = workerState();
  const retries = test.result?.retryCount ?? 0;
  const previous = latest.get(test);
  if (previous && previous.retries < retries && previous.visits.length > 0) {
    const abandoned = new Set(previous.visits);
    const record = recordOf(test.file);
    record.visits = record.visits?.filter((visit) => !abandoned.has(visit));
  }
  const repeats = test.result?.repeatCount;
  const attempt: Attempt = { test, retries, repeats, visits: [], goldens: 0, outcome: "running" };
  latest.set(test, attempt);
  return attempt;
}

function runContext(): RunContext {
  return inject(CHANNEL as never) ?? WITHOUT_PLUGIN;
}

function isConcurrent(task: RunnerTask | undefined): boolean {
  return task !== undefined && (task.concurrent === true || isConcurrent(task.suite));
}

/**
 * Makes each test of the file that is being collected known to the code that it runs. Importing
 * the package does this, so files that never use it pay nothing.
 */
export function enterFile(): void {
  const file = isNodeHost ? currentFile() : undefined;
  if (!file || workerState().hooked.has(file)) return;
  workerState().hooked.add(file);
  aroundEach(async (runTest, { task }) => {
    const state = workerState();
    const attempt = startAttempt(task);
    // The store slows every promise on Node 20 and 22. It is used where two tests may overlap, and
    // where taking one test's code for another's would write a wrong file.
    attempt.isTracked =
      isConcurrent(task) || state.hasFailure === true || runContext().update !== "none";
    try {
      await (attempt.isTracked ? state.running.run(attempt, runTest) : runTest());
    } finally {
      attempt.outcome = task.result?.state === "pass" && !task.fails ? "passed" : "failed";
      state.hasFailure ||= task.result?.state === "fail";
    }
  });
}

function currentAttempt(): Attempt | undefined {
  const { running, latest } = workerState();
  const attempt = running.getStore();
  if (attempt) return attempt;
  const test = TestRunner.getCurrentTest<RunnerTestCase | undefined>();
  if (!test || isConcurrent(test)) return undefined;
  const known = latest.get(test);
  if (known?.isTracked !== undefined) return known.isTracked ? undefined : known;
  // The hook is missing if the package was first imported from inside a test.
  const isCurrent =
    known?.retries === test.result?.retryCount && known?.repeats === test.result?.repeatCount;
  return known && isCurrent ? known : startAttempt(test);
}

/** The run as one assertion sees it. */
export interface Scope {
  readonly file: RunnerTestFile | undefined;
  readonly attempt: Attempt | undefined;
  readonly context: RunContext;
  readonly update: UpdateMode;
}

/** Counts an assertion for `expect.assertions` and `requireAssertions`. */
function countAssertion(test: RunnerTestCase | undefined): void {
  // Vitest counts on a test's own `expect` once the test has taken it. Taking it here would make
  // Vitest overlook the global one, and only this flag tells whether it has been taken.
  const isLocal = (test?.context as { _local?: boolean } | undefined)?._local === true;
  const counter = test && isLocal ? test.context.expect : expect;
  // The state is live, and `setState` would cost more than the rest of a passing assertion.
  counter.getState().assertionCalls++;
}

export function beginAssertion(): Scope {
  if (!isNodeHost) {
    throw new Error(
      'vitest-autogold does not support Vitest\'s browser mode yet. Run this test in a Node project, with `environment: "jsdom"` or "happy-dom" if it needs a DOM.',
    );
  }
  const attempt = currentAttempt();
  const file = attempt?.test.file ?? currentFile();
  if (!file) return { file, attempt, context: WITHOUT_PLUGIN, update: "none" };
  countAssertion(attempt?.test);
  const context = runContext();
  // A test that is meant to fail, or that has timed out and runs on, must not record its values.
  const isUntrusted = attempt?.test.fails === true || attempt?.outcome === "failed";
  return { file, attempt, context, update: isUntrusted ? "none" : context.update };
}

export function testName({ file, attempt }: Scope): string {
  const name = attempt?.test.fullName ?? file?.name ?? "";
  return file?.projectName ? `[${file.projectName}] ${name}` : name;
}

export function recordVisit({ file, attempt }: Scope, visit: Visit): void {
  if (file) (recordOf(file).visits ??= []).push(visit);
  attempt?.visits.push(visit);
}

export function recordClaim(file: RunnerTestFile, path: string): void {
  recordOf(file).claims.push(path);
}
