// Watches Vitest's own snapshots in a worker, during an update. Vitest writes them as each test file
// ends. If that file may run again, the writes are handed to the main process, which makes those of
// the file's last round and no others.
import { expect, type RunnerTestFile } from "vitest";
import { vitestWorker } from "./worker-modules.js";

/** A write that was held back. `null` stands for no file. */
export interface HeldWrite {
  readonly file: string;
  readonly content: string | null;
  readonly found: string | null;
}

/** What travels with a file's counts of snapshots. Its meta would not do, since Vitest 3.2 has sent that by then. */
export interface HeldWrites {
  readonly autogold?: { readonly fileId: string; readonly writes: readonly HeldWrite[] };
}

export interface SnapshotWatcher {
  /** @param isChanged Vitest has failed the snapshot, or is going to write it. */
  onSnapshot(testId: string, key: string, isChanged: boolean): void;
  shouldHoldWrites(): boolean;
  /** For want of this private member, the snapshots cannot be watched. */
  onMissingMember(member: string): void;
}

interface SnapshotEnvironment {
  readSnapshotFile(file: string): Promise<string | null>;
  saveSnapshotFile(file: string, content: string): Promise<void>;
  removeSnapshotFile(file: string): Promise<void>;
}

type Compare = (request: { testId: string }) => { key: string; pass: boolean };

interface SnapshotState {
  readonly testFilePath?: string;
  readonly matched?: Map<string, number>;
  readonly environment?: SnapshotEnvironment;
  match?: Compare;
  /** Compares an ARIA snapshot, or another of a kind that brings its own comparison. */
  processDomainSnapshot?: Compare;
  pack?(): Promise<object>;
}

const WATCHED = Symbol.for("vitest-autogold.watched");

function watchComparisons(state: SnapshotState, watcher: SnapshotWatcher): void {
  const matchesOf = (testId: string): number => state.matched?.get(testId) ?? 0;
  for (const name of ["match", "processDomainSnapshot"] as const) {
    const compare = state[name]?.bind(state);
    if (!compare) continue;
    state[name] = (request) => {
      const before = matchesOf(request.testId);
      // Vitest looks for an inline snapshot's place in the top frames, and this wrapper adds one.
      Error.stackTraceLimit++;
      try {
        const verdict = compare(request);
        watcher.onSnapshot(request.testId, verdict.key, matchesOf(request.testId) === before);
        return verdict;
      } finally {
        Error.stackTraceLimit--;
      }
    };
  }
}

/** Without isolation, the next test file has the same environment, so its methods are put back. */
function holdWrites(
  state: Required<SnapshotState>,
  fileId: string,
  watcher: SnapshotWatcher,
): void {
  const { environment } = state;
  const pack = state.pack.bind(state);
  const writes: HeldWrite[] = [];
  const hold = async (file: string, content: string | null = null): Promise<void> =>
    void writes.push({ file, content, found: await environment.readSnapshotFile(file) });
  state.pack = async (): Promise<HeldWrites> => {
    if (!watcher.shouldHoldWrites()) return pack();
    const { saveSnapshotFile, removeSnapshotFile } = environment;
    Object.assign(environment, { saveSnapshotFile: hold, removeSnapshotFile: hold });
    try {
      return { ...(await pack()), autogold: { fileId, writes } };
    } finally {
      Object.assign(environment, { saveSnapshotFile, removeSnapshotFile });
    }
  };
}

/** Call this while a test of the file is running: only then does Vitest show the file's snapshot state. */
export function watchOwnSnapshots(file: RunnerTestFile, watcher: SnapshotWatcher): void {
  if (vitestWorker()?.config.snapshotOptions?.updateSnapshot === "none") return;
  const state = expect.getState().snapshotState as unknown as SnapshotState | undefined;
  if (!state) return watcher.onMissingMember("snapshotState");
  if (WATCHED in state || (state.testFilePath ?? file.filepath) !== file.filepath) return;
  Object.assign(state, { [WATCHED]: true });
  const missing = (["match", "matched", "environment", "pack"] as const).find((one) => !state[one]);
  if (missing) return watcher.onMissingMember(`snapshotState.${missing}`);
  watchComparisons(state, watcher);
  holdWrites(state as Required<SnapshotState>, file.id, watcher);
}
