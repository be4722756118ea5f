// The only reporter of `autogold fix`. The project's own would print failures that are about to be fixed.
import type { Reporter } from "vitest/node";
import { plural } from "../core/base/text.js";

/** A log gets a new line this often. A terminal's one line is redrawn for each file. */
const LOG_INTERVAL_MS = 10_000;

export class Progress implements Reporter {
  private readonly isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  private started = 0;
  private total = 0;
  private shownAt = Date.now();

  /** Counts from 0 again, for a round of so many files. */
  startRound(total: number): void {
    this.clear();
    [this.started, this.total] = [0, total];
  }

  onTestRunStart(specifications: readonly unknown[]): void {
    this.startRound(specifications.length);
  }

  /** The rounds hold back the news of a file's end, so files are counted as they start. */
  onTestModuleQueued(): void {
    const line = `autogold: running ${++this.started} of ${plural(this.total, "test file")}`;
    if (this.isLive) process.stderr.write(`\r${line}`);
    else if (Date.now() - this.shownAt >= LOG_INTERVAL_MS) {
      process.stderr.write(`${line}\n`);
      this.shownAt = Date.now();
    }
  }

  clear(): void {
    if (this.isLive) process.stderr.write("\r\x1b[K");
  }
}
