// Some values can be read in more than one way: by their fields or as a view, for instance. Where a
// snapshot exists, its spelling decides. For a value that is not stored yet, this mode does.

/** What a value shows to its users, as opposed to its fields. See `view.ts`. */
export interface ValueView {
  /** The name of the value's class, if it has one. */
  readonly name: string | undefined;
  readonly value: unknown;
  /** The method that gave the view, such as `toJSON`. */
  readonly method?: object;
}

/** The options and the cache that all traversals of one assertion, or of one call, share. */
export interface CaptureMode {
  /** Use the spellings that an update stores. `print` and `diff` show more of the fields instead. */
  readonly isStoring: boolean;
  /**
   * Skip the slow check of whether a class comes from node_modules. The result may lack views, so use
   * it only for the quick comparison with a golden's text, and never for writing.
   */
  readonly skipsDependencyCheck?: boolean;
  /** The value is the expected side of a comparison. */
  readonly isWant?: boolean;
  /** Show what the calls of a mock returned, as Vitest's snapshots do. Migration needs that. */
  readonly showsResults?: boolean;
  /** The project's root. */
  readonly root?: string;
  /**
   * The classes of the instances that were stored with no fields, by name. If one is a dependency's,
   * its state is probably hidden, and an update warns.
   */
  readonly emptyClasses: Map<string, object>;
  /** The names under which iterators, streams and Blobs were stored without their content. An update warns. */
  readonly unreadClasses: Set<string>;
  /** Each view is read once, since `toJSON` may be slow or give new objects each time. */
  readonly views: WeakMap<object, ValueView | undefined>;
}

export function newCaptureMode(purpose: "store" | "show", root?: string): CaptureMode {
  return {
    isStoring: purpose === "store",
    root,
    emptyClasses: new Map(),
    unreadClasses: new Set(),
    views: new WeakMap(),
  };
}
