// All that differs between the versions of Vitest that are supported. It is given Vitest's objects and
// imports none, so that it serves the tests and the main process alike.
import type { RunnerTask, RunnerTestCase, RunnerTestFile, TestContext, TestRunner } from "vitest";
import type { Reporter, TestModule, TestProject } from "vitest/node";

/** Why this version of Vitest will not do; `undefined` if it will. */
export function versionProblem(version: string): string | undefined {
  return /^(?:3\.2|4|5)\./.test(version)
    ? undefined
    : `This project has Vitest ${version}, but vitest-autogold works with 3.2, 4.0, 4.1 and 5. Install one of those.`;
}

/** Before 4.1, `--update` takes no value: Vitest would update everything that the filter `new` matches. */
export function flagProblem(version: string, argv: readonly string[]): string | undefined {
  const own = argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;
  const flag = /^(?:3|4\.0)\./.test(version)
    ? own.find((arg) => /^--update=(?:new|none)$/.test(arg))
    : undefined;
  return (
    flag && `Vitest ${version} cannot read ${flag}. Put it after two dashes: vitest run -- ${flag}`
  );
}

export type Runner = Pick<typeof TestRunner, "getCurrentSuite" | "getCurrentTest"> &
  (Pick<typeof TestRunner, "getSuiteHooks"> | OldSuiteModule);

interface OldSuiteModule {
  getHooks: typeof TestRunner.getSuiteHooks;
  getFn: typeof TestRunner.getTestFn;
  setFn(test: RunnerTestCase, body: () => unknown): void;
}

/** Before 4.1, what `TestRunner` has was a module of its own. 5 lacks that, so bundlers must not see it. */
export function loadOldRunner(): Promise<Runner> {
  const name = ["vitest", "suite"].join("/");
  return import(name) as Promise<Runner>;
}

/** Follows one try of a test. */
export interface Tracker {
  /** Runs some of the test's code. */
  within(run: () => unknown): unknown;
  end(): void;
}

/** @param coversHooks Whether all of the test's hooks will run `within` it, and not just its body. */
export type Track = (test: RunnerTestCase, coversHooks: boolean) => Tracker;

const testsOf = (task: RunnerTask): RunnerTestCase[] =>
  task.type === "test" ? [task] : task.tasks.flatMap(testsOf);

/**
 * Tracks each test of the file that is being collected. A hook made by `aroundEach()` or `beforeEach()`
 * would set up automatic fixtures earlier than Vitest does. These are bare, and go outside the user's.
 */
export function trackTests(runner: Runner, file: RunnerTestFile, track: Track): void {
  if ("getSuiteHooks" in runner) {
    return runner.getCurrentSuite().on("aroundAll", (runSuite: () => Promise<void>) => {
      runner.getSuiteHooks(file).aroundEach.unshift(async (runTest, { task }) => {
        const tracker = track(task, true);
        try {
          await tracker.within(runTest);
        } finally {
          tracker.end();
        }
      });
      return runSuite();
    });
  }
  runner.getCurrentSuite().on("beforeAll", () => {
    const trackers = new Map<RunnerTestCase, Tracker>();
    runner.getHooks(file).beforeEach.unshift(({ task, onTestFinished }: TestContext) => {
      const tracker = track(task, false);
      trackers.set(task, tracker);
      onTestFinished(() => tracker.end());
    });
    for (const test of testsOf(file)) {
      const body = runner.getFn(test) as (() => unknown) | undefined;
      if (body) runner.setFn(test, () => trackers.get(test)?.within(body));
    }
  });
}

export interface EvaluatedModule {
  readonly evaluated?: boolean;
  readonly importers?: ReadonlySet<string>;
}

interface WorkerState {
  current?: RunnerTask;
  evaluatedModules?: { getModuleById(id: string): EvaluatedModule | undefined };
  moduleCache?: { getByModuleId(id: string): EvaluatedModule; normalizePath(id: string): string };
}

