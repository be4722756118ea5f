// What both kinds of assertion do with the value that they are given.
import type { Comparison } from "../core/compare/context.js";
import { isSurelyEqual } from "../core/compare/quick-equal.js";
import { hasTrait } from "../core/compare/rules/effects.js";
import { RuleSet } from "../core/compare/rules/rule-set.js";
import type { Rule } from "../core/compare/rules/rule.js";
import { layout } from "../core/format/layout.js";
import { readValue } from "../core/format/read.js";
import { capture } from "../core/value/capture.js";
import { PrintError } from "../core/value/path.js";
import { newCaptureMode, type CaptureMode } from "../core/value/capture-mode.js";
import { hasMethod } from "../core/value/shape.js";
import { sameTree, type Tree } from "../core/value/tree.js";
import { onDemand } from "../platform/on-demand.js";

/** The general comparison. Plain data that passes needs only the fast path. */
export const walkPart = onDemand("./walk.js", () => import("../core/compare/equal.js"));

/** The value to check, and how this assertion looks at it. */
export interface Subject {
  readonly got: unknown;
  readonly rules: readonly Rule[];
  readonly captureMode: CaptureMode;
  /** What `expect.root` is. */
  readonly root: string;
}

export function refusePromise(got: unknown, example: string): void {
  if (hasMethod(got, "then")) {
    throw new TypeError(`The value to check is a promise. Await it first: ${example}.`);
  }
}

export function subjectOf(got: unknown, rules: readonly Rule[], root: string): Subject {
  return { got, rules, captureMode: newCaptureMode("store", root), root };
}

/** The value as an update would store it now. */
export function captureOnce({ got, rules, captureMode }: Subject): Tree {
  return capture(
    got,
    rules.length > 0 ? new RuleSet(rules).captureHooks(got, captureMode) : undefined,
    captureMode,
  );
}

export const withoutReporters = (subject: Subject): Subject => ({
  ...subject,
  rules: subject.rules.filter((rule) => !hasTrait(rule, "onlyWatches")),
});

/**
 * Looks at a value until it holds still: a getter that caches adds to its owner when it is first
 * read. If it never does, the first look counts. A reporter sees only that one.
 */
function lookUntilStill<T extends Tree | undefined>(
  subject: Subject,
  look: (subject: Subject) => T,
): T {
  const first = look(subject);
  if (first === undefined) return first;
  const second = look(withoutReporters(subject));
  if (second === undefined || sameTree(first, second)) return second;
  return sameTree(second, look(withoutReporters(subject))) ? second : first;
}

export const captureGot = (subject: Subject): Tree => lookUntilStill(subject, captureOnce);

/** How `got` differs from what is stored; `undefined` if it passes. */
export function differenceFrom(
  want: unknown,
  subject: Subject,
  how: Omit<Comparison, "rules">,
): Tree | undefined {
  const { got, captureMode } = subject;
  if (isSurelyEqual(want, got, subject.rules)) return undefined;
  const { findDifference, isEqual } = walkPart();
  // Earlier releases scrubbed less: 0.1 left keys and markup, and 0.2 the names of attributes. Their
  // snapshots hold those raw, so compare again in each way before failing.
  const passesUnscrubbed = (): boolean =>
    subject.rules.some((rule) => hasTrait(rule, "rewritesText")) &&
    (["strings", "allButAttributeNames"] as const).some((scrubReach) =>
      isEqual(want, got, {
        ...how,
        rules: withoutReporters(subject).rules,
        captureMode,
        scrubReach,
      }),
    );
  try {
    const difference = lookUntilStill(subject, ({ rules }) =>
      findDifference(want, got, { ...how, rules, captureMode }),
    );
    return difference === undefined || passesUnscrubbed() ? undefined : difference;
  } catch (error) {
    if (error instanceof PrintError && passesUnscrubbed()) return undefined;
    throw error;
  }
}

/** The difference between nothing at all and a value. */
export function insertion(tree: Tree): Tree {
  return { type: "change", path: "", got: tree };
}

/** Refuses to record a value that, under these rules, would fail against its own record. */
export function ensureSettles(given: Subject): void {
  const subject = withoutReporters(given);
  const { got, rules, captureMode } = subject;
  if (!rules.some((rule) => hasTrait(rule, "mayRejectOwnSnapshot"))) return;
  if (
    walkPart().isEqual(readValue(layout(captureOnce(subject))), got, {
      rules,
      wantIs: "inline",
      captureMode,
    })
  )
    return;
  throw new PrintError(
    [],
    "would not match its own snapshot under these rules, so it is not recorded. Look for a transformer whose result varies, a comparer that rejects equal values, or a rule that makes two members of a Set or two keys of a Map the same; for the last, turn the collection into an array with transformer(Set, (set) => [...set]).",
  );
}
