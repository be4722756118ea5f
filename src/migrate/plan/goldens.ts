// Gives each converted call its golden, under the name that `expectFile` will look for.
import { basename } from "node:path";
import { groupBy } from "../../core/base/collect.js";
import { visibleLine } from "../../core/base/text.js";
import { goldenText } from "../../core/format/golden-text.js";
import { foldCase, goldenFileName } from "../../protocol/golden-name.js";
import { REASONS } from "../reasons.js";
import type { ObservedRun } from "../run/snapshot-call.js";
import type { Conversion } from "../source/conversion.js";
import type { OldSite } from "../source/old-sites.js";
import { replaceMatchers } from "./property-matchers.js";
import { mergeObservations } from "./merge-observations.js";
import type { PlanInput, ObservedCall } from "./plan-input.js";
import type { SerializerSource } from "./serializers.js";

/** A site that is to be converted. */
export interface PlannedConversion {
  readonly site: OldSite;
  readonly calls: readonly ObservedCall[];
  readonly conversion: Conversion;
  /** The serializers that must be rules for it to pass. */
  readonly serializers: readonly SerializerSource[];
}

export interface PlannedGolden {
  readonly content: string;
  /** The test files that use it. */
  readonly owners: readonly string[];
}

/**
 * Gives a test of whether a call's hint can name its golden. Two tests may use the same hint for different
 * values, but all the tests of a file share a named golden.
 */
export function hintCheck(
  all: readonly ObservedCall[],
  input: PlanInput,
): (call: ObservedCall) => boolean {
  const byName = groupBy(all, ({ golden }) => golden?.namedStem && foldCase(golden.namedStem));
  return ({ golden, key }) =>
    golden?.namedStem !== undefined &&
    !input.exists(goldenFileName(golden.namedStem, 1, golden.ext)) &&
    byName.get(foldCase(golden.namedStem))?.every((other) => other.key === key) === true;
}

/**
 * The golden of each call. Unnamed goldens are numbered within one try of a test, after those that it has
 * already: with one `expectFile` before them, two converted calls get `t@2.golden` and `t@3.golden`.
 */
function pathsOf(
  conversions: readonly PlannedConversion[],
  order: readonly ObservedCall[],
): Map<ObservedCall, [PlannedConversion, string]> {
  const owners = new Map(
    conversions.flatMap((planned) => planned.calls.map((call) => [call, planned] as const)),
  );
  const counts = new Map<ObservedRun, Map<string | undefined, number>>();
  const paths = new Map<ObservedCall, [PlannedConversion, string]>();
  for (const call of order) {
    const [planned, { golden, ownFile, run, attempt }] = [owners.get(call), call];
    if (!planned || !golden || planned.conversion.want || planned.conversion.isRaw) continue;
    const own = counts.get(run) ?? new Map<string | undefined, number>();
    const { isNamed } = planned.conversion;
    if (!ownFile && !isNamed) counts.set(run, own.set(attempt, (own.get(attempt) ?? 0) + 1));
    const [stem, count] = isNamed
      ? [golden.namedStem ?? "", 1]
      : [golden.stem, golden.before + (own.get(attempt) ?? 0)];
    paths.set(call, [planned, ownFile ?? goldenFileName(stem, count, golden.ext)]);
  }
  return paths;
}

/**
 * @param order All calls, as they were made.
 * @returns The content of each golden, and the sites that cannot have theirs.
 */
export function planGoldenFiles(
  conversions: readonly PlannedConversion[],
  order: readonly ObservedCall[],
  input: PlanInput,
): { goldens: Map<string, PlannedGolden>; refused: Map<OldSite, string> } {
  const goldens = new Map<string, PlannedGolden>();
  const refused = new Map<OldSite, string>();
  for (const [file, group] of groupBy(pathsOf(conversions, order), ([, [, path]]) => path)) {
    const calls = group.map(([call]) => call);
    const [{ key, snapFile, value, ownFile, root }] = calls;
    // Values may be merged only where Vitest has found them to print alike.
    const isOneSnapshot = calls.every(
      (call) => ownFile || call.value === value || (call.key === key && call.snapFile === snapFile),
    );
    const isTaken = !ownFile && input.exists(file);
    const merged = isTaken
      ? REASONS.taken(visibleLine(basename(file)))
      : isOneSnapshot
        ? mergeObservations(calls)
        : REASONS.volatile;
    if (typeof merged !== "string")
      goldens.set(file, {
        content: goldenText(replaceMatchers(merged.tree), root),
        owners: calls.map(({ run }) => run.file),
      });
    else for (const [, [{ site }]] of group) refused.set(site, merged);
  }
  return { goldens, refused };
}
