// Finds the places at which a test now checks less than it did.
import { IGNORED_TEXT } from "../core/format/json-text.js";
import { holdsPlaceholder, parsePattern } from "../core/value/placeholders/some.js";
import { isStandInName } from "../core/value/stand-ins.js";
import { childrenOf, is, isNode, mapChildren, type Change, type Tree } from "../core/value/tree.js";
import { toJson } from "../platform/json.js";
import type { BothVersions } from "./read/files.js";
import type { LooseningRule } from "./read/stored.js";

/** How Vitest's snapshots show its asymmetric matchers. */
const PRINTED_MATCHER =
  /^(?:Any<|Anything$|(?:String|Object|Array|Schema)(?:Not)?(?:Containing|Matching)|Number(?:Not)?CloseTo)/;

function isMatcherTree(tree: Tree): boolean {
  if (is(tree, "code")) return PRINTED_MATCHER.test(tree.code);
  if (!is(tree, "call")) return tree === IGNORED_TEXT;
  const member = /(?:^|\.)expect\.(.+)/.exec(tree.callee)?.[1];
  if (member === undefined) return PRINTED_MATCHER.test(tree.callee);
  return /^(?:anyOrder|ignored|some)$/.test(member) || !isStandInName(member);
}

/** A text for each placeholder and matcher in a tree. */
function loosePartsOf(tree: Tree): string[] {
  if (holdsPlaceholder(tree))
    return parsePattern(tree as string).placeholders.map((one) => toJson(one));
  if (isMatcherTree(tree)) return [toJson(tree)];
  const keys = is(tree, "fields") ? tree.keys : [];
  return [...keys, ...childrenOf(tree)].flatMap(loosePartsOf);
}

/** The items of `gained` for which `had` has no twin. */
function beyond<T>(had: readonly string[], gained: readonly T[], textOf: (item: T) => string): T[] {
  const counts = new Map<string, number>();
  for (const text of had) counts.set(text, (counts.get(text) ?? 0) + 1);
  return gained.filter((item) => {
    const left = counts.get(textOf(item)) ?? 0;
    counts.set(textOf(item), left - 1);
    return left <= 0;
  });
}

/** One matcher in place of another counts too, since nobody can tell which accepts more. */
function isLooser({ want, got }: Change, owner: Tree): boolean {
  if (want === undefined) return false;
  if (got === undefined) return is(owner, "call") && owner.callee.endsWith("Containing");
  return beyond(loosePartsOf(want), loosePartsOf(got), String).length > 0;
}

/** Whether a value has given way to a placeholder as a whole, so that there is no more to say of the change. */
function isWhollyLoose({ got }: Change): boolean {
  if (got === undefined) return true;
  if (holdsPlaceholder(got)) return parsePattern(got as string).literals.join("") === "";
  return isMatcherTree(got) && !childrenOf(got).some((arg) => childrenOf(arg).length > 0);
}

/** @param owner The call whose argument the tree is, or is a direct part of. */
function keepChanges(
  tree: Tree,
  keeps: (change: Change, owner: Tree) => boolean,
  parent: Tree = null,
  owner: Tree = null,
): Tree {
  if (!isNode(tree)) return tree;
  if (tree.type === "change") return keeps(tree, owner) ? tree : null;
  return mapChildren(tree, (child) => keepChanges(child, keeps, tree, parent));
}

/** A difference as two: its changes that loosen a check, and the others. One that may do more is in both. */
export function splitLoosened(difference: Tree): [loosened: Tree, others: Tree] {
  return [
    keepChanges(difference, isLooser),
    keepChanges(difference, (one, owner) => !(isLooser(one, owner) && isWhollyLoose(one))),
  ];
}

/** The rules that a test, a suite or a file which was there before has gained. */
export function gainedRules([before, after]: BothVersions): LooseningRule[] {
  const textOf = ({ title, text }: LooseningRule): string => `${title}\0${text}`;
  const inOldTests = (after.rules ?? []).filter(({ title }) => before.titles?.has(title));
  return beyond((before.rules ?? []).map(textOf), inOldTests, textOf);
}
