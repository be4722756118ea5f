// The definition of equality: `decide` lists its steps in order. The same walk gives the verdict and, if
// asked, the difference, from which the report and the edit are made.
import { captureAt } from "../value/capture.js";
import { viewOf } from "../value/view.js";
import { isBareError } from "../value/kinds/errors.js";
import { hidesContent } from "../value/kinds/state.js";
import { cellTypeOf } from "../value/libraries.js";
import { MAX_NODES, TOO_LARGE } from "../value/limits.js";
import { isMatcher } from "../value/matcher.js";
import { PrintError } from "../value/path.js";
import { holdsPlaceholder, linksExist } from "../value/placeholders/some.js";
import { samePrimitive } from "../value/primitive.js";
import { HOLE, isObject, type Shape } from "../value/shape.js";
import { Ignored, StandIn, unwrapLoop } from "../value/stand-in.js";
import { is, type Tree } from "../value/tree.js";
import {
  createContext,
  isEmpty,
  leaf,
  prepare,
  withoutHole,
  currentPlace,
  type Comparison,
  type WalkContext,
} from "./context.js";
import { change, differenceOf, leaveBoth } from "./difference.js";
import { fieldsMatch, pairFields } from "./keys.js";
import { isUnordered, itemsMatch, pairItems } from "./lists.js";
import { compareWithMatcher } from "./matchers.js";
import { inSpellingOf } from "./older-readings.js";
import { differsBy, EQUAL, UNEQUAL, type WalkOutcome } from "./outcome.js";
import {
  haveSameType,
  comparePairs,
  shapePairOf,
  type ComparedPair,
  type ShapePair,
} from "./part.js";
import { finishLinks, keepPlaceholders } from "./placeholders/keep.js";
import { hasPlaceholderKeys } from "./placeholders/keys.js";
import { makeLikelyLinks, searchLinks } from "./placeholders/link-search.js";
import { matchesPattern } from "./placeholders/match-text.js";
import type { Result } from "./rules/reporter.js";
import type { RuleSet, RulePlace } from "./rules/rule-set.js";
import { areViews, choiceFor, compareViews, noteSameView } from "./views.js";

// Twice the limit on a value's size, since lining up two lists compares their items more than once.
const MAX_STEPS = 2 * MAX_NODES;

/** Compares two whole values. A difference is made if it is the goal, or if a reporter watches. */
export function walk(
  want: unknown,
  got: unknown,
  comparison: Comparison,
  goal: WalkContext["goal"],
): WalkOutcome {
  const context = createContext(want, got, comparison, compareValues);
  const { reporters, forVerdict, links, counts } = context;
  const isEqual = (unwatched: WalkContext): boolean => {
    counts.steps = counts.wasted = 0;
    return compareValues(unwatched, want, got).type === "equal";
  };
  const isWatched = reporters.length > 0;
  // Numbered placeholders may need several walks before it is known what each stands for.
  if (linksExist() || (goal === "verdict" && !isWatched)) {
    const verdict = searchLinks(links, () => isEqual(forVerdict));
    if (!isWatched && (verdict || goal === "verdict")) return verdict ? EQUAL : UNEQUAL;
    if (!verdict && links.hasGuessed)
      makeLikelyLinks(links, () => isEqual({ ...context, reporters: [] }));
    counts.steps = counts.wasted = 0;
  }
  for (const reporter of reporters) reporter.pushStep?.({ key: undefined, want, got });
  const outcome = compareValues(context, want, got);
  for (const reporter of reporters) reporter.popStep?.();
  return outcome.type === "difference" ? differsBy(finishLinks(outcome.tree, links)) : outcome;
}

/**
 * Compares two values at the walk's present place. If they differ as wholes, and not in some of their
 * parts, the difference is one change that holds both.
 *
 * @param isCoerced Their owner converts what it holds, as `Headers` turns its values into text.
 * @example
 * { a: 1, b: [2] } and { a: 1, b: "x" } give { a: 1, b: change([2] → "x") }
 */
export function compareValues(
  context: WalkContext,
  want: unknown,
  got: unknown,
  isCoerced = false,
): WalkOutcome {
  if (++context.counts.steps > MAX_STEPS) throw new PrintError(context.got.path, TOO_LARGE);
  const outcome = decide(context, want, got, isCoerced);
  if (outcome.type !== "unequal" || context.goal === "verdict") return outcome;
  const wantTree = captureAt(want, context.want, isCoerced);
  const gotTree = captureAt(got, context.got, isCoerced);
  const {
    links,
    got: { path },
  } = context;
  const notes: string[] = [];
  const kept = keepPlaceholders(
    wantTree,
    gotTree,
    { links, path, notes },
    isCoerced ? "text" : "free",
  );
  return differsBy({ ...change(path, wantTree, kept), ...(notes.length > 0 && { notes }) });
}

