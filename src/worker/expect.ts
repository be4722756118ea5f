// Vitest's `expect`, with `.equal` added.
import { chai, expect as vitestExpect, type ExpectStatic } from "vitest";
import { noteCaller } from "../platform/stack.js";
import { projectPath } from "../core/value/project-path.js";
import { isObject } from "../core/value/shape.js";
import { standIns } from "../core/value/stand-ins.js";
import { currentAttempt, currentFile, isRunning, runContext, WITHOUT_PLUGIN } from "./attempt.js";
import { runAssertion, type UserCall } from "./failure.js";
import { checkEqual, checkUnequal, type EqualArguments, type Expected } from "./inline.js";
import type { Option } from "./options.js";
import { countOnGlobal, rootOf, type Scope } from "./scope.js";

/**
 * An expected value that knows where it is written, so it can be compared anywhere.
 *
 * @example
 * const rows: { input: string; want: Expectation }[] = [{ input: "1+1", want: expect() }];
 * test.each(rows)("$input", ({ input, want }) => want.equal(parse(input)));
 */
export interface Expectation {
  /** Fails with a diff unless `got` is the expected value. Under `--update`, records it instead. */
  equal(got: unknown, ...options: Option[]): void;
}

/** What `expect(value)` returns: Vitest's assertion, in which `equal` and `not.equal` are ours. */
export type Assertion<T = unknown> = Expectation & {
  /** `expect(want).not.equal(got)` fails if the two are equal. It is never updated. */
  readonly not: Assertion<T>;
} & ReturnType<typeof vitestExpect<T>>;

type Expect = <T = undefined>(want?: T, message?: string) => Assertion<T>;

/** Keys that printers and `await` try on any object, such as a row of a table. Chai would throw. */
const PROBES =
  /^[$@]|^_is|^(?:then|catch|constructor|inspect|toJSON|toString|valueOf|asymmetricMatch|nodeType|tagName|hasAttribute)$/;

/** Own members, and behind them those of an assertion that is made when one is first asked for. */
function withFallback<T extends object>(own: T, theirs: () => object, not?: () => object): T {
  const isOwn = (key: string | symbol): boolean =>
    typeof key === "symbol" || key === "equal" || PROBES.test(key);
  // Members are handed out unbound: Vitest finds an inline snapshot's place by counting frames.
  return new Proxy(own, {
    get: (_, key): unknown =>
      isOwn(key)
        ? Reflect.get(own, key)
        : key === "not" && not
          ? not()
          : Reflect.get(theirs(), key),
    set: (_, key, value) => Reflect.set(isOwn(key) ? own : theirs(), key, value),
    has: (_, key) => key in own || (!isOwn(key) && key in chai.Assertion.prototype),
  });
}

/** @param check Compares with what `equal` was given. */
function equalMethod(
  isSoft: boolean,
  check: (given: EqualArguments, call: UserCall, scope: Scope) => void,
): Expectation {
  function equal(...given: EqualArguments): void {
    if ((given as unknown[]).length === 0)
      throw new TypeError("equal() needs the value to check: expect(want).equal(got).");
    const call = { entry: equal, isSoft };
    runAssertion(call, (scope) => check(given, call, scope));
  }
  return { equal };
}

function assertionOf(expected: Expected, isSoft: boolean): Expectation {
  // Vitest counts an assertion as it is made, whether or not a matcher follows.
  const attempt = currentAttempt();
  if (attempt) {
    attempt.undecided++;
    countOnGlobal(1);
  }
  let made: object | undefined;
  function theirs(): object {
    if (made) return made;
    if (attempt && attempt.undecided > 0 && isRunning(attempt)) {
      attempt.undecided--;
      countOnGlobal(-1);
    }
    const args = expected.args as [unknown, string?];
    return (made = isSoft ? vitestExpect.soft(...args) : vitestExpect(...args));
  }
  function not(): object {
    let negated: object | undefined;
    return withFallback(
      equalMethod(isSoft, (given, _, scope) => checkUnequal(expected, given, scope)),
      () => (negated ??= Reflect.get(theirs(), "not") as object),
    );
  }
  return withFallback(
    equalMethod(isSoft, (given, call, scope) => checkEqual(expected, given, call, scope)),
    theirs,
    not,
  );
}

function expectValue(...args: Expected["args"]): Expectation {
  return assertionOf({ site: noteCaller(expectValue), args }, false);
}

function soft(...args: Expected["args"]): Expectation {
  return assertionOf({ site: noteCaller(soft), args }, true);
}

const isLocated = (value: unknown): boolean =>
  value === null || (isObject(value) && ("nodeType" in value || "selector" in value));

/** In a browser, Vitest has an `expect.element` too. It takes a locator, a DOM element or `null`. */
function element(...args: Parameters<typeof standIns.element>): unknown {
  const theirs: unknown = Reflect.get(vitestExpect, "element");
  if (typeof theirs === "function" && isLocated(args[0]))
    return Reflect.apply(theirs, undefined, args);
  return standIns.element(...args);
}

interface Members {
  /** Like `expect`, but a mismatch fails the test at its end, so that all of them show. */
  soft: Expect;
  /**
   * The project's root, with the system's separators. An update writes it where a string holds that folder.
   *
   * @example
   * expect({ cwd: expect.root }).equal(options);
   */
  readonly root: string;
  /**
   * A path under the project's root, with the system's separators. An update writes it wherever a string
   * holds such a path, so that the snapshot passes in another checkout and on another system.
   *
   * @param path From the root, with forward slashes.
   * @example
   * expect(`Cannot read ${expect.path("src/a.ts")}`).equal(error.message);
   */
  path(path: string): string;
}

function currentRoot(): string {
  const file = currentFile();
  return rootOf({ file, context: file ? runContext() : WITHOUT_PLUGIN });
}

const path = (fromRoot: string): string => projectPath(currentRoot(), fromRoot);

// By inheritance, the matchers that `expect.extend` adds later are found too.
Object.setPrototypeOf(expectValue, vitestExpect);
Object.setPrototypeOf(soft, expectValue);
Object.assign(expectValue, standIns, { soft, element, path });
Object.defineProperty(expectValue, "root", { get: currentRoot });

/** Lists Vitest's members as our own, so that `{ ...expect }` and `Object.assign` copy them too. */
function withInheritedKeys(own: object): object {
  return new Proxy(own, {
    ownKeys: () => [...new Set([...Reflect.ownKeys(own), ...Reflect.ownKeys(vitestExpect)])],
    getOwnPropertyDescriptor(_, key) {
      const theirs = Reflect.getOwnPropertyDescriptor(vitestExpect, key);
      return (
        Reflect.getOwnPropertyDescriptor(own, key) ?? (theirs && { ...theirs, configurable: true })
      );
    },
  });
}

/**
 * Vitest's `expect`, with one matcher more. `expect(want).equal(got)` states the expected value
 * first, and `--update` keeps it current; `expect()` is a blank, to be filled. The stand-ins
 * (`expect.instance`…) hang on it.
 *
 * @example
 * expect(loadUser(7).id).toBe(7);
 * expect({ name: "Jane", id: expect.any(Number) }).equal(loadUser(7));
 */
export const expect: Expect & Members & Omit<ExpectStatic, "soft"> & typeof standIns =
  withInheritedKeys(expectValue) as never;
