// How Vitest keeps its matchers in Chai. Every `expect`, the global and a test's own too, makes
// assertions of one class, whose state is in Chai's flags. The names are the same in 3.2, 4 and 5.
import { chai, type RunnerTestCase } from "vitest";

export type MatcherMethod = (this: object, ...args: unknown[]) => unknown;

/** An assertion at the time when its matcher runs. After `.resolves`, the subject is the promise's value. */
export interface AssertionState {
  readonly subject: unknown;
  readonly isNegated: boolean;
  /** The subject is what a promise rejected with. */
  readonly isRejection: boolean;
  /** For `expect.soft`: the test to whose errors a failure is added, in place of being thrown. */
  readonly softTest: RunnerTestCase | undefined;
}

export function stateOf(assertion: object): AssertionState {
  const flag = (name: string): unknown => chai.util.flag(assertion, name);
  return {
    subject: flag("object"),
    isNegated: Boolean(flag("negate")),
    isRejection: flag("promise") === "rejects",
    softTest: flag("soft") ? (flag("vitest-test") as RunnerTestCase | undefined) : undefined,
  };
}

export const setSubject = (assertion: object, subject: unknown): void =>
  void chai.util.flag(assertion, "object", subject);

/** `undefined` if this version of Vitest has no such matcher. */
export const matcherNamed = (name: string): MatcherMethod | undefined =>
  Reflect.get(chai.Assertion.prototype, name) as MatcherMethod | undefined;

/** Whether a matcher passes, outside any test and uncounted by `expect.assertions`. */
export function wouldPass(matcher: MatcherMethod, got: unknown, want: unknown): boolean {
  const assertion = new chai.Assertion(got);
  try {
    matcher.call(assertion, want);
    return true;
  } catch {
    return false;
  }
}

/**
 * Has `get` give the matcher each time that a test takes it from an assertion. After `.resolves` and
 * `expect.poll`, that is the only moment at which the test's own code is on the stack. A matcher that
 * the project defines under this name later takes its place for good.
 */
export function interceptMatcher(name: string, get: () => MatcherMethod): void {
  function set(this: object, value: unknown): void {
    Object.defineProperty(this, name, { value, configurable: true, writable: true });
  }
  Object.defineProperty(chai.Assertion.prototype, name, { configurable: true, get, set });
}

/**
 * Gives an error a property that reaches the main process, but that a test which catches the error
 * does not find among its keys. Vitest sends what `toJSON` gives, or else all properties, hidden ones too.
 *
 * @param isCopy The error is the plain copy that Vitest has made of a soft assertion's.
 */
export function markError(error: object, key: string, value: string, isCopy: boolean): void {
  Reflect.defineProperty(error, key, { value, enumerable: isCopy });
  const { toJSON } = error as { toJSON?: (...args: unknown[]) => object };
  if (typeof toJSON !== "function") return;
  Reflect.defineProperty(error, "toJSON", {
    value: (...args: unknown[]) => ({ ...toJSON.apply(error, args), [key]: value }),
    configurable: true,
  });
}
