// Vitest's asymmetric matchers. Where one compares values, it does so by the walk, under its rules.
import { isInverse, sampleOf, withEquals } from "../../vitest-adapter/asymmetric-matcher.js";
import { captureAt } from "../value/capture.js";
import { matcherName, type Matcher } from "../value/matcher.js";
import { findProperty, isObject, makeShape, refuseAsync, type Kind } from "../value/shape.js";
import { call, code, list, type Tree } from "../value/tree.js";
import { indexes } from "./align.js";
import { partnersOfMissing } from "./closest.js";
import { ascend, descend, reportVerdict, tryPairing, type WalkContext } from "./context.js";
import { similarityOf } from "./similarity.js";
import { differsBy, EQUAL, treeOf, UNEQUAL, type WalkOutcome } from "./outcome.js";
import { shapePairOf, type ShapePair } from "./part.js";

type CompareParts = (context: WalkContext, shapes: ShapePair) => WalkOutcome;

/** The step to a value that a matcher has picked from `got`, where its place is not known. */
const SOMEWHERE = Symbol("…");

const containingKind: Kind = {
  name: "objectContaining",
  read: () => ({}),
  spell: (parts) => call("expect.objectContaining", parts.rest()),
};

function isEqualAt(
  context: WalkContext,
  keys: readonly unknown[],
  want: unknown,
  got: unknown,
): boolean {
  for (const key of keys) descend(context, key, key);
  const isEqual = tryPairing(
    context,
    (verdictOnly) => verdictOnly.compare(verdictOnly, want, got).type === "equal",
  );
  keys.forEach(() => ascend(context));
  return isEqual;
}

/** Holds the sample's properties against those of `got` that have their keys, inherited or not. */
function compareContained(
  context: WalkContext,
  sample: object,
  got: unknown,
  compareParts: CompareParts,
): WalkOutcome {
  const want = makeShape(containingKind, {}, sample);
  if (!got) return want.keys.length === 0 ? EQUAL : UNEQUAL;
  const holder = Object(got) as object;
  const keys = want.keys.filter((key) => findProperty(holder, key));
  const shapes = shapePairOf(context, want, makeShape(containingKind, {}, holder, keys), [
    sample,
    got,
  ]);
  return compareParts(context, shapes);
}

function containsItems(context: WalkContext, sample: readonly unknown[], got: unknown): boolean {
  const { links } = context;
  const { size } = links;
  const contains = sample.every(
    (item) =>
      Array.isArray(got) && got.some((other, index) => isEqualAt(context, [index], item, other)),
  );
  // The first item that fits is only a guess, so link-search.ts makes the links of the other parts first.
  links.hasGuessed ||= links.size > size;
  if (links.search) links.rollBack(size);
  return contains;
}

/** The keys from `got` to a value that is `got` or lies directly in it. */
function wayTo(value: unknown, got: unknown): unknown[] | undefined {
  if (Object.is(value, got)) return [];
  if (!isObject(got)) return undefined;
  const keys = Object.keys(got).filter((key) =>
    Object.is(Object.getOwnPropertyDescriptor(got, key)?.value, value),
  );
  return keys.length === 1 ? keys : undefined;
}

/** Any other matcher is given our comparison wherever Vitest would hand it its own. */
function askMatcher(context: WalkContext, matcher: Matcher, got: unknown): boolean {
  // Matchers differ in which side they pass first.
  const equals = (a: unknown, b: unknown): boolean => {
    const [toA, toB] = [wayTo(a, got), wayTo(b, got)];
    if (toB) return isEqualAt(context, toB, a, b);
    if (toA) return isEqualAt(context, toA, b, a);
    return isEqualAt(context, [SOMEWHERE], a, b) || isEqualAt(context, [SOMEWHERE], b, a);
  };
  const isMatch = withEquals(matcher, equals).asymmetricMatch(got, [equals]);
  return Boolean(refuseAsync(isMatch, "A matcher"));
}

function match(
  context: WalkContext,
  matcher: Matcher,
  got: unknown,
  compareParts: CompareParts,
): boolean {
  const [sample, inverse] = [sampleOf(matcher), isInverse(matcher)];
  const name = matcherName(matcher);
  if (name === "objectContaining" && isObject(sample)) {
    const contains = (verdictOnly: WalkContext): boolean =>
      compareContained(verdictOnly, sample, got, compareParts).type === "equal";
    return tryPairing(context, contains) !== inverse;
  }
  if (name === "arrayContaining" && Array.isArray(sample))
    return containsItems(context, sample, got) !== inverse;
  return askMatcher(context, matcher, got);
}

/** For a report alone: the index of the item of `got` that is most like a missing one. */
function mostSimilar(item: unknown, got: readonly unknown[]): number | undefined {
  const similarity = similarityOf([item], got);
  const j = indexes(got.length).reduce(
    (best, n) => (similarity(0, n) > similarity(0, best) ? n : best),
    0,
  );
  const isLike = got.length === 1 || (got.length > 1 && similarity(0, j) > 0);
  return isLike && isObject(item) ? j : undefined;
}

/**
 * Compares each item that is missing with the item of `got` that it stands for. An update edits the
 * sample by this difference, so for an update the choice must be plain. If it is not, the
 * matcher differs as a whole.
 */
function explainItems(
  context: WalkContext,
  sample: readonly unknown[],
  got: readonly unknown[],
): WalkOutcome {
  const { isStoring } = context.got.captureMode;
  const partners = isStoring
    ? partnersOfMissing(sample, got, (i, j) => isEqualAt(context, [j], sample[i], got[j]))
    : undefined;
  const items: Tree[] = [];
  for (const [i, item] of sample.entries()) {
    if (containsItems(context, [item], got)) {
      items.push(context.want.attempt(() => captureAt(item, context.want)) ?? code("…"));
      continue;
    }
    const j = isStoring ? partners?.get(i) : mostSimilar(item, got);
    if (j === undefined) return UNEQUAL;
    descend(context, j, j);
    items.push(treeOf(context.compare(context, item, got[j])) ?? null);
    ascend(context);
  }
  return differsBy(call("expect.arrayContaining", list(items)));
}

/** Where inside a matcher the mismatch lies. What the matcher does not look at is left out. */
function explain(
  context: WalkContext,
  matcher: Matcher,
  got: unknown,
  compareParts: CompareParts,
): WalkOutcome {
  const sample = sampleOf(matcher);
  const name = isInverse(matcher) ? "" : matcherName(matcher);
  if (name === "objectContaining" && isObject(sample) && isObject(got))
    return compareContained(context, sample, got, compareParts);
  const hasItems = name === "arrayContaining" && Array.isArray(sample) && Array.isArray(got);
  return hasItems ? explainItems(context, sample, got) : UNEQUAL;
}

export function compareWithMatcher(
  context: WalkContext,
  matcher: Matcher,
  got: unknown,
  compareParts: CompareParts,
): WalkOutcome {
  context.counts.matchers++;
  const isMatch = match(context, matcher, got, compareParts);
  // To a reporter, a matcher is one leaf.
  const outcome = isMatch
    ? EQUAL
    : context.goal === "difference"
      ? explain({ ...context, reporters: [] }, matcher, got, compareParts)
      : UNEQUAL;
  context.counts.matchers--;
  reportVerdict(context, isMatch, "matcher");
  return outcome;
}
