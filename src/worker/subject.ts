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
import { gettersRun } from "../core/value/read-once.js";
import { hasMethod } from "../core/value/shape.js";
import { contains, is, type Tree } from "../core/value/tree.js";
import { isIterator, isStream } from "../core/value/unread.js";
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
 * A getter that caches adds to its owner when it is first read, so a look that ran one is repeated.
 * The second look lists the keys again, but gets the same answers. A reporter sees only the first.
 */
function lookAfterGetters<T extends Tree | undefined>(
  subject: Subject,
  look: (subject: Subject) => T,
): T {
  const before = gettersRun();
  const first = look(subject);
  return first === undefined || gettersRun() === before ? first : look(withoutReporters(subject));
}

export const captureGot = (subject: Subject): Tree => lookAfterGetters(subject, captureOnce);

/** How `got` differs from what is stored; `undefined` if it passes. */
export function differenceFrom(
  want: unknown,
  subject: Subject,
  how: Omit<Comparison, "rules">,
): Tree | undefined {
  const { got, captureMode } = subject;
  if (isSurelyEqual(want, got, subject.rules)) return undefined;
  return lookAfterGetters(subject, ({ rules }) =>
    walkPart().findDifference(want, got, { ...how, rules, captureMode }),
  );
}

/** The difference between nothing at all and a value. */
export function insertion(tree: Tree): Tree {
  return { type: "change", path: "", got: tree };
}

/** An iterator or a stream that shows nothing but its class would make an assertion that checks nothing. */
function refuseUnread(subject: Subject): void {
  if (!isStream(subject.got) && !isIterator(subject.got)) return;
  const tree = captureOnce(subject);
  // A rule may have given it a form, and a class of the user's may have fields.
  const isBare = is(tree, "call") && /^expect\.(?:opaque|instance)$/.test(tree.callee);
  if (!isBare || contains(tree, (node) => node.type === "fields" && node.keys.length > 0)) return;
  throw new PrintError(
    [],
    "is an unread iterator or stream, so any content would pass. Check await contents(value) instead.",
  );
}

/** Refuses to record a value that any other would pass, or that would fail against its own record. */
export function ensureSettles(given: Subject): void {
  const subject = withoutReporters(given);
  refuseUnread(subject);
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
