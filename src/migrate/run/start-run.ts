// Starts one run of Vitest, and collects its results. Each run gets a process of its own (runner.ts), so
// that nothing is cached from the last one, and so that it can be stopped.
import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { visible } from "../../core/base/text.js";
import { UsageError } from "../../protocol/flags.js";
import type {
  RunnerEvent,
  TestFileFailure,
  RunRequest,
  TestFileResult,
  SelectedTests,
} from "./protocol.js";

const GRACE_MS = 2000;
const MAX_LOG = 20_000;
const HAS_GROUPS = process.platform !== "win32";

export interface RunResults {
  readonly selection: SelectedTests;
  readonly modules: readonly TestFileResult[];
  /** The selected files that did not run to a pass. */
  readonly failures: ReadonlyMap<string, TestFileFailure>;
}

/** Ends the run's workers too, which may be stuck in a test. */
function kill(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (HAS_GROUPS && child.pid) process.kill(-child.pid, signal);
    else child.kill(signal);
  } catch {
    // It has ended already.
  }
}

function resultsOf(events: readonly RunnerEvent[], log: string): RunResults {
  const selection = events.find((event) => event.type === "selected");
  const end = events.find((event) => event.type === "end");
  if (!selection || !end) {
    const crash = events.find((event) => event.type === "crash");
    if (crash?.isUsage) throw new UsageError(crash.message);
    // Vitest prints some causes itself, and then throws an error that only points to them.
    const cause = [visible(log).trim(), crash?.message].filter(Boolean).join("\n");
    throw new UsageError(
      `Vitest stopped before it had run the tests, so nothing was migrated. Check that \`vitest run\` works.\n${cause}`,
    );
  }
  const modules = events.filter((event) => event.type === "module");
  const failures = new Map<string, TestFileFailure>();
  const files = selection.specs.map(({ file }) => file);
  for (const { file, project } of selection.specs) {
    if (!modules.some((module) => module.file === file && module.project === project))
      failures.set(file, { message: "It did not finish." });
  }
  for (const { file, message } of events.filter((event) => event.type === "unhandled")) {
    const named = files.filter((one) => one === file || (!file && message.includes(one)));
    for (const blamed of named.length > 0 ? named : files)
      failures.set(blamed, { message: `Unhandled error: ${message}` });
  }
  for (const { file, failure } of modules) if (failure) failures.set(file, failure);
  return { selection, modules, failures };
}

/** Settles only once the process is gone, so that nothing is written after it. */
export async function startRun(
  job: RunRequest,
  signal: AbortSignal,
  onEvent: (event: RunnerEvent) => void,
): Promise<RunResults> {
  signal.throwIfAborted();
  const child = fork(new URL("./migrate-runner.js", import.meta.url), {
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    detached: HAS_GROUPS,
  });
  const events: RunnerEvent[] = [];
  let log = "";
  child.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
    log = (log + chunk).slice(-MAX_LOG);
  });
  child.on("message", (event: RunnerEvent) => {
    events.push(event);
    onEvent(event);
  });
  let timer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    kill(child, "SIGTERM");
    timer = setTimeout(() => kill(child, "SIGKILL"), GRACE_MS);
  };
  signal.addEventListener("abort", stop);
  child.send(job);
  try {
    // Not "close": a server that a test left running would hold stderr open.
    await Promise.all([once(child, "exit"), once(child, "disconnect")]);
  } finally {
    signal.removeEventListener("abort", stop);
    clearTimeout(timer);
    child.stderr?.destroy();
  }
  if (signal.aborted) kill(child, "SIGKILL");
  signal.throwIfAborted();
  return resultsOf(events, stripVTControlCharacters(log));
}
