// What is used of the runner inside a worker beyond its public API, and how that differs by version.
import type { RunnerTask, RunnerTestCase, RunnerTestFile, TestContext, TestRunner } from "vitest";
import { isPage } from "../platform/host.js";
import { vitestWorker } from "./worker-modules.js";

export type Runner = Pick<typeof TestRunner, "getCurrentSuite" | "getCurrentTest"> &
  (Pick<typeof TestRunner, "getSuiteHooks"> | OldSuiteModule);

interface OldSuiteModule {
  getHooks: typeof TestRunner.getSuiteHooks;
  getFn: typeof TestRunner.getTestFn;
  setFn(test: RunnerTestCase, body: () => unknown): void;
}

/** Before 4.1, what `TestRunner` has was a module of its own. 5 lacks that, so bundlers must not see it. */
export function loadOldRunner(): Promise<Runner> {
  // A page resolves no package's name. Vite's server does, for a path that starts with /@id/.
  const name = [...(isPage ? ["/@id"] : []), "vitest", "suite"].join("/");
  return import(/* @vite-ignore */ name) as Promise<Runner>;
}

/** Follows one try of a test. */
export interface TryTracker {
  /** Runs some of the test's code. */
  within(run: () => unknown): unknown;
  end(): void;
}

/** Follows the run of one test file. */
export interface FileTracker {
  /** The file has been collected, and none of its hooks has run yet. */
  start(): void;
  startTry(test: RunnerTestCase): TryTracker;
  /** Vitest has readied `expect` for a test, and none of the user's `beforeEach` hooks has run yet. */
  readonly beforeTest?: () => void;
  end(): void;
}

const testsOf = (task: RunnerTask): RunnerTestCase[] =>
  task.type === "test" ? [task] : task.tasks.flatMap(testsOf);

/**
 * Tracks the file that is being collected. A hook made by `aroundEach()` or `beforeEach()` would set
 * up automatic fixtures earlier than Vitest does. These hooks are bare, and go outside the user's.
 * Before 4.1 only a test's body runs `within` its tracker, and not its hooks.
 */
export function trackFile(runner: Runner, file: RunnerTestFile, tracker: FileTracker): void {
  const collector = runner.getCurrentSuite();
  if ("getSuiteHooks" in runner) {
    return collector.on("aroundAll", (runSuite: () => Promise<void>) => {
      tracker.start();
      if (tracker.beforeTest) runner.getSuiteHooks(file).beforeEach.unshift(tracker.beforeTest);
      runner.getSuiteHooks(file).aroundEach.unshift(async (runTest, { task }) => {
        const thisTry = tracker.startTry(task);
        try {
          await thisTry.within(runTest);
        } finally {
          thisTry.end();
        }
      });
      return runSuite().finally(() => tracker.end());
    });
  }
  collector.on("afterAll", () => tracker.end());
  collector.on("beforeAll", () => {
    tracker.start();
    const tries = new Map<RunnerTestCase, TryTracker>();
    runner.getHooks(file).beforeEach.unshift(({ task, onTestFinished }: TestContext) => {
      const thisTry = tracker.startTry(task);
      tries.set(task, thisTry);
      tracker.beforeTest?.();
      onTestFinished(() => thisTry.end());
    });
    for (const test of testsOf(file)) {
      const body = runner.getFn(test) as (() => unknown) | undefined;
      if (body) runner.setFn(test, () => tries.get(test)?.within(body));
    }
  });
}

let lastFile: RunnerTestFile | undefined;

/**
 * The test file that is being collected or run. In 3.2 a collector does not know its file, and the
 * worker forgets the file before its fixtures end.
 */
export function fileInRunner(runner: Runner): RunnerTestFile | undefined {
  const collector = runner.getCurrentSuite();
  return (
    collector.file ??
    collector.suite?.file ??
    (lastFile = vitestWorker()?.current?.file ?? lastFile)
  );
}

/** A page of 3.2 shows the test file only once that has been evaluated, as its tests are collected. */
export function whenFileIsKnown(runner: Runner, action: (file: RunnerTestFile) => void): void {
  const collector = runner.getCurrentSuite();
  const { collect } = collector;
  collector.collect = (file) => {
    collector.collect = collect;
    action(file);
    return collect(file);
  };
}

/** Whether a test or a file is over, with its hooks and fixtures. Its duration is the last thing set. */
export const hasEnded = ({ result }: RunnerTask): boolean => result?.duration !== undefined;

/** Whether the setup files of this test file are known to have ended. If this member moves, that is never so. */
export const isPastSetup = (file: RunnerTestFile): boolean => file.setupDuration !== undefined;

/**
 * Whether a test has taken its own `expect` from its context. Vitest then counts assertions on that
 * one, and reading `context.expect` to find out would count as taking it.
 */
export const hasOwnExpect = ({ context }: RunnerTestCase): boolean =>
  (context as { _local?: boolean })._local === true;

/** Keeps failures in this worker from stopping the run under `--bail`, until the result is called. */
export function suspendBail(): () => void {
  const config = vitestWorker()?.config ?? {};
  const { bail } = config;
  config.bail = 0;
  return () => void (config.bail = bail);
}

/** Keeps a page from taking a screenshot of each failed test, until the result is called. */
export function suspendScreenshots(): () => void {
  const browser = vitestWorker()?.config.browser ?? {};
  const { screenshotFailures } = browser;
  browser.screenshotFailures = false;
  return () => void (browser.screenshotFailures = screenshotFailures);
}
