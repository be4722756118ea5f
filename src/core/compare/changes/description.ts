// One change as a reader would name it, such as `kind: "btn" → "button"`, and where in its snapshot it is.
import { groupBy } from "../../base/collect.js";
import { sharedStart } from "../../base/text.js";
import type { Change, Tree } from "../../value/tree.js";

export type Range = readonly [start: number, end: number];

/** Where a change is. */
export interface Spot {
  /** The place in the value, such as `items[80].price` or `body, line 12`. The root's is empty. */
  readonly path: string;
  /** The keys above `key`, without indexes and ids. */
  readonly owner: string;
  /** The nearest key or attribute. It is empty for a value as a whole, and for most text. */
  readonly key: string;
  /** The nodes of the difference that hold the change. A rename and a move have two. */
  readonly nodes?: readonly Change[];
  /** In a text: the lines that it takes on each side. */
  readonly lines?: { readonly want: Range; readonly got: Range };
  /** For a new line: its indentation, and how much deeper that is than the line above. */
  readonly indentation?: readonly [depth: number, step: number];
}

export interface ChangeDescription {
  readonly action: "replace" | "add" | "remove" | "rename" | "move";
  /** What has changed. An item of a list is a "value", and a property that comes or goes is a "key". */
  readonly unit: "value" | "key" | "words" | "attribute's words" | "lines";
  readonly spot: Spot;
  /** The same as `spot.path`. */
  readonly path: string;
  /** The two sides as source text, at full length. For a rename they are the two keys. */
  readonly want?: string;
  readonly got?: string;
  /** Equal for two changes that do the same, wherever they are. */
  readonly edit: string;
  /** The value that is new, or else the one that is lost. It is left out where any value is the same edit. */
  readonly value?: Tree;
  /** For words that changed: the text on either side of them in their line. */
  readonly around?: readonly [before: string, after: string];
}

/** One side of a change: as source text, and as a value. */
export interface Version {
  readonly source: string;
  readonly value: Tree;
}

/** A whole value, an item of a list, some words or some lines, on one side or on both. */
export function versionChange(
  unit: ChangeDescription["unit"],
  spot: Spot,
  want: Version | undefined,
  got: Version | undefined,
  around?: ChangeDescription["around"],
): ChangeDescription {
  const action = want === undefined ? "add" : got === undefined ? "remove" : "replace";
  const [old, fresh] = [want?.source, got?.source];
  const wrapping = unit === "value" ? wrappingOf(old, fresh) : undefined;
  return {
    action,
    unit,
    spot,
    path: spot.path,
    want: old,
    got: fresh,
    edit: wrapping ?? `${old ?? ""}\n${fresh ?? ""}`,
    value: wrapping ? undefined : (got ?? want)?.value,
    around,
  };
}

/** The code on either side of `inner`, if `outer` is that value in another type. */
function wrapperAround(inner = "", outer = ""): string | undefined {
  const at = inner === "" ? -1 : outer.lastIndexOf(inner);
  if (at < 1) return undefined;
  const [before, after] = [outer.slice(0, at), outer.slice(at + inner.length)];
  const isWrapper = /^"$|[[( ]$/.test(before) && /^(?:"$|[\]), ])/.test(after);
  return isWrapper ? `${before}…${after}` : undefined;
}

/** An id that turns from 17 into "17" has the same edit as every id that does. So it is with `[17]`. */
function wrappingOf(want: string | undefined, got: string | undefined): string | undefined {
  const [wrapped, unwrapped] = [wrapperAround(want, got), wrapperAround(got, want)];
  return wrapped ? `into ${wrapped}` : unwrapped && `out of ${unwrapped}`;
}

/** A spot that also has the nodes of another. */
export const withNodesOf = ({ nodes = [] }: Spot, spot: Spot): Spot => ({
  ...spot,
  nodes: [...(spot.nodes ?? []), ...nodes],
});

/** Items or lines that are still there, in another order. */
export const orderChange = (spot: Spot): ChangeDescription => ({
  action: "move",
  unit: "value",
  spot,
  path: spot.path,
  edit: "",
});

/** A property, an entry of a Map or an attribute, which only one side has. Its key is its spot's. */
export interface KeyedValue extends Version {
  readonly spot: Spot;
}

/** How many letters two keys share at their ends, apart from case and separators. */
function sharedLetters(a: string, b: string): number {
  const [x, y] = [a, b].map((key) => key.toLowerCase().replace(/[-_]/g, ""));
  const length = Math.min(x.length, y.length);
  const start = sharedStart(x, y);
  let end = 0;
  while (start + end < length && x.at(-1 - end) === y.at(-1 - end)) end++;
  return start + end;
}

/** A key without the parts that tell one record from the next: `user_17` and `user_a9f` give `user_*`. */
export const withoutIds = (key: string): string =>
  /\d/.test(key)
    ? key.replace(/[a-z\d-]+/gi, (word) => word.replace(/^([a-z]{3,})\d+$|^.*\d.*$/i, "$1*"))
    : key;

/** With more keys than this that hold one value, which became which is only a guess. */
const MAX_RENAME_CANDIDATES = 20;

/**
 * The keys that one object has lost and gained. A renamed key is one edit whatever its value. A
 * rename needs the value to have stayed, so a value that changed along with its key shows up as a lost
 * and a new key, apart from the renames in other snapshots.
 *
 * @example
 * // From { userName: "Jo", age: 7 } to { name: "Jo" }: userName is renamed to name, and age is removed
 */
export function keyChanges(
  lost: readonly KeyedValue[],
  gained: readonly KeyedValue[],
): ChangeDescription[] {
  const gainedByValue = groupBy(gained, ({ source }) => source);
  const renamedTo = new Set<KeyedValue>();
  const changes = lost.map((old): ChangeDescription => {
    const { spot } = old;
    const candidates = gainedByValue.get(old.source) ?? [];
    if (candidates.length === 0 || candidates.length > MAX_RENAME_CANDIDATES)
      return versionChange("key", spot, old, undefined);
    const likeness = (member: KeyedValue): number => sharedLetters(spot.key, member.spot.key);
    const [closest] = candidates.sort((a, b) => likeness(a) - likeness(b)).splice(-1);
    renamedTo.add(closest);
    const { key } = closest.spot;
    const both = withNodesOf(closest.spot, spot);
    return key === spot.key
      ? orderChange(both)
      : {
          unit: "key",
          path: spot.path,
          spot: both,
          action: "rename",
          want: spot.key,
          got: key,
          edit: withoutIds(key),
        };
  });
  const added = gained
    .filter((member) => !renamedTo.has(member))
    .map((member) => versionChange("key", member.spot, undefined, member));
  return [...changes, ...added];
}
