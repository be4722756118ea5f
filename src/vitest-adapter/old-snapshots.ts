// How `autogold migrate` watches Vitest's own snapshot assertions, and keeps them from writing.
// None of this is public: Vitest has no hook for a snapshot that is compared.
import type { ExpectStatic } from "vitest";

type SnapshotState = ReturnType<ExpectStatic["getState"]>["snapshotState"];
type Method = (this: object, ...args: unknown[]) => unknown;

/** One snapshot that Vitest is asked to compare. */
export type MatchRequest = Parameters<SnapshotState["match"]>[0];

/** What the option `snapshotFormat` changes about the data that a snapshot shows. */
export interface SnapshotFormat {
  readonly callsToJson: boolean;
  readonly showsKeyOrder: boolean;
  /** It shows some data that the default format does not. */
  readonly showsMore: boolean;
  /** It may leave out some data that the default format shows. */
  readonly showsLess: boolean;
}

/** The options that change only how the same data is spelled. */
const LAYOUT_OPTIONS = /^(?:escape\w+|highlight|indent|min|printBasicPrototype|theme)$/;

/** The `.snap` file of the test file that is running, whether or not it exists. */
export const snapFileOf = (expect: ExpectStatic): string =>
  expect.getState().snapshotState.snapshotPath;

export function snapshotFormatOf(expect: ExpectStatic): SnapshotFormat {
  const { _snapshotFormat: options = {} } = expect.getState().snapshotState as unknown as {
    _snapshotFormat?: Record<string, unknown>;
  };
  const { callToJSON, compareKeys, printFunctionName, maxOutputLength, ...others } = options;
  const [callsToJson, showsKeyOrder] = [callToJSON !== false, compareKeys === null];
  // Since 4.1 there is always a limit, which by default no snapshot reaches.
  const isCut = typeof maxOutputLength === "number" && maxOutputLength < 2 ** 27;
  return {
    callsToJson,
    showsKeyOrder,
    showsMore: !callsToJson || showsKeyOrder || printFunctionName === true,
    showsLess:
      isCut || !callsToJson || Object.keys(others).some((key) => !LAYOUT_OPTIONS.test(key)),
  };
}

export function wrapMethod(owner: object, name: string, wrap: (original: Method) => Method): void {
  const original = Reflect.get(owner, name) as Method | undefined;
  if (original) Reflect.set(owner, name, wrap(original));
}

/**
 * Calls `onTake` whenever one of these matchers is read off an assertion, just before it is called.
 * A wrapper would not do, because Vitest finds an inline snapshot's place by counting stack frames.
 *
 * @param onTake Gets the assertion, and the function above whose frame the user's code is.
 */
export function watchMatchers(
  assertionPrototype: object,
  names: Iterable<string>,
  onTake: (assertion: object, callee: () => unknown) => void,
): void {
  for (const name of names) {
    let method: unknown = Reflect.get(assertionPrototype, name);
    function get(this: object): unknown {
      onTake(this, get);
      return method;
    }
    const set = (other: unknown): void => void (method = other);
    Object.defineProperty(assertionPrototype, name, { configurable: true, get, set });
  }
}

/** The key of a snapshot, and whether it matched. */
export interface MatchVerdict {
  readonly key: string;
  readonly pass: boolean;
}

export interface SnapshotListener {
  /** Must call `compare`, and return what that does. */
  onMatch(request: MatchRequest, compare: () => MatchVerdict): MatchVerdict;
  /** Vitest has compared an ARIA snapshot, or another of a kind that brings its own comparison. */
  onOtherKind(key: string): void;
}

/** Watches the comparisons of the test file that is running. */
export function watchSnapshots(expect: ExpectStatic, listener: SnapshotListener): void {
  const state = expect.getState().snapshotState;
  wrapMethod(state, "match", (original) => (request) => {
    // Vitest may look for an inline snapshot's place in the top ten frames, and the listener adds its own.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit += 10;
    try {
      const compare = (): MatchVerdict => original.call(state, request) as MatchVerdict;
      return listener.onMatch(request as MatchRequest, compare);
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  });
  wrapMethod(state, "processDomainSnapshot", (original) => (request) => {
    const verdict = original.call(state, request) as MatchVerdict;
    listener.onOtherKind(verdict.key);
    return verdict;
  });
}

/** When it may write nothing, Vitest fails a file for obsolete entries, which a local run only lists. */
export const isObsoleteError = ({ message }: { message?: string }): boolean =>
  message?.startsWith("Obsolete snapshots found") === true;

/** The test file that was running when an unhandled error was thrown, if Vitest knows. */
export const testFileOfError = (error: object): string | undefined =>
  (error as { VITEST_TEST_PATH?: string }).VITEST_TEST_PATH;