const workerState = (): WorkerState | undefined =>
  (globalThis as { __vitest_worker__?: WorkerState }).__vitest_worker__;

let lastFile: RunnerTestFile | undefined;

/** The test file that is being collected or run. In 3.2, a collector does not know it, and a worker forgets it before its fixtures end. */
export function fileInRunner(runner: Runner): RunnerTestFile | undefined {
  const collector = runner.getCurrentSuite();
  return (
    collector.file ?? collector.suite?.file ?? (lastFile = workerState()?.current?.file ?? lastFile)
  );
}

/** 3.2 calls an anonymous mock "spy", and later versions "Mock". */
export const isOldAnonymousMock = (mock: object, name: unknown): boolean =>
  name === "spy" &&
  Object.hasOwn(mock, "_isMockFunction") &&
  Object.hasOwn(mock, Symbol.for("tinyspy:spy"));

/** A module that this worker has run. 3.2 runs them with vite-node, and Node's own loader keeps none. */
export function evaluatedModule(id: string): EvaluatedModule | undefined {
  const worker = workerState();
  if (worker?.evaluatedModules) return worker.evaluatedModules.getModuleById(id);
  const cache = worker?.moduleCache;
  const key = cache?.normalizePath(id) ?? "";
  return cache instanceof Map && cache.has(key) ? cache.getByModuleId(key) : undefined;
}

/** A test file's path from its project's root, which 3.2 has only as the name of its task. */
export function relativeIdOf(module: TestModule): string {
  return module.relativeModuleId ?? (module as unknown as { task: RunnerTask }).task.name;
}

/** Whether Node loads the tests itself, which it can since 4.1. */
export function usesNodeLoader({ config }: TestProject): boolean {
  return (config as Partial<typeof config>).experimental?.viteModuleRunner === false;
}

/** Whether each test file gets modules of its own. 3.2 also has that setting for each pool. */
export function isIsolated({ config, vitest }: TestProject): boolean {
  return [config, vitest.config].every((own) => {
    const { poolOptions } = own as {
      poolOptions?: Record<string, { isolate?: boolean } | undefined>;
    };
    return (
      config.isolate &&
      (config.browser as { isolate?: boolean }).isolate !== false &&
      poolOptions?.[config.pool]?.isolate !== false
    );
  });
}

type ModuleGraph = TestProject["vite"]["environments"][string]["moduleGraph"];

/** The graphs of a project's modules. 3.2 may run on Vite 5, which has one for all environments. */
export function moduleGraphsOf({ vite, browser }: TestProject): ModuleGraph[] {
  // Before 5, a browser has a server of its own.
  return [...new Set([vite, browser?.vite ?? vite])].flatMap((server) => {
    const environments = server.environments as typeof vite.environments | undefined;
    return Object.values(environments ?? [server as never]).map(({ moduleGraph }) => moduleGraph);
  });
}

/** The reporters that print each error's message as its test ends, and again in the summary. */
export const repeatingReporters = (version: string): RegExp =>
  version.startsWith("3.") ? /^(?:default|verbose|basic)$/ : /^verbose$/;

/** Has a reporter's end of a run wait for `finish`, which tells whether to count the run as passed. 3.2 has two such hooks. */
export function delayEnd(
  reporter: Reporter & {
    onFinished?(files: unknown, errors: unknown[], ...rest: unknown[]): unknown;
  },
  finish: (errors: readonly unknown[]) => Promise<boolean>,
): void {
  const { onTestRunEnd, onFinished } = reporter;
  if (onTestRunEnd) {
    reporter.onTestRunEnd = async (modules, errors, reason) => {
      const isDone = await finish(errors);
      await onTestRunEnd.call(
        reporter,
        modules,
        errors,
        isDone || reason !== "passed" ? reason : "failed",
      );
    };
  }
  if (onFinished) {
    reporter.onFinished = async (...args) => {
      await finish(args[1] ?? []);
      await onFinished.apply(reporter, args);
    };
  }
}
