// Runs test files again inside one of Vitest's runs. Its public way to run them again starts another
// run, with a second summary, and with reports that lack the first run's tests.
import type { RunnerTask } from "vitest";
import type { TestModule, TestSpecification, Vitest } from "vitest/node";
import type { HeldWrites } from "./own-snapshots.js";

type RunTests = (specifications: TestSpecification[], invalidates?: string[]) => Promise<void>;

/** The pool's part in one run. */
export interface PoolRun {
  readonly specifications: readonly TestSpecification[];
  runFirst(): Promise<void>;
  /** Runs some of the test files again. Workers forget the `staleFiles` that they have loaded. */
  runAgain(specifications: TestSpecification[], staleFiles: string[]): Promise<void>;
}

/** The private parts of Vitest that are used here. It makes its pool when a first run needs it. */
interface Internals {
  pool: { runTests: RunTests } | undefined;
  isCancelling: boolean;
  /** An array in Vitest 3.2. */
  _onCancelListeners: Set<unknown> | unknown[];
}

export const isCancelling = (vitest: Vitest): boolean =>
  (vitest as unknown as Internals).isCancelling;

/** Undoes `aroundPoolRun`, if the run ended before it reached its tests, as when a global setup fails. */
export function restorePool(vitest: Vitest): void {
  const internals = vitest as unknown as Internals;
  const { get } = Object.getOwnPropertyDescriptor(vitest, "pool") ?? {};
  if (!get) return;
  const value: unknown = internals.pool && Object.getPrototypeOf(internals.pool);
  Object.defineProperty(vitest, "pool", { value, writable: true, configurable: true });
}

/** Each call of the pool adds a listener, and it takes a second call of those as an order to kill its workers. */
async function withOwnCancelListeners(vitest: Vitest, run: () => Promise<void>): Promise<void> {
  const internals = vitest as unknown as Internals;
  const listeners = internals._onCancelListeners;
  const before = Array.isArray(listeners) ? [...listeners] : new Set(listeners);
  await run().finally(() => (internals._onCancelListeners = before));
}

async function runAgain(
  { config }: Vitest,
  runTests: RunTests,
  specifications: TestSpecification[],
  staleFiles: string[],
): Promise<void> {
  // Before Vitest 5 the pool picks the shard, and would pick a shard of these files too.
  const { shard } = config;
  config.shard = undefined;
  try {
    await runTests(specifications, staleFiles);
  } finally {
    config.shard = shard;
  }
}

/**
 * Lets `run` take over the part of the coming run in which tests execute: after the global setup,
 * and before coverage and the reporters' summaries. Call it from a reporter's `onTestRunStart`.
 */
export function aroundPoolRun(vitest: Vitest, run: (pool: PoolRun) => Promise<void>): void {
  restorePool(vitest);
  let { pool } = vitest as unknown as Internals;
  const wrap = (real: NonNullable<typeof pool>): RunTests => {
    const runTests: RunTests = (...args) =>
      withOwnCancelListeners(vitest, () => real.runTests(...args));
    return (specifications, invalidates) => {
      restorePool(vitest);
      return run({
        specifications,
        runFirst: () => runTests(specifications, invalidates),
        runAgain: (chosen, staleFiles) => runAgain(vitest, runTests, chosen, staleFiles),
      });
    };
  };
  Object.defineProperty(vitest, "pool", {
    configurable: true,
    get: (): unknown => pool && Object.create(pool, { runTests: { value: wrap(pool) } }),
    set: (made: typeof pool) => void (pool = made),
  });
}

const taskOf = ({ project, id }: TestModule): RunnerTask | undefined =>
  project.vitest.state.idMap.get(id);

/** The errors of the run that were thrown outside any test, or that kept a file from running. */
export const unhandledErrorsIn = ({ state }: Vitest): unknown[] =>
  state.getUnhandledErrors?.() ?? [];

/** The errors that were thrown outside any test, in this file's worker or in an unknown place. */
export function unhandledErrorsOf({ project, moduleId }: TestModule): unknown[] {
  return unhandledErrorsIn(project.vitest).filter((error) => {
    const { VITEST_TEST_PATH: file = moduleId } = Object(error) as { VITEST_TEST_PATH?: string };
    return file === moduleId;
  });
}

/**
 * Removes what a round of a file has left in Vitest's state, since the next round replaces it.
 *
 * @param errors Those of `unhandledErrorsOf` that are known to be this round's.
 */
export function forgetRound(module: TestModule, errors: readonly unknown[]): void {
  const { errorsSet, leakSet } = module.project.vitest.state as {
    errorsSet: Set<unknown>;
    leakSet?: Set<{ filename: string }>;
  };
  for (const error of unhandledErrorsOf(module)) {
    if (errors.includes(error) || "VITEST_TEST_PATH" in Object(error)) errorsSet.delete(error);
  }
  for (const leak of leakSet ?? []) if (leak.filename === module.moduleId) leakSet?.delete(leak);
  Object.assign(taskOf(module) ?? {}, { logs: undefined });
}

/**
 * Leaves some files' failures out of the count that workers compare with `--bail`.
 *
 * @returns A function that undoes this.
 */
export function discountFailures(
  { state }: Vitest,
  modules: () => readonly TestModule[],
): () => void {
  const { getCountOfFailedTests } = state;
  state.getCountOfFailedTests = () => {
    const files = new Set(modules().map(taskOf));
    const discounted = [...state.idMap.values()].filter(
      ({ result, file }) => result?.state === "fail" && files.has(file),
    );
    return getCountOfFailedTests.call(state) - discounted.length;
  };
  return () => void (state.getCountOfFailedTests = getCountOfFailedTests);
}

type SnapshotResult = Parameters<Vitest["snapshot"]["add"]>[0];

/**
 * Holds back what workers say of Vitest's own snapshots during a round.
 *
 * @returns A function that counts them, except for the files whose round is dropped, and gives the writes that those others hold.
 */
export function holdSnapshotResults({
  snapshot,
}: Vitest): (dropped: readonly TestModule[]) => HeldWrites[] {
  const { add } = snapshot;
  const results: (SnapshotResult & HeldWrites)[] = [];
  snapshot.add = (result) => void results.push(result);
  return (dropped) => {
    snapshot.add = add;
    const ids = new Set(dropped.map(({ id }) => id));
    const kept = results.filter(({ autogold }) => !autogold || !ids.has(autogold.fileId));
    for (const result of kept) snapshot.add(result);
    return kept;
  };
}
