// What passes between a test's worker and the main process. All of it is plain data.
import type { Position } from "../platform/stack.js";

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
  readonly color: boolean;
  /** What a page shows when it asks the main process for something. */
  readonly token?: string;
  /** How to ask for an update, as a sentence. */
  readonly hint: string;
}

/** Who made a comparison. */
export interface TestRef {
  readonly test: string;
  /** Vitest's id of the test, or outside one, of the test file. */
  readonly taskId: string;
  /** What to tell the user if this value is stored. */
  readonly warnings?: readonly string[];
  /** Set if the mismatch was thrown, because something might catch it. */
  thrown?: Thrown;
}

export interface Thrown {
  /** How the error's message starts. */
  readonly report: string;
  /** It was thrown again and again, and none of our assertions came after it. */
  isLastTry: boolean;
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
  /** A `Tree` with changes, as JSON. A visit that passed has none. */
  readonly difference?: string;
  readonly isBlank?: boolean;
  /** What `expect.root` is. */
  readonly root?: string;
  readonly report?: string;
}

/** One comparison with a golden file, made while updating. */
export interface GoldenRecord extends TestRef {
  readonly type: "golden";
  readonly file: string;
  /** What the file should hold. A visit that passed has none. */
  readonly content?: string;
  readonly encoding?: "base64";
  /** The `checksum` of the file as the test found it. */
  readonly found?: string;
  readonly report?: string;
}

export type AssertionRecord = InlineRecord | GoldenRecord;

export const isStale = (assertion: AssertionRecord): boolean =>
  (assertion.type === "site" ? assertion.difference : assertion.content) !== undefined;

/** What one test file's run leaves in that file's meta. */
export interface FileRecord {
  /** The goldens that it used, from the project's root, so that reports merge across machines. */
  readonly usedGoldens: string[];
  /** The plugin takes these out before other reporters store the meta. */
  assertions?: AssertionRecord[];
  warnings?: Problem[];
}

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
