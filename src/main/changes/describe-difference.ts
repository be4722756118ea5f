// Turns the difference of one snapshot into the changes that a reader would name.
import { groupBy } from "../../core/base/collect.js";
import { isIndex } from "../../core/base/text.js";
import { sortFields } from "../../core/format/golden-text.js";
import { keyText, layout } from "../../core/format/layout.js";
import { lineLiteral } from "../../core/format/strings.js";
import { DEFAULT_STYLE } from "../../core/format/style.js";
import { mapPattern, placeholderSource, unpackTree } from "../../core/value/placeholders/some.js";
import {
  changesOf,
  childrenOf,
  is,
  sameTree,
  type Change,
  type Fields,
  type List,
  type Tree,
} from "../../core/value/tree.js";
import { describeText } from "./describe-text.js";
import {
  keyChanges,
  orderChange,
  valueChange,
  type ChangeDescription,
  type KeyedValue,
} from "./description.js";

const ONE_LINE = { ...DEFAULT_STYLE, width: Infinity };

const sourceOf = (tree: Tree, style = ONE_LINE): string =>
  typeof tree === "string" ? lineLiteral(tree, style) : layout(sortFields(tree), style);

/** An index says nothing of what changed, so the items of `tags` all have the key `tags[]`. */
const itemKey = (key: string): string => (key === "" || key.endsWith("[]") ? key : `${key}[]`);

function propertyKey(name: Fields["keys"][number], ownerKey: string): string {
  return typeof name === "string" && isIndex(name) ? itemKey(ownerKey) : keyText(name, ONE_LINE);
}

/** The key of an entry in a Map or in Headers. */
const entryKey = (name: Tree, ownerKey: string): string =>
  typeof name === "string" ? propertyKey(name, ownerKey) : itemKey(ownerKey);

const isEntry = (tree: Tree | undefined): tree is List => is(tree, "list") && tree.role === "entry";

/** A placeholder is a marker inside its string. A reader knows it by its call. */
const readable = (text: string): string =>
  mapPattern(text, (placeholder) => `\${${placeholderSource(placeholder, "'")}}`);

const withoutIndentation = (markup: string): string => readable(markup).replace(/^ +/gm, "");

/** A value that the difference has as one change. Text, and what is built from text, is looked into. */
function describeReplacement(want: Tree, got: Tree, key: string): ChangeDescription[] {
  if (typeof want === "string" && typeof got === "string") {
    const changes = describeText(readable(want), readable(got), key);
    const [old, fresh] = [sourceOf(want), sourceOf(got)];
    const isWhole =
      want === "" || got === "" || (changes[0]?.want === old && changes[0].got === fresh);
    return isWhole ? [valueChange(key, old, fresh)] : changes;
  }
  const isSameCall =
    is(want, "call") &&
    is(got, "call") &&
    want.callee === got.callee &&
    want.member === got.member &&
    want.args.length === got.args.length;
  if (isSameCall && want.callee !== "new Date") {
    return want.args.flatMap((old, i) => {
      const fresh = got.args[i];
      if (sameTree(old, fresh)) return [];
      // The indentation of markup follows from its tags, and one new tag would change many lines.
      if (want.callee === "expect.markup" && typeof old === "string" && typeof fresh === "string")
        return describeText(withoutIndentation(old), withoutIndentation(fresh), key);
      // An instance of another class is one change in the difference, with all its fields.
      if (is(old, "fields") && is(fresh, "fields")) {
        const narrow = { ...ONE_LINE, width: 0 };
        return describeText(sourceOf(old, narrow), sourceOf(fresh, narrow), key);
      }
      return describeReplacement(old, fresh, key);
    });
  }
  return [valueChange(key, sourceOf(want), sourceOf(got))];
}

/** Items that a list has lost or gained. One that it has both lost and gained has moved. */
function itemChanges(changes: readonly Change[], key: string): ChangeDescription[] {
  const items = changes.map(({ want, got }) => ({
    isLost: got === undefined,
    source: sourceOf(want ?? got ?? null),
  }));
  return [...groupBy(items, ({ source }) => source)].flatMap(([source, same]) => {
    const lost = same.filter(({ isLost }) => isLost).length;
    const gained = same.length - lost;
    const change =
      lost > gained ? valueChange(key, source, undefined) : valueChange(key, undefined, source);
    return [
      ...(lost > 0 && gained > 0 ? [orderChange(key)] : []),
      ...Array.from({ length: Math.abs(lost - gained) }, () => change),
    ];
  });
}

