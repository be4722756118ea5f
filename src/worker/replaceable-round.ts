// A round that another may replace must leave no trace of Vitest's: it writes none of Vitest's own
// snapshots, takes no screenshot of a planned failure, and does not stop the run under `--bail`.
import type { RunnerTestCase, RunnerTestFile } from "vitest";
import { isPage } from "../platform/host.js";
import { isErrorOf } from "../protocol/error-marks.js";
import type { AssertionRecord, FileRecord, RunContext } from "../protocol/record.js";
import { watchOwnSnapshots } from "../vitest-adapter/own-snapshots.js";
import { suspendBail, suspendScreenshots } from "../vitest-adapter/runner.js";

/** What Vitest does about failed tests, while that is turned off. */
export class FailureEffects {
  private resumeBail: (() => void) | undefined;
  private resumeScreenshots: (() => void) | undefined;

  /** A mismatch is about to be thrown. A page takes its screenshot before we can see how the test ended. */
  onThrow(): void {
    if (isPage) this.resumeScreenshots ??= suspendScreenshots();
  }

  /** After a test that was cut short, the file's failures may be mere effects of that. */
  onTestEnd(
    { result }: RunnerTestCase,
    assertions: readonly AssertionRecord[],
    wasAlone: boolean,
  ): void {
    const errors = result?.state === "fail" ? (result.errors ?? []) : [];
    const awaitsNextRound = assertions.some(
      ({ thrown }) => thrown && !thrown.isFinal && errors.some((error) => isErrorOf(thrown, error)),
    );
    if (awaitsNextRound) this.resumeBail ??= suspendBail();
    if (!this.resumeBail && wasAlone) this.resume();
  }

  resume(): void {
    this.resumeBail?.();
    this.resumeScreenshots?.();
    this.resumeBail = this.resumeScreenshots = undefined;
  }
}

/** Has Vitest's own snapshots recorded, and their writes held back if the file may run again. */
export function recordVitestSnapshots(
  file: RunnerTestFile,
  record: FileRecord,
  { planned, stabilizes }: RunContext,
): void {
  watchOwnSnapshots(file, {
    onSnapshot(taskId, key, isChanged) {
      (record.vitestSnapshots ??= []).push({ taskId, key, isChanged });
    },
    shouldHoldWrites: () =>
      Boolean(planned || stabilizes || record.hasUntracedAssertion) ||
      (record.assertions ?? []).some(({ thrown }) => thrown),
    onMissingMember: (member) => void (record.missingMember = member),
  });
}
