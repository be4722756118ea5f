// Vitest's asymmetric matchers. Where one compares values, it does so by the walk, under its rules.
import { captureAt } from "../value/capture.js";
import { matcherName, type Matcher } from "../value/matcher.js";
import {
  findProperty,
  hasMethod,
  isObject,
  makeShape,
  refuseAsync,
  type Kind,
} from "../value/shape.js";
import { call, code, list, type Tree } from "../value/tree.js";
import { indexes } from "./align.js";
import { ascend, descend, settle, trial, type Context } from "./context.js";
import { likenessOf } from "./similarity.js";
import { differsBy, EQUAL, treeOf, UNEQUAL, type Outcome } from "./outcome.js";
import { ownersOf, type Owners } from "./part.js";

type CompareParts = (context: Context, owners: Owners) => Outcome;

/** The step to a value that a matcher has picked from `got`, where its place is not known. */
const SOMEWHERE = Symbol("…");

const containingKind: Kind = {
  name: "objectContaining",
  read: () => ({}),
  spell: (parts) => call("expect.objectContaining", parts.rest()),
};

function isEqualAt(
  context: Context,
  keys: readonly unknown[],
  want: unknown,
  got: unknown,
): boolean {
  for (const key of keys) descend(context, key, key);
  const isEqual = trial(
    context,
    (quiet) => quiet.compare(quiet, want, got, "free").type === "equal",
  );
  keys.forEach(() => ascend(context));
  return isEqual;
}

/** Holds the sample's properties against those of `got` that have their keys, inherited or not. */
function compareContained(
  context: Context,
  sample: object,
  got: unknown,
  compareParts: CompareParts,
): Outcome {
  const want = makeShape(containingKind, {}, sample);
  if (!got) return want.keys.length === 0 ? EQUAL : UNEQUAL;
  const holder = Object(got) as object;
  const keys = want.keys.filter((key) => findProperty(holder, key));
  const owners = ownersOf(context, want, makeShape(containingKind, {}, holder, keys), [
    sample,
    got,
  ]);
  return compareParts(context, owners);
}

function containsItems(context: Context, sample: readonly unknown[], got: unknown): boolean {
  return sample.every(
    (item) =>
      Array.isArray(got) && got.some((other, index) => isEqualAt(context, [index], item, other)),
  );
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
function askMatcher(context: Context, matcher: Matcher, got: unknown): boolean {
  // Matchers differ in which side they pass first.
  const equals = (a: unknown, b: unknown): boolean => {
    const [toA, toB] = [wayTo(a, got), wayTo(b, got)];
    if (toB) return isEqualAt(context, toB, a, b);
    if (toA) return isEqualAt(context, toA, b, a);
    return isEqualAt(context, [SOMEWHERE], a, b) || isEqualAt(context, [SOMEWHERE], b, a);
  };
  const customTesters = [equals];
  const given = hasMethod(matcher, "getMatcherContext") ? matcher.getMatcherContext : undefined;
  const asked: Matcher = given
    ? Object.assign(Object.create(matcher) as Matcher, {
        getMatcherContext: (...args: unknown[]) => ({
          ...given.apply(matcher, args),
          equals,
          customTesters,
        }),
      })
    : matcher;
  return Boolean(refuseAsync(asked.asymmetricMatch(got, customTesters), "A matcher"));
}

function match(
  context: Context,
  matcher: Matcher,
  got: unknown,
  compareParts: CompareParts,
): boolean {
  const { sample, inverse = false } = matcher;
  const name = matcherName(matcher);
  if (name === "objectContaining" && isObject(sample)) {
    const contains = (quiet: Context): boolean =>
      compareContained(quiet, sample, got, compareParts).type === "equal";
    return trial(context, contains) !== inverse;
  }
  if (name === "arrayContaining" && Array.isArray(sample))
    return containsItems(context, sample, got) !== inverse;
  return askMatcher(context, matcher, got);
}

/** Holds each item that is missing against the one of `got` that is most like it, if there is one. */
function explainItems(
  context: Context,
  sample: readonly unknown[],
  got: readonly unknown[],
): Outcome {
  const likeness = likenessOf(sample, got);
  const items: Tree[] = [];
  for (const [i, item] of sample.entries()) {
    if (containsItems(context, [item], got)) {
      items.push(context.want.attempt(() => captureAt(item, context.want)) ?? code("…"));
      continue;
    }
    const j = indexes(got.length).reduce(
      (best, n) => (likeness(i, n) > likeness(i, best) ? n : best),
      0,
    );
    if (got.length === 0 || (got.length > 1 && likeness(i, j) === 0) || !isObject(item))
      return UNEQUAL;
    descend(context, j, j);
    items.push(treeOf(context.compare(context, item, got[j], "free")) ?? null);
    ascend(context);
  }
  return differsBy(call("expect.arrayContaining", list(items)));
}

/** Where inside a matcher the mismatch lies. What the matcher does not look at is left out. */
function explain(
  context: Context,
  matcher: Matcher,
  got: unknown,
  compareParts: CompareParts,
): Outcome {
  const { sample, inverse } = matcher;
  const name = inverse ? "" : matcherName(matcher);
  if (name === "objectContaining" && isObject(sample) && isObject(got))
    return compareContained(context, sample, got, compareParts);
  const hasItems = name === "arrayContaining" && Array.isArray(sample) && Array.isArray(got);
  return hasItems ? explainItems(context, sample, got) : UNEQUAL;
}

export function compareWithMatcher(
  context: Context,
  matcher: Matcher,
  got: unknown,
  compareParts: CompareParts,
): Outcome {
  context.counts.matchers++;
  const isMatch = match(context, matcher, got, compareParts);
  // To a reporter, a matcher is one leaf.
  const outcome = isMatch
    ? EQUAL
    : context.goal === "difference"
      ? explain({ ...context, reporters: [] }, matcher, got, compareParts)
      : UNEQUAL;
  context.counts.matchers--;
  settle(context, isMatch, "matcher");
  return outcome;
}
