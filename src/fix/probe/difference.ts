// Finds the parts of an expected value that are wrong by an ordinary matcher's own idea of equality.
// The result is a difference like those of core/compare, so the editor and the review take it as it
// is. That walk cannot serve here: it sees classes, undefined properties and the order of a Set.
import { align, indexes, mapGaps, type IndexPair } from "../../core/compare/align.js";
import { partnersOfMissing } from "../../core/compare/closest.js";
import { change } from "../../core/compare/difference.js";
import { pairBySimilarity, similarityOf } from "../../core/compare/similarity.js";
import { captureAt } from "../../core/value/capture.js";
import { isMatcher, matcherName } from "../../core/value/matcher.js";
import type { Path } from "../../core/value/path.js";
import { primitiveTree } from "../../core/value/primitive.js";
import { enumerableKeys, isObject, type Holder } from "../../core/value/shape.js";
import { fieldsTree } from "../../core/value/spell.js";
import { Traversal } from "../../core/value/traversal.js";
import { call, changesOf, code, list, pick, type Tree } from "../../core/value/tree.js";
import { isInverse, sampleOf } from "../../vitest-adapter/asymmetric-matcher.js";
import { mayHaveEqualityTesters } from "../../vitest-adapter/chai-matchers.js";
import { nearMatch } from "./near-match.js";
import { isRecord, NoEdit, plainTree, type Equality } from "./plain-tree.js";

/** Asks one of Vitest's matchers whether it would pass. */
export type Passes = (equality: Equality, want: unknown, got: unknown) => boolean;

interface Place {
  readonly passes: Passes;
  readonly equality: Equality;
  readonly path: Path;
  /**
   * Whether the records around this place would pass with such a part here, and all else as in `got`.
   * A custom equality tester may look at only some members of a record.
   */
  readonly allows?: (part: unknown) => boolean;
}

/** No literal is this deep, so the expected value must be one with a cycle. */
const MAX_DEPTH = 100;

/** After this many comparisons, two lists are lined up only roughly. */
const MAX_COMPARISONS = 20_000;

/** Stands for an object that keeps its text, or that cannot be shown. */
const UNSHOWN = code("…");

const below = (place: Place, key: unknown): Place => ({
  ...place,
  path: [...place.path, key],
  allows: undefined,
});

export const kept = (want: unknown): Tree => (isObject(want) ? UNSHOWN : primitiveTree(want));

function shown(want: unknown): Tree {
  const traversal = new Traversal(undefined, undefined, true);
  const tree = traversal.attempt(() => captureAt(want, traversal));
  return tree === undefined ? UNSHOWN : tree;
}

const removal = (want: unknown, { path }: Place): Tree => change(path, shown(want), undefined);

const insertion = (got: unknown, { equality, path }: Place): Tree =>
  change(path, undefined, plainTree(got, equality, path));

/** Only the members of a value that the model lists. */
function listedLike(model: unknown, value: unknown): unknown {
  if (!isRecord(model) || isMatcher(model) || !isRecord(value)) return value;
  const keys = Object.keys(model).filter((key) => key in value);
  if (keys.length === 0) return value;
  return Object.fromEntries(keys.map((key) => [key, listedLike(model[key], value[key])]));
}

/** Stands for a member that a record does not have. */
const MISSING = Symbol("missing");

/** The place of one member of a record. */
function member(want: Holder, got: Holder, key: PropertyKey, place: Place): Place {
  if (!mayHaveEqualityTesters()) return below(place, key);
  const { passes, equality, allows = (record) => passes(equality, record, got) } = place;
  function withPart(part: unknown): unknown {
    const record = { ...got, [key]: part };
    if (part === MISSING) Reflect.deleteProperty(record, key);
    return Object.setPrototypeOf(record, Object.getPrototypeOf(want) as object | null);
  }
  return { ...below(place, key), allows: (part) => allows(withPart(part)) };
}

