// What passes between a test's worker and the main process. All of it is plain data.
import type { Position } from "../value/call-site.js";

/** The key of `RunContext` in Vitest's provided context, and of `FileRecord` in a file's meta. */
export const CHANNEL = "autogold";

export const DEFAULT_DIR = "testdata";

export type UpdateMode = "none" | "new" | "all";

/** What the plugin tells the workers of one project about one run. */
export interface RunContext {
  readonly update: UpdateMode;
  /** Each change needs a report, for a person to judge. */
  readonly review: boolean;
  readonly root?: string;
  /** Where goldens are, from the project's root. */
  readonly dir: string;
  readonly color: boolean;
  /** How to ask for an update, as a sentence. */
  readonly hint: string;
}

/** One comparison at an `expect(…)` call, made while updating. */
export interface SiteVisit extends Position {
  readonly type: "site";
  readonly test: string;
  /** A `Tree` with changes, as JSON. A visit that passed has none. */
  readonly difference?: string;
  readonly isBlank?: boolean;
  readonly report?: string;
}

/** One comparison with a golden file, made while updating. */
export interface GoldenVisit {
  readonly type: "golden";
  readonly file: string;
  readonly test: string;
  /** What the file should hold. A visit that passed has none. */
  readonly content?: string;
  readonly encoding?: "base64";
  /** The `checksum` of the file as the test found it. */
  readonly found?: string;
  readonly report?: string;
}

export type Visit = SiteVisit | GoldenVisit;

/** What one test file's run leaves in that file's meta. */
export interface FileRecord {
  /** The goldens that it used, from the project's root, so that reports merge across machines. */
  readonly claims: string[];
  /** The plugin takes these out before other reporters store the meta. */
  visits?: Visit[];
}

/** Tells whether a file has changed. FNV-1a: it guards against accidents only. */
export function checksum(bytes: Uint8Array | undefined): string {
  if (!bytes) return "missing";
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
