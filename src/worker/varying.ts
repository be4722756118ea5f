// The worker's part in values that vary: the sample that `--stabilize` needs of each mismatch.
import { layout } from "../core/format/layout.js";
import { readValue } from "../core/format/read.js";
import { packTree, unpackTree } from "../core/value/placeholders/some.js";
import { sideOf, type Tree } from "../core/value/tree.js";
import { placeOf, type AssertionRecord, type Sample } from "../protocol/record.js";
import type { Scope } from "./scope.js";
import { differenceFrom, withoutReporters, type Subject } from "./subject.js";

/**
 * How a value differs from the `got` side of a difference from an earlier round.
 *
 * @returns `undefined` if it passes, and `null` if that side cannot be rebuilt. It then holds something
 * that only the test's own code can make, such as a custom matcher.
 */
export function differenceFromEarlier(packed: string, subject: Subject): Tree | undefined | null {
  let want: unknown;
  try {
    want = readValue(layout(sideOf(unpackTree(packed), "got")));
  } catch {
    return null;
  }
  return differenceFrom(want, withoutReporters(subject), { wantIs: "inline" });
}

/** The record with its sample, if the run is one of `--stabilize`. */
export function withSample(
  assertion: AssertionRecord,
  difference: Tree | undefined,
  format: Sample["format"],
  subject: Subject,
  { context }: Scope,
): AssertionRecord {
  if (!context.stabilizes || difference === undefined) return assertion;
  const hasRules = format !== "raw" && subject.rules.length > 0;
  const first = context.firstSamples?.[assertion.taskId]?.[placeOf(assertion)];
  const fromFirst = first ? differenceFromEarlier(first, subject) : null;
  const likeFirst =
    first && fromFirst !== null
      ? packTree(sideOf(fromFirst ?? unpackTree(first), "got"))
      : undefined;
  const { root } = subject;
  return {
    ...assertion,
    sample: { difference: packTree(difference), likeFirst, hasRules, format, root },
  };
}
