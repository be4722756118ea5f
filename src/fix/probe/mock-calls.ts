// Lines up what a test expects of a mock with the calls that the mock has had. Without that, a new first
// call would give each assertion the arguments of its neighbour, and the last call would go unchecked.
import type { Mock } from "vitest";
import { indexes } from "../../core/compare/align.js";
import { plainlyClosest } from "../../core/compare/closest.js";
import { wordsOf } from "../../core/compare/words.js";
import { isMatcher } from "../../core/value/matcher.js";
import { isObject } from "../../core/value/shape.js";
import { sampleOf } from "../../vitest-adapter/asymmetric-matcher.js";
import type { Passes } from "./difference.js";
import { NO_RESULT, type MatcherRow } from "./matchers.js";
import { leave } from "./plain-tree.js";

/** What one assertion expects of a mock. */
export interface ExpectedCall {
  readonly row: MatcherRow;
  readonly mock: Mock;
  readonly want: unknown;
  /** The number of the call, from 1, if the assertion names one. */
  readonly number?: number;
  readonly passes: Passes;
}

/** An expectation that has been met, or will be by its edit. */
export interface Claim extends ExpectedCall {
  /** The calls that meet it, as their lists of arguments, which keep their identity when a mock is cleared. */
  calls(): readonly unknown[];
  /** How much the edit adds to `number`. */
  readonly shift: number;
  readonly changesValue?: boolean;
  /** For an edit: makes it doubtful. */
  readonly setDoubt?: (doubt: string) => void;
}

/** The call that a failed assertion was written for. */
export interface ChosenCall {
  readonly value: unknown;
  readonly claim: Claim;
  readonly doubt?: string;
}

/** Telling which calls are the same takes the square of this. */
const MAX_CALLS = 200;

const [MAX_DEPTH, MAX_PARTS] = [3, 20];

const DROPS_CALL = "drops an expected call from the test";
const NO_SUCH_CALL = "The mock has had no such call.";
const WHICH_CALL =
  "It is not plain which of the mock's calls is meant. Name one, as with toHaveBeenNthCalledWith.";

const valuesOf = ({ row, mock }: ExpectedCall): unknown[] =>
  row.actual(mock as never, []) as unknown[];

/** Whether two assertions of one kind on one mock are about two calls. */
const areRivals = (a: ExpectedCall, b: ExpectedCall): boolean =>
  a.row === b.row &&
  a.mock === b.mock &&
  (a.row.call === "nth" ? a.number !== b.number : !a.passes("toEqual", a.want, b.want));

/** The claim of an assertion that has passed. Nothing is compared until another assertion has failed. */
export function claimOfPass(expectation: ExpectedCall): Claim {
  const { row, mock, want, number = mock.mock.calls.length, passes } = expectation;
  const { calls } = mock.mock;
  const call = calls[number - 1];
  const matching = (): unknown[] =>
    valuesOf(expectation).flatMap((value, i) => (passes("toEqual", want, value) ? [calls[i]] : []));
  return { ...expectation, shift: 0, calls: row.call === "any" ? matching : () => [call] };
}

/** Adds a claim to those of its test, and casts doubt on each earlier edit that it speaks against. */
export function addClaim(claims: Claim[], claim: Claim): void {
  for (const earlier of claims) {
    if (!earlier.setDoubt || !areRivals(earlier, claim)) continue;
    const [taken] = earlier.calls();
    // If the calls have moved since an edit of arguments, then that call may have come or gone.
    const hasMoved = earlier.changesValue && earlier.shift !== claim.shift;
    if (hasMoved || claim.calls().every((call) => call === taken)) earlier.setDoubt(DROPS_CALL);
  }
  claims.push(claim);
}

/** The words in the primitives of a value, down to a small depth. */
function wordsIn(value: unknown, depth = 0): string[] {
  if (!isObject(value)) return wordsOf(String(value)).filter((word) => /[\p{L}\p{N}]/u.test(word));
  const parts = isMatcher(value) ? [sampleOf(value)] : Object.values(value).slice(0, MAX_PARTS);
  return depth < MAX_DEPTH ? parts.flatMap((part) => wordsIn(part, depth + 1)) : [];
}

/** The one of some calls whose value is plainly closest to the expected one. Equal calls count as one. */
function closestOf(
  among: readonly number[],
  values: readonly unknown[],
  { want, passes }: ExpectedCall,
): number | undefined {
  if (among.length > MAX_CALLS) return undefined;
  const distinct: number[] = [];
  for (const i of among)
    if (!distinct.some((j) => passes("toEqual", values[j], values[i]))) distinct.push(i);
  const candidates = distinct.map((i) => values[i]);
  return distinct[plainlyClosest(want, candidates) ?? -1];
}

/**
 * @param claims Those of the test's earlier assertions.
 * @throws NoEdit if no call is plainly the one.
 */
export function chooseCall(expectation: ExpectedCall, claims: readonly Claim[]): ChosenCall {
  const { row, mock, want, number = 0, passes } = expectation;
  const { calls } = mock.mock;
  const values = valuesOf(expectation);
  const rivals = claims.filter((claim) => areRivals(claim, expectation));
  const taken = new Set(rivals.flatMap((claim) => claim.calls()));
  const all = indexes(values.length).filter((i) => values[i] !== NO_RESULT);
  const free = all.filter((i) => !taken.has(calls[i]));
  const matches = (i: number): boolean => passes("toEqual", want, values[i]);
  function chosen(index: number, doubt?: string): ChosenCall {
    if (!all.includes(index)) leave(NO_SUCH_CALL);
    const call = calls[index];
    const shift = row.call === "nth" ? index + 1 - number : 0;
    const claim = { ...expectation, shift, changesValue: !matches(index), calls: () => [call] };
    return { value: values[index], claim, doubt: taken.has(call) ? DROPS_CALL : doubt };
  }
  if (row.call === "last" || all.length === 0)
    return chosen(values.length - 1, free.some(matches) ? DROPS_CALL : undefined);
  if (row.call === "any") {
    const closest = closestOf(all, values, expectation) ?? closestOf(free, values, expectation);
    return chosen(closest ?? leave(WHICH_CALL));
  }
  // The calls have probably moved as far as they had at the assertion before.
  const likely = number - 1 + (rivals.at(-1)?.shift ?? 0);
  const [moved] = free.filter(matches).sort((i, j) => Math.abs(i - likely) - Math.abs(j - likely));
  if (moved !== undefined) return chosen(moved);
  if (!all.includes(likely)) leave(NO_SUCH_CALL);
  const wanted = new Set(wordsIn(want));
  const likeness = (i: number): number =>
    new Set(wordsIn(values[i]).filter((word) => wanted.has(word))).size;
  const closest = free.reduce((best, i) => (likeness(i) > likeness(best) ? i : best), likely);
  if (closest !== likely)
    return chosen(closest, "changes both which call is checked and its value");
  const edited = new Set(rivals.flatMap((claim) => (claim.changesValue ? claim.calls() : [])));
  const hasLostItsCall = all.some((i) => edited.has(calls[i]) && matches(i));
  return chosen(likely, hasLostItsCall ? DROPS_CALL : undefined);
}
