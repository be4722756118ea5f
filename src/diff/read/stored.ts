// A snapshot as one side of a comparison has it, whichever kind of file it came from.

/** What `Stored.read` gives for a text that spells no value. */
export const NOT_DATA: unique symbol = Symbol("not data");

export interface Stored {
  /** The file that holds it, from the top of the repository. */
  readonly file: string;
  readonly line?: number;
  /** The name of its test file, without the folder; empty if that is not known. */
  readonly testFile: string;
  /** The titles that lead to its test. The snapshots of one test come in their order. */
  readonly title: string;
  /** As it is written. Two snapshots with the same text are the same. */
  readonly text: string;
  /** Its value, in which placeholders and matchers are inert: see `as-written.ts`. */
  read(): unknown;
}

/** A rule such as `ignore("id")` in a test file. It loosens a check without changing a stored value. */
export interface LooseningRule {
  readonly file: string;
  readonly line: number;
  readonly title: string;
  readonly text: string;
}

/** What one version of a file holds. */
export interface Holdings {
  readonly snapshots: readonly Stored[];
  readonly rules?: readonly LooseningRule[];
  /** The titles of the tests and suites in a test file, and "" for the file itself. */
  readonly titles?: ReadonlySet<string>;
}
