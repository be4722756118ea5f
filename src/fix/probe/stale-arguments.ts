// Works out what a failing matcher's arguments should have been.
import type { Mock } from "vitest";
import { change } from "../../core/compare/difference.js";
import { storedStyle } from "../../core/format/layout.js";
import { holdsRoot } from "../../core/format/strings.js";
import { changesOf, childrenOf, list, sideOf, type Tree } from "../../core/value/tree.js";
import type { AssertionState } from "../../vitest-adapter/chai-matchers.js";
import { differenceUnder, kept, type Passes } from "./difference.js";
import { doubtAbout } from "./doubts.js";
import type { MatcherRow } from "./matchers.js";
import { chooseCall, type Claim, type ExpectedCall } from "./mock-calls.js";
import { leave, plainTree } from "./plain-tree.js";

/** What a matcher was given. */
export interface Given {
  readonly row: MatcherRow;
  readonly args: readonly unknown[];
  readonly state: AssertionState;
  readonly passes: Passes;
}

/** The edit of a failed assertion. */
export interface ArgumentEdit {
  /** The difference of each argument from `expectedAt` on. */
  readonly parts: readonly Tree[];
  readonly expectedAt?: number;
  readonly isArgumentList?: boolean;
  /** The matcher to write in place of this one. */
  readonly becomes?: string;
  /** The difference to show. */
  readonly difference: Tree;
  readonly doubt?: string;
  readonly claim?: Claim;
}

/** Equal to nothing, so that a blank differs from any value as a whole. */
const BLANK = Symbol("blank");

function wantOf({ row: { expectedAt = 0, isArgumentList }, args }: Given): unknown {
  if (isArgumentList) return args.slice(expectedAt);
  return args.length > expectedAt ? args[expectedAt] : BLANK;
}

/** For a row that looks at the calls of a mock. */
export function expectationOf(given: Given): ExpectedCall {
  const { row, args, state, passes } = given;
  const number = row.call === "nth" ? Number(args[0]) : undefined;
  return { row, mock: state.subject as Mock, want: wantOf(given), number, passes };
}

/** The edit that makes `got` the expected value. */
function editTo(got: unknown, given: Given): ArgumentEdit {
  const { row, state, passes } = given;
  const { expectedAt, isArgumentList } = row;
  const equality = (state.isDeep && row.deepEquality) || row.equality;
  if (row.becomes) {
    const { name, takesValue } = row.becomes(got);
    const difference = change([], kept(row.implied), plainTree(got, equality, []));
    return { parts: takesValue ? [difference] : [], becomes: name, difference };
  }
  const want = wantOf(given);
  const found = differenceUnder(equality, want, got, passes);
  const difference = want === BLANK ? change([], undefined, sideOf(found, "got")) : found;
  if (!isArgumentList) return { parts: [difference], expectedAt, difference };
  const isRight = changesOf(difference).length === 0;
  const parts = isRight ? (want as unknown[]).map(kept) : childrenOf(difference);
  return { parts, expectedAt, isArgumentList, difference };
}

/** The edit with the number of another call in front. */
function renumbered(stale: ArgumentEdit, { number = 0, shift }: Claim): ArgumentEdit {
  const parts = [change(["call"], number, number + shift), ...stale.parts];
  return { parts, isArgumentList: true, difference: list(parts) };
}

/**
 * @example
 * // `expect("abc").toHaveLength(2)` gives one part, a change from 2 to 3.
 * @param claims Those of the test's earlier assertions about mocks.
 * @throws NoEdit if no edit is plainly right.
 */
export function staleArguments(given: Given, claims: readonly Claim[] = []): ArgumentEdit {
  const { row, args, state } = given;
  const chosen = row.call && chooseCall(expectationOf(given), claims);
  const got = chosen ? chosen.value : row.actual(state.subject as never, args);
  const edit = editTo(got, given);
  const stale = chosen?.claim.shift ? renumbered(edit, chosen.claim) : edit;
  if (changesOf(stale.difference).length === 0)
    leave("The matcher fails although it is given this very value, so no other would help.");
  const wholeValues = row.isArgumentList ? edit.parts : [edit.difference];
  const doubt = row.doubt?.(got) ?? chosen?.doubt ?? doubtAbout(edit.difference, wholeValues);
  return { ...stale, doubt, claim: chosen?.claim };
}

/** @throws NoEdit if the edit would write the project's path, and so pass only in this checkout. */
export function ensurePortable(difference: Tree, root: string): void {
  const style = storedStyle(root);
  const isRooted = (tree: Tree): boolean =>
    typeof tree === "string" ? holdsRoot(tree, style) : childrenOf(tree).some(isRooted);
  if (changesOf(difference).some(({ got = null }) => isRooted(got)))
    leave("The value holds the path of this project, which differs on other machines.");
}
