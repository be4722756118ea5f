// What a run of Vitest's own snapshots shows. All of it is plain data.
import type { Position } from "../../host/stack.js";

/** Something in a value that Vitest's snapshot showed and ours would not. */
export type Loss = "serializer" | "toJSON" | "mock" | "opaque";

/** One call of a snapshot matcher. */
export interface Use {
  /** `undefined` if the stack trace shows none of the user's code. */
  readonly position?: Position;
  /** The test's name, any hint, and a counter. Every kind of snapshot advances the counter. */
  readonly key: string;
  readonly hint?: string;
  /** The `.snap` file of the test file, whether or not this snapshot is kept there. */
  readonly snapFile: string;
  /** The file of a `toMatchFileSnapshot`. */
  readonly ownFile?: string;
  /** It matched, in a test that is meant to pass. */
  readonly isTrusted: boolean;
  readonly isString: boolean;
  readonly loss?: Loss;
  /** A hash of the value as we would store it, or else the reason why we would not. */
  readonly digest?: string;
  readonly refusal?: string;
}

export interface SkippedTest {
  readonly name: string;
  readonly line?: number;
}

/** One run of one test file, in all the projects that have it. */
export interface Observed {
  readonly uses: Use[];
  readonly skipped: SkippedTest[];
}