/** @param isSubset Keys that `want` does not list are not looked at. */
function compareFields(want: Holder, got: Holder, isSubset: boolean, place: Place): Tree {
  const needsUndefined = isSubset || ["toStrictEqual", "eql"].includes(place.equality);
  const gotKeys = isSubset ? [] : enumerableKeys(got);
  const keys = enumerableKeys(want);
  const [wanted, found] = [new Set(keys), new Set(gotKeys)];
  const parts = keys.map((key) => {
    const at = member(want, got, key, place);
    if (isSubset ? key in got : found.has(key)) return differenceAt(want[key], got[key], at);
    const mayBeMissing = !needsUndefined && place.passes(place.equality, want[key], undefined);
    return mayBeMissing || at.allows?.(want[key]) ? kept(want[key]) : removal(want[key], at);
  });
  if (isSubset && keys.length > 0 && parts.every((part) => pick(part, "got") === undefined))
    throw new NoEdit("The value has none of the listed members, and an empty list checks nothing.");
  // A new key goes after the one that it follows in `got`.
  let next = 0;
  for (const key of gotKeys) {
    if (wanted.has(key)) next = keys.indexOf(key) + 1;
    else if (needsUndefined || got[key] !== undefined) {
      if (member(want, got, key, place).allows?.(MISSING)) continue;
      keys.splice(next, 0, key);
      parts.splice(next++, 0, insertion(got[key], below(place, key)));
    }
  }
  return fieldsTree(keys, parts);
}

function itemTrees(
  want: readonly unknown[],
  got: readonly unknown[],
  pairs: readonly IndexPair[],
  place: Place,
): Tree[] {
  return pairs.map(({ want: i, got: j, isSame }) => {
    const at = below(place, j < 0 ? i : j);
    if (isSame) return kept(want[i]);
    if (j < 0) return removal(want[i], at);
    if (i >= 0) return differenceAt(want[i], got[j], at);
    return insertion(place.equality === "toMatchObject" ? listedLike(want[0], got[j]) : got[j], at);
  });
}

/** Lines up two lists so that one insertion is one change, and a changed item meets its old self. */
function compareItems(want: readonly unknown[], got: readonly unknown[], place: Place): Tree {
  let comparisons = 0;
  const aligned = align({
    wants: indexes(want.length),
    gots: indexes(got.length),
    same: (i, j) => ++comparisons > 0 && place.passes(place.equality, want[i], got[j]),
    fingerprint: (side, index) => JSON.stringify(kept((side === "want" ? want : got)[index])),
    isOverBudget: () => comparisons > MAX_COMPARISONS,
  });
  const similarity = similarityOf(want, got);
  const pairs = mapGaps(aligned, (wants, gots) => pairBySimilarity(wants, gots, similarity));
  return list(itemTrees(want, got, pairs, place));
}

/** Pairs equal items whatever their order, and gives the indexes of `got` that are left over. */
function pairEqual(
  want: readonly unknown[],
  got: readonly unknown[],
  { passes, equality }: Place,
): [pairs: IndexPair[], free: number[]] {
  const free = indexes(got.length);
  const pairs = want.map((item, i) => {
    const n = free.findIndex((j) => passes(equality, item, got[j]));
    return n < 0 ? { want: i, got: -1 } : { want: i, got: free.splice(n, 1)[0], isSame: true };
  });
  return [pairs, free];
}

function compareSets(wantSet: Set<unknown>, gotSet: Set<unknown>, place: Place): Tree {
  const [want, got] = [[...wantSet], [...gotSet]];
  const [equal, free] = pairEqual(want, got, place);
  const missing = equal.filter((pair) => pair.got < 0).map((pair) => pair.want);
  const changed = pairBySimilarity(missing, free, similarityOf(want, got));
  const pairs = [
    ...equal.map((pair) => changed.find((other) => other.want === pair.want) ?? pair),
    ...changed.filter((pair) => pair.want < 0),
  ];
  return call("new Set", list(itemTrees(want, got, pairs, place)));
}

