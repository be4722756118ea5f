// How Vitest keeps its matchers in Chai. Every `expect`, the global and a test's own too, makes
// assertions of one class, whose state is in Chai's flags. The names are the same in 3.2, 4 and 5.
import { chai, type RunnerTestCase } from "vitest";
import { noteCaller, type CallSite } from "../platform/stack.js";

export type MatcherMethod = (this: object, ...args: unknown[]) => unknown;

const SITE = "autogoldSite";

/** An assertion at the time when its matcher runs. After `.resolves`, the subject is the promise's value. */
export interface AssertionState {
  readonly subject: unknown;
  readonly isNegated?: boolean;
  /** Chai's `.deep` came before the matcher. */
  readonly isDeep?: boolean;
  /** Where the assertion began to wait: see `noteSitesOfWaits`. */
  readonly site?: CallSite;
  /** The subject is what a promise rejected with. */
  readonly isRejection?: boolean;
  /** For `expect.soft`: the test to whose errors a failure is added, in place of being thrown. */
  readonly softTest?: RunnerTestCase;
}

export function stateOf(assertion: object): AssertionState {
  const flag = (name: string): unknown => chai.util.flag(assertion, name);
  return {
    subject: flag("object"),
    isNegated: Boolean(flag("negate")),
    isDeep: Boolean(flag("deep")),
    site: flag(SITE) as CallSite | undefined,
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

/** False only if the project is known to have called no `expect.addEqualityTesters`. */
export function mayHaveEqualityTesters(): boolean {
  const shared = Reflect.get(globalThis, Symbol.for("$$jest-matchers-object")) as
    { customEqualityTesters?: unknown[] } | undefined;
  return shared?.customEqualityTesters?.length !== 0;
}

/** Chai's plugins tell a matcher from a property by its descriptor, so a matcher must stay a plain method. */
export const setMatcher = (name: string, matcher: MatcherMethod): void =>
  void Reflect.set(chai.Assertion.prototype, name, matcher);

/**
 * After `.resolves`, `.rejects` and `expect.poll`, a matcher runs when the test's code is no longer on
 * the stack. This has such an assertion note its site while it still is.
 */
export function noteSitesOfWaits(depth: number): void {
  const { prototype } = chai.Assertion;
  for (const name of ["resolves", "rejects", "withContext"]) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
    const key = "value" in descriptor ? "value" : "get";
    const original = Reflect.get(descriptor, key) as MatcherMethod | undefined;
    const noting: MatcherMethod = function (...args) {
      const waits = key === "get" || (args[0] as { poll?: boolean } | undefined)?.poll;
      if (waits) chai.util.flag(this, SITE, noteCaller(noting, depth));
      return original!.apply(this, args);
    };
    if (original) Object.defineProperty(prototype, name, { ...descriptor, [key]: noting });
  }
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
