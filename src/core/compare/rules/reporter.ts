// The public types of `reporter()`, the rule that lets a user watch a comparison.

/** One step of the walk, from a value down to one of its parts. */
export interface Step {
  /** The property's key, the entry's key, or the item's index. `undefined` at the root. */
  readonly key: unknown;
  /** In a list, the item's index in `want`; -1 if it is not there. */
  readonly wantIndex?: number;
  /** In a list, the item's index in `got`; -1 if it is not there. */
  readonly gotIndex?: number;
  readonly want: unknown;
  readonly got: unknown;
  /** The side that has no such part. */
  readonly missing?: "want" | "got";
}

/** The verdict on a leaf of the walk. */
export interface Result {
  readonly equal: boolean;
  /** What decided, if not the values alone: a rule's name, `"matcher"` or `"cycle"`. */
  readonly by?: string;
}

/** Watches a comparison. Each `pushStep` is closed by a `popStep`; a leaf gets one `report`. */
export interface Reporter {
  pushStep?(step: Step): void;
  report?(result: Result): void;
  popStep?(): void;
}
