// The setup file that `autogold fix` adds to each project. It wraps each matcher of the table, so that
// record-run.ts hears of its passes and failures. Vitest evaluates it anew for each test file.
import { beforeAll, chai } from "vitest";
import { builtin, hasDisk } from "../../platform/host.js";
import { sharedState } from "../../platform/shared-state.js";
import { noteCaller } from "../../platform/stack.js";
import {
  matcherNamed,
  noteSitesOfWaits,
  setMatcher,
  setSubject,
  stateOf,
  wouldPass,
  type MatcherMethod,
} from "../../vitest-adapter/chai-matchers.js";
import { enterFile } from "../../worker/attempt.js";
import type { Passes } from "./difference.js";
import { MATCHERS, type MatcherRow } from "./matchers.js";
import { recordFailure, recordPass, type MatcherCall } from "./record-run.js";

/** Enough for the proxies of Chai and of our own `expect`, the user's call, and a few helpers around it. */
const DEPTH = 12;

/** One matcher may call another, as `assert.deepEqual` calls `eql`. Only the outer one is the user's. */
let isInMatcher = false;

function during<T>(isInside: boolean, action: () => T): T {
  const before = isInMatcher;
  isInMatcher = isInside;
  try {
    return action();
  } finally {
    isInMatcher = before;
  }
}

/** Runs the matcher on a function, and notes what that function throws. It is still called only once. */
function runCatching(assertion: object, run: () => unknown, thrown: unknown[]): unknown {
  const action = stateOf(assertion).subject as () => unknown;
  setSubject(assertion, () => {
    try {
      return during(false, action);
    } catch (error) {
      thrown.push(error);
      throw error;
    }
  });
  try {
    return run();
  } finally {
    setSubject(assertion, action);
  }
}

function observe(assertion: object, run: () => unknown, given: MatcherCall): unknown {
  const { row, state } = given;
  const { subject, isRejection, softTest } = state;
  const thrown = isRejection ? [subject] : [];
  const call = row.catches ? { ...given, state: { ...state, subject: thrown } } : given;
  const softErrorCount = softTest?.result?.errors?.length ?? 0;
  let result: unknown;
  try {
    const callsSubject = row.catches && !isRejection && typeof subject === "function";
    result = callsSubject ? runCatching(assertion, run, thrown) : run();
  } catch (error) {
    if (recordFailure(call, error, false) === "runs on") return assertion;
    throw error;
  }
  const softError = softTest?.result?.errors?.[softErrorCount];
  if (softError) recordFailure(call, softError, true);
  else recordPass(call);
  return result;
}

function wrapped(
  name: string,
  row: MatcherRow,
  original: MatcherMethod,
  passes: Passes,
): MatcherMethod {
  return function entry(...args) {
    const run = (): unknown => original.apply(this, args);
    if (isInMatcher) return run();
    const state = row.owner?.includes("assert") ? { subject: args[0] } : stateOf(this);
    const site = state.site ?? noteCaller(entry, DEPTH);
    return during(true, () => observe(this, run, { name, row, args, state, site, entry, passes }));
  };
}

/** In a vm pool, Node's modules outlive a test file, and still hold the wrappers of the last one. */
const ORIGINAL = Symbol.for("autogold.original");

/** Wraps the functions of an `assert`, each of which is itself asked whether two parts are equal. */
function wrapAssert(row: MatcherRow): void {
  const isNodes = row.owner !== "assert";
  if (isNodes && !hasDisk) return;
  const assert = isNodes ? builtin!(row.owner!)! : chai.assert;
  for (const name of row.names) {
    const current = Reflect.get(assert, name) as MatcherMethod & { [ORIGINAL]?: MatcherMethod };
    const original = current[ORIGINAL] ?? current;
    const asMatcher: MatcherMethod = function (want) {
      return original.call(assert, stateOf(this).subject, want);
    };
    const passes: Passes = (_, want, got) => wouldPass(asMatcher, got, want);
    const wrapper = wrapped(name, row, original, passes);
    Reflect.set(assert, name, Object.assign(wrapper, { [ORIGINAL]: original }));
  }
  if (isNodes) builtin!("node:module").syncBuiltinESMExports();
}

/** @returns A function that wraps the matchers which the project has added with `expect.extend` by then. */
function install(): () => void {
  const originals = new Map(MATCHERS.map(({ equality }) => [equality, matcherNamed(equality)!]));
  const passes: Passes = (equality, want, got) => wouldPass(originals.get(equality)!, got, want);
  const wrappers = new Map<string, MatcherMethod>();
  function wrapMatchersOf(owner: MatcherRow["owner"]): void {
    for (const row of MATCHERS.filter((one) => one.owner === owner)) {
      for (const name of row.names) {
        const original = matcherNamed(name);
        if (!original || original === wrappers.get(name)) continue;
        wrappers.set(name, wrapped(name, row, original, passes));
        setMatcher(name, wrappers.get(name)!);
      }
    }
  }
  wrapMatchersOf(undefined);
  MATCHERS.filter(({ owner }) => owner?.includes("assert")).forEach(wrapAssert);
  noteSitesOfWaits(DEPTH);
  return () => wrapMatchersOf("expect.extend");
}

beforeAll(sharedState("fix", install));
enterFile();
