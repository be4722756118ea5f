// The ways into a comparison: the public `equal`, and the two functions that `diff` and the assertions call.
// Each tries the fast path (quick-equal.ts) first, and then the walk (walk.ts), which defines equality.
// Under a scrub, a mismatch counts only if the readings of earlier releases (older-readings.ts) agree.
import type { SettingChecks } from "../base/settings.js";
import { PrintError } from "../value/path.js";
import { rememberingGetters } from "../value/read-once.js";
import type { Tree } from "../value/tree.js";
import { createContext, type Comparison, type OnSameView } from "./context.js";
import { nearestChange, suitsNearest } from "./nearest.js";
import { olderReadings } from "./older-readings.js";
import { treeOf } from "./outcome.js";
import { isSurelyEqual } from "./quick-equal.js";
import { parseOptions, type Nested } from "./rules/options.js";
import type { Rule } from "./rules/rule.js";
import { compareValues, walk } from "./walk.js";

/** The settings of `diff`. */
export interface DiffSettings {
  /** Colour the report for a terminal. Off unless set. */
  color?: boolean;
}

export const DIFF_SETTINGS: SettingChecks<DiffSettings> = {
  color: ["true or false", (value) => typeof value === "boolean"],
};

const walksEqual = (want: unknown, got: unknown, comparison: Comparison): boolean =>
  walk(want, got, comparison, "verdict").type === "equal";

/** An earlier release could not have stored a value that its own reading refuses. */
function passedBefore(want: unknown, got: unknown, comparison: Comparison): boolean {
  return olderReadings(comparison).some((reading) => {
    try {
      return walksEqual(want, got, reading);
    } catch (error) {
      if (error instanceof PrintError) return false;
      throw error;
    }
  });
}

/** What `compare` finds wrong with two values; `undefined` if they are equal, now or by an older reading. */
function mismatchOf<T>(
  want: unknown,
  got: unknown,
  comparison: Comparison,
  compare: () => T | undefined,
): T | undefined {
  if (isSurelyEqual(want, got, comparison.rules)) return undefined;
  try {
    const found = compare();
    return found === undefined || passedBefore(want, got, comparison) ? undefined : found;
  } catch (error) {
    // A scrub may make two keys the same that an earlier release left alone.
    if (error instanceof PrintError && passedBefore(want, got, comparison)) return undefined;
    throw error;
  }
}

export const isEqual = (want: unknown, got: unknown, comparison: Comparison): boolean =>
  !mismatchOf(want, got, comparison, () => (walksEqual(want, got, comparison) ? undefined : true));

/** `want`, with a change in each place where `got` differs; `undefined` if they are equal. */
export const findDifference = (
  want: unknown,
  got: unknown,
  comparison: Comparison,
): Tree | undefined =>
  mismatchOf(want, got, comparison, () => walkForDifference(want, got, comparison));

/** A walk that meets more cycles than this is given up, and nearest.ts reports one change instead. */
const MAX_CYCLES = 5000;

function walkForDifference(want: unknown, got: unknown, comparison: Comparison): Tree | undefined {
  const whole = (how: Comparison): Tree | undefined => treeOf(walk(want, got, how, "difference"));
  if (!suitsNearest(comparison.rules)) return whole(comparison);
  let cycles = 0;
  const onLiveCycle = (): void => {
    if (++cycles > MAX_CYCLES) throw new PrintError([], "has too many cycles");
  };
  // Hold the hints back until the walk has ended: if it is given up, they concern no part of the report.
  const sameViews: Parameters<OnSameView>[] = [];
  const onSameView: OnSameView | undefined =
    comparison.onSameView && ((...found) => sameViews.push(found));
  try {
    const difference = whole({ ...comparison, onLiveCycle, onSameView });
    for (const found of sameViews) comparison.onSameView?.(...found);
    return difference;
  } catch (error) {
    if (cycles === 0 || !(error instanceof PrintError)) throw error;
    return (
      nearestChange(createContext(want, got, comparison, compareValues), want, got) ??
      whole(comparison)
    );
  }
}

/**
 * Whether two values are equal. With no rules, all of their data counts, but for the order of keys.
 *
 * @example
 * equal({ id: 1, total: 0.3 }, { id: 2, total: 0.1 + 0.2 }, ignore("id"), approx({ margin: 1e-9 }));
 */
export function equal(
  want: unknown,
  got: unknown,
  ...options: Nested<Rule | DiffSettings>[]
): boolean {
  const rules = options.length === 0 ? [] : parseOptions(options, DIFF_SETTINGS, "equal").rules;
  return rememberingGetters(() => isEqual(want, got, { rules, wantIs: "value" }));
}
