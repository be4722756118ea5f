// What passes between the command and the process in which it runs Vitest.
import type { NewFile } from "../journal.js";
import type { Observed } from "./observed.js";

/** The flags that say which Vitest project is meant. */
export interface Location {
  readonly config?: string;
  readonly root?: string;
}

export interface Job {
  /** `observe` and `check` write nothing. `record` fills our blanks, and never Vitest's. */
  readonly mode: "observe" | "record" | "check";
  readonly location: Location;
  /** Exact files, or Vitest's filters for finding those that have snapshots. */
  readonly select: { readonly files: readonly string[] } | { readonly filters: readonly string[] };
}

export interface Selection {
  readonly root: string;
  readonly files: readonly string[];
  /** Files with snapshots that also run in a browser, where ours do not work. */
  readonly inBrowser: readonly string[];
  /** Filters that match no test file at all. */
  readonly unmatched: readonly string[];
  /** How many runs of a file there will be. */
  readonly total: number;
}

/** One run of one test file in one project. */
export interface ModuleResult extends Observed {
  readonly file: string;
  readonly root: string;
  readonly hasPlugin: boolean;
  readonly failure?: Failure;
  readonly newGoldens: NewFile[];
}

export interface Failure {
  readonly line?: number;
  readonly message: string;
}

export type Event =
  | ({ readonly type: "selected" } & Selection)
  | ({ readonly type: "module" } & ModuleResult)
  /** An error outside any test. Without a file, it counts against them all. */
  | { readonly type: "unhandled"; readonly file?: string; readonly message: string }
  /** `sources` are all test files, and the project's modules that the run loaded. */
  | { readonly type: "end"; readonly sources: readonly string[] }
  | { readonly type: "crash"; readonly message: string };
