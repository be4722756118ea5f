// What an update would store, and whether a later run would pass, without running Vitest.
import { findDifference, isEqual } from "../../../src/core/compare/equal.js";
import { RuleSet } from "../../../src/core/compare/rules/rule-set.js";
import { goldenText } from "../../../src/core/format/golden-text.js";
import { readValue } from "../../../src/core/format/read.js";
import { capture } from "../../../src/core/value/capture.js";
import { newCaptureMode } from "../../../src/core/value/capture-mode.js";
import { sideOf } from "../../../src/core/value/tree.js";

/** `print` and `diff` show a value in one spelling, and an update stores it in another. */
export const SPELLINGS = ["show", "store"] as const;

export const treeIn = (spelling: (typeof SPELLINGS)[number], value: unknown) =>
  capture(value, undefined, newCaptureMode(spelling, process.cwd()));

const comparison = (rules) =>
  ({ rules, wantIs: "golden", captureMode: newCaptureMode("store", process.cwd()) }) as const;

/** The golden that an update writes for a new value, without its final line break. */
export function stored(value: unknown, ...rules) {
  const { captureMode } = comparison(rules);
  return goldenText(
    capture(value, new RuleSet(rules).captureHooks(value, captureMode), captureMode),
  ).trimEnd();
}

export const passes = (golden: string, value: unknown, ...rules) =>
  isEqual(readValue(golden), value, comparison(rules));

/** What an update makes of a stale golden. */
export const updated = (golden: string, value: unknown, ...rules) =>
  goldenText(sideOf(findDifference(readValue(golden), value, comparison(rules)), "got")).trimEnd();