function compareMaps(wantMap: Map<unknown, unknown>, gotMap: typeof wantMap, place: Place): Tree {
  const [want, got] = [[...wantMap], [...gotMap]];
  const [pairs, free] = pairEqual([...wantMap.keys()], [...gotMap.keys()], place);
  const entries = pairs.map(({ want: i, got: j }) => {
    const [key, value] = want[i];
    if (j < 0) return removal(want[i], below(place, key));
    return list([kept(key), differenceAt(value, got[j][1], below(place, key))], "entry");
  });
  const added = free.map((j) => insertion(got[j], below(place, got[j][0])));
  return call("new Map", list([...entries, ...added]));
}

/** The difference inside `expect.objectContaining` and its like, which gain no member. */
function compareContained(
  name: string,
  sample: unknown,
  got: unknown,
  outer: Place,
): Tree | undefined {
  const place = { ...outer, equality: "toEqual" as const, allows: undefined };
  if (name === "stringContaining" && typeof sample === "string" && typeof got === "string")
    return call(`expect.${name}`, differenceAt(sample, nearMatch(sample, got), place));
  if (name === "objectContaining" && isRecord(sample) && isObject(got))
    return call(`expect.${name}`, compareFields(sample, got as Holder, true, place));
  if (name !== "arrayContaining" || !Array.isArray(sample) || !Array.isArray(got)) return undefined;
  const partners = partnersOfMissing(sample, got, (i, j) =>
    place.passes("toEqual", sample[i], got[j]),
  );
  if (!partners) throw new NoEdit("It is not plain which item a missing one stands for.");
  const pairs = sample.map((_, i) => ({
    want: i,
    got: partners.get(i) ?? i,
    isSame: !partners.has(i),
  }));
  return call(`expect.${name}`, list(itemTrees(sample, got, pairs, place)));
}

const areBoth = (type: string, ...values: unknown[]): boolean =>
  values.every((value) => Object.prototype.toString.call(value) === `[object ${type}]`);

/** The difference between the parts of two values; `undefined` if they are not of one kind. */
function compareParts(want: unknown, got: unknown, place: Place): Tree | undefined {
  const isSubset = place.equality === "toMatchObject";
  if (isMatcher(want)) {
    const name = isInverse(want) ? "" : matcherName(want);
    return compareContained(name, sampleOf(want), got, place);
  }
  if (Array.isArray(want)) return Array.isArray(got) ? compareItems(want, got, place) : undefined;
  if (areBoth("Set", want, got)) return compareSets(want as never, got as never, place);
  if (areBoth("Map", want, got)) return compareMaps(want as never, got as never, place);
  if (!isRecord(want) || !(isSubset ? isObject(got) : isRecord(got))) return undefined;
  const isOtherClass =
    place.equality === "toStrictEqual" && want.constructor !== (got as Holder).constructor;
  return isOtherClass ? undefined : compareFields(want, got as Holder, isSubset, place);
}

function differenceAt(want: unknown, got: unknown, place: Place): Tree {
  const { passes, equality, path } = place;
  if (passes(equality, want, got) || place.allows?.(want)) return kept(want);
  if (path.length > MAX_DEPTH) throw new NoEdit("The expected value has a cycle.");
  if (equality === "toBe" && isObject(got))
    throw new NoEdit("This compares objects by identity, so no literal can pass. Use toEqual.");
  const inside = equality === "toBe" ? undefined : compareParts(want, got, place);
  // Two values can differ though all their parts are equal, as an array with a hole does.
  if (inside !== undefined && changesOf(inside).length > 0) return inside;
  return change(path, shown(want), plainTree(got, equality, path));
}

/**
 * `want`, with a change in each place where the matcher finds `got` different.
 *
 * @example
 * // Under toEqual, { id: 1, name: "Joe" } against a User with id 1, name "Jane" and an undefined nick
 * // has one change, of the name. Under toStrictEqual it throws, since no literal is a User.
 * @throws NoEdit if no edit of `want` is plainly right.
 */
export function differenceUnder(
  equality: Equality,
  want: unknown,
  got: unknown,
  passes: Passes,
): Tree {
  return differenceAt(want, got, { passes, equality, path: [] });
}
