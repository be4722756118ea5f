// Lets the last step of an update fail a test in every report: in the terminal, and in those that programs read.
import type { RunnerTask } from "vitest";
import type { Reporter, Vitest } from "vitest/node";
import { missingMember } from "./capabilities.js";

/** Has a reporter's end of a run wait for `finish`, which tells whether to count the run as passed. 3.2 has two such hooks. */
function delayEnd(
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

/** For each terminal's reporter that is waiting, the function that lets it print. */
const waitingToPrint = new WeakMap<Vitest, (() => void)[]>();

/**
 * Vitest ends all reporters at once. They are made to wait for `finish`, or those that write to the
 * terminal, until that calls `letTerminalReport`.
 */
export function endAfter(
  vitest: Vitest,
  own: Reporter,
  finish: (errors: readonly unknown[]) => Promise<boolean>,
): void {
  const waiting: (() => void)[] = [];
  waitingToPrint.set(vitest, waiting);
  const untilLet: typeof finish = (errors) =>
    Promise.race([
      new Promise<boolean>((resolve) => waiting.push(() => resolve(true))),
      finish(errors).catch(() => false),
    ]);
  for (const reporter of (vitest as { reporters?: Reporter[] }).reporters ?? [])
    if (reporter !== own) delayEnd(reporter, "isTTY" in reporter ? untilLet : finish);
}

/** Resolves when Vitest has printed its own summary, which ours follows. */
export async function letTerminalReport(vitest: Vitest): Promise<void> {
  const waiting = waitingToPrint.get(vitest)?.splice(0) ?? [];
  for (const release of waiting) release();
  if (waiting.length > 0) await new Promise((printed) => setImmediate(printed));
}

/**
 * Vitest 5 stores each file's result, for `--sinceLastRun` and `--lastFailed`, before an update knows
 * what it will write. This puts that off for one run.
 *
 * @returns A function to call at the end of the run, which stores the results or drops them.
 */
export function holdStoredResults(vitest: Vitest): (shouldStore: boolean) => Promise<void> {
  if (missingMember(vitest, "storedResults")) return () => Promise.resolve();
  const cache = vitest.cache as unknown as { _update: (...args: unknown[]) => Promise<void> };
  const { _update: update } = cache;
  const calls: unknown[][] = [];
  cache._update = (...args) => Promise.resolve(void calls.push(args));
  return async (shouldStore) => {
    cache._update = update;
    for (const args of shouldStore ? calls : []) await update.apply(cache, args);
  };
}

/** Fails a test or a file that has already ended, and the suites around it. */
export function failTask({ state }: Vitest, id: string, name: string, message: string): void {
  let task: RunnerTask | undefined = state.idMap?.get(id);
  if (!task?.result) return;
  (task.result.errors ??= []).push({ name, message, stack: `${name}: ${message}` });
  for (; task?.result; task = task.suite ?? (task === task.file ? undefined : task.file))
    task.result.state = "fail";
}

/**
 * Keeps this package out of `--detectAsyncLeaks`. For any module with a top-level `await`, V8 makes
 * a promise at 1:1 that it never settles. Ours awaits for Vitest before 4.1, and for hosts
 * that cannot load a part on demand.
 */
export function overlookModulePromise({ state, config }: Vitest): void {
  const internals = state as unknown as { catchLeaks?: (leaks: { stack: string }[]) => void };
  const { catchLeaks } = internals;
  if (!catchLeaks || !config.detectAsyncLeaks) return;
  const ownStarts = ["index", "worker"].map(
    (name) => `${new URL(`./${name}.js`, import.meta.url).href}:1:1\n`,
  );
  internals.catchLeaks = (leaks) =>
    catchLeaks.call(
      state,
      leaks.filter(({ stack }) => !ownStarts.some((start) => stack.includes(start))),
    );
}
