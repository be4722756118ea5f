// What an earlier release has stored must keep passing, though some rules now give another result. These
// are the ways in which those releases applied them. Each uses the getters' answers that were already read.
import { ascending } from "../base/collect.js";
import { isStandIn } from "../value/stand-in.js";
import type { Traversal } from "../value/traversal.js";
import type { Comparison } from "./context.js";
import { hasTrait } from "./rules/effects.js";
import type { RuleSet } from "./rules/rule-set.js";
import type { Rule, RuleOf } from "./rules/rule.js";

const isScrub = (rule: Rule): rule is RuleOf<"numbered" | "scrub"> =>
  rule.effect.type === "numbered" || rule.effect.type === "scrub";

/** The comparisons to try before a mismatch counts. There are none without a scrub. */
export function olderReadings({ rules: given, wantIs, captureMode }: Comparison): Comparison[] {
  const scrubs = given.filter(isScrub);
  if (scrubs.length === 0) return [];
  // Up to 0.3, `numbered` ran before `scrub`, and each in the order of its pattern's text.
  const sorted = scrubs.toSorted(
    ({ effect: a }, { effect: b }) => ascending(a.type, b.type) || ascending(a.id, b.id),
  );
  const others = given.filter((rule) => !isScrub(rule) && !hasTrait(rule, "onlyWatches"));
  const reading = { rules: [...others, ...sorted], wantIs, captureMode };
  const readings: Comparison[] = sorted.some((rule, i) => rule !== scrubs[i]) ? [reading] : [];
  if (wantIs === "value") return readings;
  // 0.2 did not scrub the names of attributes, and 0.1 neither keys nor markup.
  return [
    ...readings,
    { ...reading, scrubReach: "allButAttributeNames" },
    { ...reading, scrubReach: "strings" },
  ];
}

/**
 * 0.3 stored what a serializer had unwrapped as plain text. So such a value is read as text, unless
 * the other side is a stand-in. The spelling decides, so this needs no second comparison.
 */
export const inSpellingOf = (
  other: unknown,
  value: unknown,
  rules: RuleSet,
  traversal: Traversal,
): unknown => (isStandIn(other) ? value : rules.asText(value, traversal));
