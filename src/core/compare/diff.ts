// The public `diff`. It is apart from `equal`, so that a comparison does not load the code of reports.
import { rememberingGetters } from "../value/read-once.js";
import { DIFF_SETTINGS, findDifference, type DiffSettings } from "./equal.js";
import { paint } from "./report/line.js";
import { diffTree } from "./report/tree-diff.js";
import { parseOptions, type Nested } from "./rules/options.js";
import type { Rule } from "./rules/rule.js";

/**
 * A report of where two values differ, for people to read. It is `""` exactly when they are equal.
 *
 * @example
 * const report = diff({ name: "Jane" }, { name: "Joan" });
 * if (report) console.error(report);
 */
export function diff(
  want: unknown,
  got: unknown,
  ...options: Nested<Rule | DiffSettings>[]
): string {
  const { rules, settings } = parseOptions(options, DIFF_SETTINGS, "diff");
  const difference = rememberingGetters(() =>
    findDifference(want, got, { rules, wantIs: "value" }),
  );
  return difference === undefined ? "" : paint(diffTree(difference), settings.color ?? false);
}