/** The first of these steps that applies decides. */
function decide(context: WalkContext, want: unknown, got: unknown, isCoerced = false): WalkOutcome {
  const { rules } = context;
  const given = want;
  if (typeof want === "object") want = unwrapLoop(want);
  if (typeof got === "object") got = unwrapLoop(got);

  // 1. What is ignored is equal. The rest is transformed and scrubbed.
  if (rules) {
    const place = currentPlace(context, [withoutHole(want), withoutHole(got)]);
    if (rules.applies("ignore", place)) return leaf(context, true, "ignore");
    want = prepare(context, "want", want, isCoerced, place);
    got = prepare(context, "got", got, isCoerced, place);
    got = inSpellingOf(want, got, rules, context.got);
    want = inSpellingOf(got, want, rules, context.want);
  }
  if (want instanceof Ignored || got instanceof Ignored) return leaf(context, true, "ignore");

  // 2. A matcher judges what it stands for.
  if (isMatcher(want)) return compareWithMatcher(context, want, withoutHole(got), compareParts);

  // 3. So does a comparer, a tolerance or equateEmpty(), if one covers the two.
  const ruling = rules && askRules(context, rules, want, got);
  if (ruling) return leaf(context, ruling.equal, ruling.by);

  // 4. Primitives are equal if they print alike, or if a text matches the placeholders in `want`.
  if (holdsPlaceholder(want))
    return leaf(context, matchesPattern(want, got, context.links, context.got.path), "matcher");
  if (!isObject(want) || !isObject(got)) return leaf(context, samePrimitive(want, got));

  // 5. Inside a matcher, an object equals itself without being read: it may be huge or unreadable, as in
  // `expect.objectContaining({ socket })`.
  if (want === got && context.counts.matchers > 0) return leaf(context, true);

  // 6. Two references to an enclosing object are equal if they go up the same number of levels.
  const wantDepth = context.want.ancestors.lastIndexOf(want);
  const gotDepth = context.got.ancestors.lastIndexOf(got);
  // `given` differs from `want` if it was the `self` of an `expect.cyclic`, which is no live cycle.
  if (wantDepth >= 0 && given === want) context.onLiveCycle?.();
  if (wantDepth >= 0 || gotDepth >= 0) return leaf(context, wantDepth === gotDepth, "cycle");

  // 7. A stored view matches any value that has that view.
  if (areViews(context, want, got)) return compareViews(context, want, got);

  // 8. Other objects are equal if they are of one kind and class, and their parts are equal.
  return compareObjects(context, want, got);
}

function askRules(
  context: WalkContext,
  rules: RuleSet,
  want: unknown,
  got: unknown,
): Result | undefined {
  const place = currentPlace(context, [withoutHole(want), withoutHole(got)]) as Required<RulePlace>;
  const result = want === HOLE || got === HOLE ? undefined : rules.judge(place);
  const areEmpty =
    result?.equal !== true &&
    result?.by !== "comparer" &&
    rules.applies("equateEmpty", place) &&
    isEmpty(want, context.want) &&
    isEmpty(got, context.got);
  return areEmpty ? { equal: true, by: "equateEmpty" } : result;
}

function compareObjects(context: WalkContext, want: object, got: object): WalkOutcome {
  // Skip the size check when there are rules: one may ignore the huge part, and the check would reject
  // the value anyway.
  if (!context.rules) context.got.sample(got);
  const isLive = !(want instanceof StandIn);
  const wantShape = context.want.enter(want);
  const gotShape = context.got.enter(got, wantShape);
  const outcome = haveSameType(context, wantShape, gotShape)
    ? compareParts(context, shapePairOf(context, wantShape, gotShape, [want, got]))
    : leaf(context, false);
  if (outcome.type === "equal" && isLive && want !== got && hidesContent(gotShape))
    context.onUnseen?.(gotShape.atom, context.got.path);
  const closed = leaveBoth(context, outcome);
  if (closed.type !== "difference") return closed;
  noteSameView(context, want, got);
  return isRespelled(context, wantShape, gotShape, got, closed.tree) ? UNEQUAL : closed;
}

/** Whether a stale value is written anew as a whole, since it now has another spelling. */
function isRespelled(
  context: WalkContext,
  want: Shape,
  got: Shape,
  value: object,
  difference: Tree,
): boolean {
  const { captureMode } = context.got;
  const choice =
    choiceFor(context, value) ?? (captureMode.isStoring && cellTypeOf(value) && "view");
  if (choice === "view" && viewOf(value, captureMode)) return true;
  // A bare error that needs more than its constructor becomes an `expect.error`.
  return (
    captureMode.isStoring && is(difference, "change") && isBareError(want) && !isBareError(got)
  );
}

/** Items are paired by position, or as `unordered` allows, and properties by key. */
function compareParts(context: WalkContext, shapes: ShapePair): WalkOutcome {
  if (context.goal === "verdict")
    return itemsMatch(context, shapes) && fieldsMatch(context, shapes) ? EQUAL : UNEQUAL;
  // `makeLikelyLinks` wants no difference from here, only links.
  if (context.links.search && (isUnordered(context, shapes) || hasPlaceholderKeys(shapes))) {
    compareParts(context.forVerdict, shapes);
    return EQUAL;
  }
  const items = comparePairs(context, shapes, "item", pairItems(context, shapes));
  const fields = comparePairs(context, shapes, "field", pairFields(context, shapes));
  if (items.length + fields.length === 0) return leaf(context, true);
  const isEqual = ({ outcome }: ComparedPair): boolean => outcome.type === "equal";
  if (items.every(isEqual) && fields.every(isEqual)) return EQUAL;
  return differsBy(differenceOf(context, shapes, items, fields));
}
