// Shows on stderr how far a command's run has come.

/** A log gets a new line this often. A terminal's one line is redrawn each time. */
const LOG_INTERVAL_MS = 10_000;

export class ProgressLine {
  private readonly isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  private shownAt = Date.now();

  show(line: string): void {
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
