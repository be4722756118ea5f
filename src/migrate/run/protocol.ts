// What passes between the command and the process in which it runs Vitest.
import type { ObservedRun } from "./snapshot-call.js";

/** The flags that say which Vitest config is meant. */
export interface ConfigLocation {
  readonly config?: string;
  readonly root?: string;
}

/** A test file in one project. */
export interface TestSpec {
  readonly file: string;
  readonly project: string;
}

/** Which test files to search for snapshots. */
export interface SuiteFilter {
  readonly filters: readonly string[];
  readonly projects: readonly string[];
}

/** One run of Vitest. It writes no snapshot and no golden. */
export interface RunRequest {
  readonly mode: "observe" | "check";
  readonly location: ConfigLocation;
  readonly select: SuiteFilter | { readonly specs: readonly TestSpec[] };
  /** Name the goldens as if the config set `beside`, which it does not yet. */
  readonly isBeside?: boolean;
  /** Sources for the plugin's `format` option, if it has one. */
  readonly toFormat?: readonly string[];
}

/** What the search for snapshots has found, before any test runs. */
export interface SuiteSurvey {
  readonly root: string;
  readonly configFile: string | undefined;
  /** The modules with snapshots that are no test files, each with all the test files that import it. */
  readonly helpers: Readonly<Record<string, readonly string[]>>;
  /** The test files that a project which was left out, or another config, may run too. */
  readonly runElsewhere: readonly string[];
  /** All `.snap` files under the root. */
  readonly snapFiles: readonly string[];
  /** The filters have left out no test file that reaches a snapshot. */
  readonly isWhole: boolean;
  /** The test files that have assertions of ours already. A rule for the whole suite must not break them. */
  readonly autogoldSpecs: readonly TestSpec[];
  readonly hasRootPlugin: boolean;
}

export interface SelectedTests {
  readonly specs: readonly TestSpec[];
  readonly survey?: SuiteSurvey;
}

export interface TestFileResult extends ObservedRun, TestSpec {
  readonly root: string;
  readonly hasPlugin: boolean;
  /** The user's config sets the plugin's `format`. */
  readonly hasFormat: boolean;
  /** The user's config sets `beside`. */
  readonly isBeside: boolean;
  readonly failure?: TestFileFailure;
}

export interface TestFileFailure {
  readonly line?: number;
  readonly message: string;
}

export type RunnerEvent =
  | ({ readonly type: "selected" } & SelectedTests)
  | ({ readonly type: "module" } & TestFileResult)
  /** An error outside any test. Without a file, it counts against them all. */
  | { readonly type: "unhandled"; readonly file?: string; readonly message: string }
  | {
      readonly type: "formatted";
      readonly file: string;
      readonly content?: string;
      readonly warning?: string;
    }
  | { readonly type: "end" }
  | { readonly type: "crash"; readonly message: string; readonly isUsage: boolean };
