// What passes between a test's worker and the main process. All of it is plain data.
import type { Position } from "../platform/stack.js";
import type { LocalTimes } from "./local-times.js";

/** The key of `RunContext` in Vitest's provided context, and of `FileRecord` in a file's meta. */
export const CHANNEL = "autogold";

/** The key under which a migration leaves its notes in a file's meta. */
export const MIGRATION = "autogoldMigration";

export const DEFAULT_DIR = "testdata";

export type UpdateMode = "none" | "new" | "all";

/** What the plugin tells the workers of one project about one run. */
export interface RunContext {
  readonly update: UpdateMode;
  /** Each change needs a report, for a person to judge. */
  readonly review: boolean;
  readonly root?: string;
  /** The root of the whole run, and when it began. */
  readonly run?: { readonly root: string; readonly startedAt: number };
  /** Where goldens are, from the project's root. */
  readonly dir: string;
  /** `dir` starts at each test file's folder instead. */
  readonly beside?: boolean;
  readonly color: boolean;
  /** No diff is cut: Vitest's `expandSnapshotDiff` is on. */
  readonly expandsDiffs?: boolean;
  /** What a page shows when it asks the main process for something. */
  readonly token?: string;
  /** How to ask for an update, as a sentence. */
  readonly hint: string;
  /**
   * Each test runs in an async store, which tells whose code is running. That slows every promise on
   * Node 20 and 22, so a plain update does without it until a file turns out to need it.
   */
  readonly tracesOrigins?: boolean;
  /** A test file may run again. */
  readonly hasRounds?: boolean;
  /** From an update's second round on, the values that count as written. */
  readonly planned?: PlannedByTask;
  /** The run is one of `--stabilize`, so each mismatch needs a `Sample`. */
  readonly stabilizes?: boolean;
  /** For assertions that have rules: the `difference` of the first `Sample`. */
  readonly firstSamples?: PlannedByTask;
}

/**
 * By task id and then by `placeOf`: the `storedFormOf` the record that was planned there, or `null`
 * if the value turned out to vary.
 */
export type PlannedByTask = Record<string, Record<string, string | null> | undefined>;

/** When an assertion was made. */
export interface Turn {
  /** Counts up through a worker's assertions, ours and those that `autogold fix` watches alike. */
  readonly order?: number;
  /** Under `retry`, how many tries of its test had failed before. */
  readonly failedTries?: number;
}

/** The test that made an assertion, and what became of the assertion there. */
export interface TestRef extends Turn {
  readonly test: string;
  /** Vitest's id of the test, or outside one, of the test file. */
  readonly taskId: string;
  /** What to tell the user if this value is stored. */
  readonly warnings?: readonly string[];
  /** The `changedParts` of a mismatch, by which the summary and the review group it. */
  readonly changes?: string;
  /** Set if the mismatch was thrown, because something might catch it. */
  readonly thrown?: Thrown;
  /** It was a mismatch, but with the value that an earlier round planned, so it counted as a pass. */
  readonly isAsPlanned?: boolean;
  readonly sample?: Sample;
  /** What `--stabilize` has put into this value. Only the main process sets it. */
  readonly placeholders?: readonly WrittenPlaceholder[];
}

/** What one round of `--stabilize` found at a mismatch. Its trees are as `packTree` gives them. */
export interface Sample {
  readonly difference: string;
  /** Its `got` side, spelled like the first sample's wherever a rule takes the two as equal. */
  readonly likeFirst?: string;
  readonly hasRules: boolean;
  /** How the value is stored. Only source text can hold a placeholder. */
  readonly format: "source" | "json" | "raw";
  /** What `expect.root` is. */
  readonly root: string;
}

export interface WrittenPlaceholder {
  /** As source, without its number: `expect.some("uuid")`. */
  readonly placeholder: string;
  /** Where it is in the value, as `formatPath` gives it. */
  readonly path: string;
}

export interface Thrown {
  /** What the error holds as its `ERROR_ID`. */
  readonly id: string;
  /** How the error's message starts. */
  readonly report: string;
  /** An earlier test may have made this call. Trust the golden's name only if the error failed this test. */
  readonly unsureOrigin?: "another test" | "not traced";
  /** An earlier round has dealt with this place, so another round would not get past it. */
  readonly isFinal: boolean;
}

/** Something that was not done, or that was done in a lesser way. */
export interface Problem {
  readonly file: string;
  readonly line?: number;
  readonly message: string;
  /** The tests that it concerns. */
  readonly taskIds?: readonly string[];
}

/** One comparison at an `expect(…)` call, made while updating. */
export interface InlineRecord extends Position, TestRef {
  readonly type: "site";
  /** A `Tree` with changes, as `packTree` gives it. An assertion that passed has none. */
  readonly difference?: string;
  readonly isBlank?: boolean;
  /** What `expect.root` is. */
  readonly root?: string;
  /** The dates in the difference, as the test's time zone has them. */
  readonly localTimes?: LocalTimes;
  readonly report?: string;
}

/** One comparison with a golden file, made while updating. */
export interface GoldenRecord extends TestRef {
  readonly type: "golden";
  readonly file: string;
  /** What the file should hold. An assertion that passed has none. */
  readonly content?: string;
  readonly encoding?: "base64";
  /** The content is stored as it is, and not as a printed value. */
  readonly isRaw?: boolean;
  /** The `checksum` of the file as the test found it. */
  readonly found?: string;
  readonly report?: string;
}

export type AssertionRecord = InlineRecord | GoldenRecord;

/** What a mismatch would have stored; `undefined` for an assertion that passed. */
export const storedFormOf = (assertion: AssertionRecord): string | undefined =>
  assertion.type === "site" ? assertion.difference : assertion.content;

export const isStale = (assertion: AssertionRecord): boolean =>
  storedFormOf(assertion) !== undefined;

/** The same text for all assertions that share one expected value. */
export const placeOf = (assertion: AssertionRecord): string =>
  assertion.type === "site"
    ? `${assertion.file}:${assertion.line}:${assertion.column}`
    : assertion.file;

/** Where to point a person at. */
export const locationOf = (assertion: AssertionRecord): Pick<Problem, "file" | "line"> => ({
  file: assertion.file,
  line: assertion.type === "site" ? assertion.line : undefined,
});

/** What one test file's run leaves in that file's meta. */
export interface FileRecord {
  /** The goldens that it used, from the project's root, so that reports merge across machines. */
  usedGoldens: string[];
  /** The plugin takes these out before other reporters store the meta. */
  assertions?: AssertionRecord[];
  warnings?: Problem[];
  /** An assertion was not recorded, as it may have come from a test that timed out and was not traced. */
  hasUntracedAssertion?: boolean;
  /** Vitest's own snapshots, as an update met them. */
  vitestSnapshots?: { taskId: string; key: string; isChanged: boolean }[];
  /** For want of this private member of Vitest's, the file must not run again. */
  missingMember?: string;
}

export const fileRecordIn = (meta: object): FileRecord | undefined =>
  (meta as Record<string, FileRecord | undefined>)[CHANNEL];

/** Tells whether a file has changed. FNV-1a: it guards against accidents only. */
export function checksum(bytes: Uint8Array | undefined): string {
  if (!bytes) return "missing";
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** The tests that asked for a change. */
export function tasksOf(assertions: readonly AssertionRecord[]): string[] {
  return [...new Set(assertions.filter(isStale).map(({ taskId }) => taskId))];
}
