// Works out what a failing matcher's arguments should have been.
import { plainlyClosest } from "../../core/compare/closest.js";
import { change } from "../../core/compare/difference.js";
import { layout, storedStyle } from "../../core/format/layout.js";
import { holdsRoot } from "../../core/format/strings.js";
import {
  changesOf,
  childrenOf,
  is,
  list,
  pick,
  type List,
  type Tree,
} from "../../core/value/tree.js";
import { differenceUnder, type Passes } from "./difference.js";
import type { MatcherRow } from "./matchers.js";
import { NoEdit } from "./plain-tree.js";

/** Telling which calls are the same takes the square of this. */
const MAX_CANDIDATES = 200;

const WHICH_CALL =
  "It is not plain which of the mock's calls is meant. Name one, as with toHaveBeenNthCalledWith.";

/** Equal to nothing, so that a blank differs from any value as a whole. */
const BLANK = Symbol("blank");

/** The one of several calls or results that the expected value was written for. */
function choose(want: unknown, candidates: readonly unknown[], passes: Passes): unknown {
  if (candidates.length > MAX_CANDIDATES) throw new NoEdit(WHICH_CALL);
  const distinct: unknown[] = [];
  for (const candidate of candidates)
    if (!distinct.some((other) => passes("toEqual", other, candidate))) distinct.push(candidate);
  const index = plainlyClosest(want, distinct);
  if (index === undefined) throw new NoEdit(WHICH_CALL);
  return distinct[index];
}

/**
 * The difference for the matcher's expected arguments, from `row.expectedAt` on.
 *
 * @example
 * // `expect("abc").toHaveLength(2)` gives a list of one change, from 2 to 3.
 * @throws NoEdit if no edit is plainly right.
 */
export function staleArguments(
  row: MatcherRow,
  subject: unknown,
  args: readonly unknown[],
  passes: Passes,
): List {
  const { equality, expectedAt = 0, isArgumentList } = row;
  const expected = args.slice(expectedAt);
  const candidates = row.actual(subject as never, args);
  if (candidates.length === 0) throw new NoEdit(row.whenNone);
  const want = isArgumentList ? expected : expected.length > 0 ? expected[0] : BLANK;
  const difference = differenceUnder(equality, want, choose(want, candidates, passes), passes);
  if (isArgumentList) return difference as List;
  return list([want === BLANK ? change([], undefined, pick(difference, "got")) : difference]);
}

/** @throws NoEdit if the edit would write the project's path, and so pass only in this checkout. */
export function ensurePortable(difference: List, root: string): void {
  const style = storedStyle(root);
  const isRooted = (tree: Tree): boolean =>
    typeof tree === "string" ? holdsRoot(tree, style) : childrenOf(tree).some(isRooted);
  if (changesOf(difference).some(({ got = null }) => isRooted(got)))
    throw new NoEdit("The value holds the path of this project, which differs on other machines.");
}

const NO_VALUE = /^(?:undefined|null|NaN)$/;

/**
 * What a difference of `staleArguments` does that is more likely a bug than a stale value, as the end
 * of a sentence; `undefined` if it does no such thing.
 */
export function doubtAbout(difference: List): string | undefined {
  const turned = changesOf(difference).find(
    ({ want, got }) => typeof want === "boolean" && typeof got === "boolean",
  );
  if (turned) return `turns ${layout(turned.want!)} into ${layout(turned.got!)}`;
  const written = difference.items.flatMap((item) =>
    is(item, "change") && item.got !== undefined ? [layout(item.got)] : [],
  );
  const empty = written.find((text) => NO_VALUE.test(text));
  return empty && `writes ${empty} as the whole value`;
}
