// Vitest's asymmetric matchers. Where one compares values, it does so by the walk, under its rules.
import { matcherName, type Matcher } from "../value/matcher.js";
import {
  findProperty,
  hasMethod,
  isObject,
  makeShape,
  refuseAsync,
  type Kind,
} from "../value/shape.js";
import { call } from "../value/tree.js";
import { ascend, descend, settle, trial, type Context } from "./context.js";
import { EQUAL, UNEQUAL, type Outcome } from "./outcome.js";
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

export function compareWithMatcher(
  context: Context,
  matcher: Matcher,
  got: unknown,
  compareParts: CompareParts,
): Outcome {
  context.counts.matchers++;
  const isMatch = match(context, matcher, got, compareParts);
  context.counts.matchers--;
  return settle(context, isMatch, "matcher") ? EQUAL : UNEQUAL;
}
