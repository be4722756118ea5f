// What the probe records of each of Vitest's snapshot assertions. It is plain data, since it crosses processes.
import type { Position } from "../../platform/stack.js";

/** In a captured value, `matcher(n)` stands for the part that the nth property matcher judged. */
export const MATCHER_MARK = "matcher";

export type KeyPath = readonly (string | number)[];

/** A rule that the migration may add to an assertion. */
export type AddedRule = "byJson" | "ordered";

/** Where a snapshot serializer comes from: a call of `addSnapshotSerializer`, or the option `snapshotSerializers`. */
export type SerializerOrigin = Position | "option" | "unknown";

/** A value as we would store it, or why we would not. */
export interface CapturedValue {
  /** A `Tree`, as JSON. */
  readonly value?: string;
  readonly refusal?: string;
  /** Where the property matchers lie; `undefined` if no properties were given. */
  readonly matchers?: readonly KeyPath[];
  /** The serializers under which the value was captured, and that have no rule yet. */
  readonly serializers?: readonly SerializerOrigin[];
  /** Under `byJson()`, the value is the same but for its views. */
  readonly fitsJsonRule?: boolean;
  /** Vitest checked the order of the keys of some object in it. */
  readonly needsKeyOrder?: boolean;
  /** A serializer or `snapshotFormat` may have kept Vitest from showing all of it. */
  readonly isShownInPart?: boolean;
}

/** Where a snapshot's golden would go. */
export interface GoldenTarget {
  /** Absolute. */
  readonly stem: string;
  readonly namedStem?: string;
  readonly ext?: string;
  /** How many unnamed goldens its test had used by then, and whether more came after. */
  readonly before: number;
  isFollowed?: boolean;
}

/** One call of a snapshot matcher. */
export interface SnapshotCall extends CapturedValue {
  /** `undefined` if the stack trace shows none of the user's code. */
  readonly position?: Position;
  /** The test's name, any hint, and a counter. Every kind of snapshot advances the counter. */
  readonly key: string;
  /** The `.snap` file of the test file, whether or not this snapshot is kept there. */
  readonly snapFile: string;
  /** The file of a `toMatchFileSnapshot`. */
  readonly ownFile?: string;
  /** It matched, in a test that is meant to pass. */
  readonly isTrusted: boolean;
  readonly isString?: boolean;
  /** Tells one try of one test from any other. */
  readonly attempt?: string;
  readonly testLine?: number;
  readonly golden?: GoldenTarget;
  /** What `expect.root` is. */
  readonly root?: string;
}

export interface SkippedTest {
  readonly name: string;
  readonly line?: number;
}

/** The option `snapshotSerializers` of a project. */
export interface SerializerOption {
  readonly configFile: string;
  readonly root: string;
  /** The option's entries, as Vitest has resolved them. */
  readonly files: readonly string[];
}

/** One run of one test file in one project. */
export interface ObservedRun {
  readonly file: string;
  readonly calls: readonly SnapshotCall[];
  readonly skipped: readonly SkippedTest[];
  readonly serializerOption?: SerializerOption;
}
