// One change as a reader would name it, such as `kind: "btn" → "button"`, wherever in a snapshot it is.
import { groupBy } from "../../core/base/collect.js";

export interface ChangeDescription {
  /** Two changes are the same to a reader exactly when their ids are equal. */
  readonly id: string;
  readonly action: "replace" | "add" | "remove" | "rename" | "move";
  /** The nearest key or attribute. It is empty for a value as a whole, and for most text. */
  readonly key: string;
  /** The two sides as source text, at full length. For a rename they are the two keys. */
  readonly want?: string;
  readonly got?: string;
  /** For words that changed: the text on either side of them in their line. */
  readonly around?: readonly [before: string, after: string];
}

type Details = Omit<ChangeDescription, "id">;

/** @param identity The details that tell this change from others with the same action. */
const identifiedBy = (details: Details, ...identity: unknown[]): ChangeDescription => ({
  ...details,
  id: JSON.stringify([details.action, ...identity]),
});

const actionOf = (want: string | undefined, got: string | undefined): Details["action"] =>
  want === undefined ? "add" : got === undefined ? "remove" : "replace";

/**
 * The code on either side of `inner`, if `outer` is that value in another type. An id that turns from 17
 * into "17" has the same change as every other id that does. So it is with `[17]` and `new Id(17)`.
 */
function wrapperAround(inner = "", outer = ""): [string, string] | undefined {
  const at = inner === "" ? -1 : outer.lastIndexOf(inner);
  if (at < 1) return undefined;
  const [before, after] = [outer.slice(0, at), outer.slice(at + inner.length)];
  return /^"$|[[( ]$/.test(before) && /^(?:"$|[\]), ])/.test(after) ? [before, after] : undefined;
}

/** A whole value, or an item of a list. The same values under another key are another change. */
export function valueChange(
  key: string,
  want: string | undefined,
  got: string | undefined,
): ChangeDescription {
  const details = { action: actionOf(want, got), key, want, got };
  const [wrapped, unwrapped] = [wrapperAround(want, got), wrapperAround(got, want)];
  if (wrapped) return identifiedBy(details, key, "is wrapped in", ...wrapped);
  if (unwrapped) return identifiedBy(details, key, "is taken out of", ...unwrapped);
  return identifiedBy(details, key, want, got);
}

/**
 * Words in a text. They are one change in any line and under any key, but each attribute has its own.
 *
 * @param place `isAttribute` says that its key is the attribute whose value holds the words.
 */
export function wordChange(
  place: { key: string; isAttribute?: boolean; around?: Details["around"] },
  want: string | undefined,
  got: string | undefined,
): ChangeDescription {
  const { key, isAttribute, around } = place;
  const details = { action: actionOf(want, got), key, want, got, around };
  return identifiedBy(details, isAttribute ? key : "", want, got);
}

/** Items or lines that are still there, in another order. */
export const orderChange = (key: string): ChangeDescription =>
  identifiedBy({ action: "move", key }, key);

/** A property, an entry of a Map or an attribute, with its value as source text. */
export type KeyedValue = readonly [key: string, value: string];

/** How many letters two keys share at their ends, apart from case and separators. */
function sharedLetters(a: string, b: string): number {
  const [x, y] = [a, b].map((key) => key.toLowerCase().replace(/[-_]/g, ""));
  const length = Math.min(x.length, y.length);
  let [start, end] = [0, 0];
  while (start < length && x[start] === y[start]) start++;
  while (start + end < length && x.at(-1 - end) === y.at(-1 - end)) end++;
  return start + end;
}

/** With more keys than this that hold one value, which became which is only a guess. */
const MAX_RENAME_CANDIDATES = 20;

/**
 * The keys that one object has lost and gained. A new, lost or renamed key is one change whatever its
 * value. A rename needs the value to have stayed, so a value that changed along with its key shows up
 * as a lost and a new key, apart from the renames in other snapshots.
 *
 * @example
 * keyChanges([["userName", '"Jo"'], ["age", "7"]], [["name", '"Jo"']]);
 * // userName is renamed to name, and age is removed
 */
export function keyChanges(
  lost: readonly KeyedValue[],
  gained: readonly KeyedValue[],
): ChangeDescription[] {
  const gainedByValue = groupBy(gained, ([, value]) => value);
  const renamedTo = new Set<KeyedValue>();
  const changes = lost.map(([key, value]) => {
    const candidates = gainedByValue.get(value) ?? [];
    if (candidates.length === 0 || candidates.length > MAX_RENAME_CANDIDATES)
      return identifiedBy({ action: "remove", key, want: value }, "key", key);
    candidates.sort(([a], [b]) => sharedLetters(key, a) - sharedLetters(key, b));
    const [closest] = candidates.splice(-1);
    renamedTo.add(closest);
    return closest[0] === key
      ? orderChange(key)
      : identifiedBy({ action: "rename", key: "", want: key, got: closest[0] }, key, closest[0]);
  });
  const added = gained
    .filter((entry) => !renamedTo.has(entry))
    .map(([key, got]) => identifiedBy({ action: "add", key, got }, "key", key));
  return [...changes, ...added];
}
