// Tells the edits that are more likely to hide a bug than to mend a stale value.
import { layout } from "../../core/format/layout.js";
import { changesOf, childrenOf, is, sideOf, type Tree } from "../../core/value/tree.js";

/** What a boolean of `want` was, if `got` has the other at the same key or index. */
function turnedBoolean(want: Tree | undefined, got: Tree | undefined): boolean | undefined {
  if (typeof want === "boolean") return got === !want ? want : undefined;
  if (want === undefined || got === undefined) return undefined;
  const partner = (i: number): number =>
    is(want, "fields") && is(got, "fields") ? got.keys.indexOf(want.keys[i]) : i;
  return childrenOf(want)
    .map((part, i) => turnedBoolean(part, childrenOf(got)[partner(i)]))
    .find((was) => was !== undefined);
}

const holdsBoolean = (tree: Tree = null): boolean =>
  typeof tree === "boolean" || childrenOf(tree).some(holdsBoolean);

/** Whether some list loses one item with a boolean and gains another, as it does when two are swapped. */
function exchangesBooleans(tree: Tree): boolean {
  const changes = is(tree, "list") ? tree.items.filter((item) => is(item, "change")) : [];
  const loses = changes.some(({ want, got }) => got === undefined && holdsBoolean(want));
  const gains = changes.some(({ want, got }) => want === undefined && holdsBoolean(got));
  return (loses && gains) || childrenOf(tree).some(exchangesBooleans);
}

const NO_VALUE = /^(?:undefined|null|NaN)$/;

/**
 * What an edit does that is more likely a bug, as the end of a sentence; `undefined` if it does no such thing.
 *
 * @param difference Of the expected value, or of a list of arguments.
 * @param wholeValues The difference itself, or that of each argument.
 */
export function doubtAbout(difference: Tree, wholeValues: readonly Tree[]): string | undefined {
  const sides = { want: sideOf(difference, "want"), got: sideOf(difference, "got") };
  const was = [...changesOf(difference), sides]
    .map(({ want, got }) => turnedBoolean(want, got))
    .find((one) => one !== undefined);
  if (was !== undefined) return `turns ${was} into ${!was}`;
  if (exchangesBooleans(difference)) return "moves or turns a boolean in a list";
  const written = wholeValues.flatMap((item) =>
    is(item, "change") && item.got !== undefined ? [layout(item.got)] : [],
  );
  const empty = written.find((text) => NO_VALUE.test(text));
  return empty && `writes ${empty} as the whole value`;
}
