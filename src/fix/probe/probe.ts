// The setup file that `autogold fix` adds to each project. It wraps each matcher of the table, so that
// record-run.ts hears of its passes and failures. Vitest evaluates it anew for each test file.
import { sharedState } from "../../platform/shared-state.js";
import { noteCaller } from "../../platform/stack.js";
import {
  interceptMatcher,
  matcherNamed,
  setSubject,
  stateOf,
  wouldPass,
  type MatcherMethod,
} from "../../vitest-adapter/chai-matchers.js";
import { enterFile } from "../../worker/attempt.js";
import type { Passes } from "./difference.js";
import { MATCHERS, type MatcherRow } from "./matchers.js";
import { recordFailure, recordPass, type MatcherCall } from "./record-run.js";

/** Enough for the proxies of Chai, of `.resolves` and of our own `expect`, and the user's call below them. */
const DEPTH = 8;

/** Runs the matcher on a function, and notes what that function throws. It is still called only once. */
function runCatching(assertion: object, run: () => unknown, thrown: unknown[]): unknown {
  const action = stateOf(assertion).subject as () => unknown;
  setSubject(assertion, () => {
    try {
      return action();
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

function observe(
  assertion: object,
  original: MatcherMethod,
  taken: Omit<MatcherCall, "state">,
): unknown {
  const state = stateOf(assertion);
  const { subject, isRejection, softTest } = state;
  const { row, args } = taken;
  const thrown = isRejection ? [subject] : [];
  const call = { ...taken, state: row.catches ? { ...state, subject: thrown } : state };
  const run = (): unknown => original.apply(assertion, args);
  const softErrorCount = softTest?.result?.errors?.length ?? 0;
  let result: unknown;
  try {
    const callsSubject = row.catches && !isRejection && typeof subject === "function";
    result = callsSubject ? runCatching(assertion, run, thrown) : run();
  } catch (error) {
    if (recordFailure(call, error) === "runs on") return assertion;
    throw error;
  }
  const softError = softTest?.result?.errors?.[softErrorCount];
  if (softError) recordFailure(call, softError);
  else recordPass(call);
  return result;
}

function intercept(name: string, row: MatcherRow, original: MatcherMethod, passes: Passes): void {
  interceptMatcher(name, function take() {
    const site = noteCaller(take, DEPTH);
    return function entry(...args) {
      return observe(this, original, { name, row, args, site, entry, passes });
    };
  });
}

function install(): true {
  const originals = new Map(
    MATCHERS.flatMap(({ names }) => names).map((name) => [name, matcherNamed(name)]),
  );
  const passes: Passes = (equality, want, got) => wouldPass(originals.get(equality)!, got, want);
  for (const row of MATCHERS) {
    for (const name of row.names) {
      const original = originals.get(name);
      if (original) intercept(name, row, original, passes);
    }
  }
  return true;
}

sharedState("fix", install);
enterFile();
