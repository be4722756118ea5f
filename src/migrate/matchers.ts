/** Where an old snapshot is kept: in the source, in a `.snap` file, or in a file of its own. */
export type OldKind = "inline" | "snap" | "file";

/** The matchers of Vitest's that a migration knows. */
export const MATCHERS: ReadonlyMap<string, OldKind> = new Map([
  ["toMatchInlineSnapshot", "inline"],
  ["toThrowErrorMatchingInlineSnapshot", "inline"],
  ["toMatchSnapshot", "snap"],
  ["matchSnapshot", "snap"],
  ["toThrowErrorMatchingSnapshot", "snap"],
  ["toMatchFileSnapshot", "file"],
]);

/** The names of those matchers, and of others that stay with Vitest, such as `toMatchAriaSnapshot`. */
export const SNAPSHOT_WORD: RegExp = /\b(?:to(?:Match|Throw)\w*|match)Snapshot\b/;
