import { plural } from "../../core/base/text.js";
import type { RunnerEvent } from "./protocol.js";

/** A log gets a new line this often. A terminal's one line is redrawn for each file. */
const LOG_INTERVAL_MS = 10_000;

/** Shows one run's progress on stderr. Returns the listener for its events. */
export function showProgress(label: string): (event: RunnerEvent) => void {
  const { stderr } = process;
  const isLive = stderr.isTTY && process.env.TERM !== "dumb";
  let [done, total, shownAt] = [0, 0, Date.now()];
  if (isLive) stderr.write(`${label}…`);
  return (event) => {
    if (event.type === "selected") total = event.specs.length;
    if (event.type === "module") done++;
    const count = `${done} of ${plural(total, "file")}`;
    if (isLive) {
      stderr.write(`\r${label}… ${count}${/^(?:end|crash)$/.test(event.type) ? "\n" : ""}`);
    } else if (event.type === "selected" && total > 0) {
      stderr.write(`${label}: ${plural(total, "file")}\n`);
    } else if (Date.now() - shownAt >= LOG_INTERVAL_MS) {
      stderr.write(`  ${count}\n`);
      shownAt = Date.now();
    }
  };
}