const isOneSided = (tree: Tree): tree is Change =>
  is(tree, "change") && (tree.want === undefined || tree.got === undefined);

type Member = readonly [key: string, value: Tree];

/**
 * The members of one side as source text. An object that has a key of the other side is taken apart, so
 * that `{ id: 7 }` against `{ data: { id: 7 } }` is a rename to `data.id`, and a value that changed on
 * the way stands out.
 */
function keyedValues(members: readonly Member[], others: readonly Member[]): KeyedValue[] {
  const otherKeys = new Set(others.map(([key]) => key));
  return members.flatMap(([key, value]): KeyedValue[] => {
    const inner = is(value, "fields")
      ? value.keys.map((name, i): Member => [keyText(name, ONE_LINE), value.values[i]])
      : [];
    return inner.some(([name]) => otherKeys.has(name))
      ? inner.map(([name, part]) => [`${key}.${name}`, sourceOf(part)])
      : [[key, sourceOf(value)]];
  });
}

/** The members that an object, a Map or a list has lost or gained. */
function describeMembership(tree: Tree, key: string): ChangeDescription[] {
  const [lost, gained]: Member[][] = [[], []];
  const items: Change[] = [];
  childrenOf(tree).forEach((child, i) => {
    if (!isOneSided(child)) return;
    const member = child.want ?? child.got ?? null;
    const side = child.got === undefined ? lost : gained;
    if (is(tree, "fields")) side.push([propertyKey(tree.keys[i], key), member]);
    else if (isEntry(member) && typeof member.items[0] === "string")
      side.push([entryKey(member.items[0], key), member.items[1]]);
    else items.push(child);
  });
  return [
    ...keyChanges(keyedValues(lost, gained), keyedValues(gained, lost)),
    ...itemChanges(items, itemKey(key)),
  ];
}

/** Bytes that differ are one change, however many they are. */
function describeBytes(bytes: List, key: string): ChangeDescription {
  const side = (name: "want" | "got"): string =>
    `bytes ${sourceOf({ type: "list", items: changesOf(bytes).flatMap((change) => change[name] ?? []) })}`;
  return valueChange(key, side("want"), side("got"));
}

/** @param key The nearest key above `tree`. */
function describe(tree: Tree, key: string): ChangeDescription[] {
  if (is(tree, "change")) {
    const { want, got } = tree;
    return want === undefined || got === undefined ? [] : describeReplacement(want, got, key);
  }
  const children = childrenOf(tree);
  if (children.length === 0) return [];
  if (is(tree, "list") && tree.role === "bytes") return [describeBytes(tree, key)];
  if (isEntry(tree)) return describe(tree.items[1], entryKey(tree.items[0], key));
  const keyOf = (child: Tree, i: number): string => {
    if (is(tree, "fields")) return propertyKey(tree.keys[i], key);
    return is(tree, "list") && !isEntry(child) ? itemKey(key) : key;
  };
  const inChildren = children.flatMap((child, i) =>
    child === null ? [] : describe(child, keyOf(child, i)),
  );
  return children.some(isOneSided) ? inChildren.concat(describeMembership(tree, key)) : inChildren;
}

/**
 * The changes of one snapshot, each as often as it occurs. A new snapshot has none.
 *
 * @param changes What `changedParts` gave for its difference.
 * @example
 * // From [{ kind: "btn" }, { kind: "btn" }] to [{ kind: "button" }, { kind: "button", size: 2 }]:
 * // kind: "btn" → "button" twice, and a new key size
 */
export function describeChanges(changes: string | undefined): ChangeDescription[] {
  if (changes === undefined) return [];
  try {
    return describe(unpackTree(changes), "");
  } catch {
    // The text comes from another process, and may be nested too deeply for this one's stack. The
    // snapshot is then counted, and reviewed by itself.
    return [];
  }
}
