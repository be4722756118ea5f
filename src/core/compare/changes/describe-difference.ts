// Turns the difference of one snapshot into the changes that a reader would name.
import { groupBy } from "../../base/collect.js";
import { isIndex } from "../../base/text.js";
import { sortFields } from "../../format/golden-text.js";
import { keyText, layout } from "../../format/layout.js";
import { lineLiteral } from "../../format/strings.js";
import { DEFAULT_STYLE } from "../../format/style.js";
import { mapPattern, placeholderSource, unpackTree } from "../../value/placeholders/some.js";
import {
  changesOf,
  childrenOf,
  is,
  sameTree,
  type Change,
  type Fields,
  type List,
  type Tree,
} from "../../value/tree.js";
import { describeText } from "./describe-text.js";
import {
  keyChanges,
  orderChange,
  versionChange,
  withNodesOf,
  withoutIds,
  type ChangeDescription,
  type KeyedValue,
  type Spot,
  type Version,
} from "./description.js";

const ONE_LINE = { ...DEFAULT_STYLE, width: Infinity };

const sourceOf = (tree: Tree, style = ONE_LINE): string =>
  typeof tree === "string" ? lineLiteral(tree, style) : layout(sortFields(tree), style);

const versionOf = (value: Tree): Version => ({ source: sourceOf(value), value });

/** The keys that lead to a part of the difference. */
type Route = Pick<Spot, "owner" | "key">;

const spotOf = (node: Change, { owner, key }: Route): Spot => ({
  path: node.path,
  owner,
  key,
  nodes: [node],
});

/** An index says nothing of what changed, so the items of `tags` all have the key `tags[]`. */
const toItem = (route: Route): Route =>
  route.key === "" || route.key.endsWith("[]") ? route : { ...route, key: `${route.key}[]` };

function toProperty(name: Fields["keys"][number], route: Route): Route {
  if (typeof name === "string" && isIndex(name)) return toItem(route);
  const step = route.key && `.${withoutIds(route.key)}`;
  // A key that is on the way already is left out, so all levels of a recursive value have one route.
  const owner = `${route.owner}.`.includes(`${step}.`) ? route.owner : route.owner + step;
  return { owner, key: keyText(name, ONE_LINE) };
}

/** The route of an entry in a Map or in Headers. */
const toEntry = (name: Tree, route: Route): Route =>
  typeof name === "string" ? toProperty(name, route) : toItem(route);

const isEntry = (tree: Tree | undefined): tree is List => is(tree, "list") && tree.role === "entry";

/** A placeholder is a marker inside its string. A reader knows it by its call. */
const readable = (text: string): string =>
  mapPattern(text, (placeholder) => `\${${placeholderSource(placeholder, "'")}}`);

const withoutIndentation = (markup: string): string => readable(markup).replace(/^ +/gm, "");

/** A value that the difference has as one change. Text, and what is built from text, is looked into. */
function describeReplacement(want: Tree, got: Tree, spot: Spot): ChangeDescription[] {
  const asWhole = (): ChangeDescription[] => [
    versionChange("value", spot, versionOf(want), versionOf(got)),
  ];
  if (typeof want === "string" && typeof got === "string") {
    if (want === "" || got === "") return asWhole();
    const changes = describeText(readable(want), readable(got), spot);
    const isWhole = changes[0]?.around?.join("") === "" && changes[0].got === sourceOf(got);
    return isWhole && changes[0].want === sourceOf(want) ? asWhole() : changes;
  }
  const isSameCall =
    is(want, "call") &&
    is(got, "call") &&
    want.callee === got.callee &&
    want.member === got.member &&
    want.args.length === got.args.length;
  if (!isSameCall || want.callee === "new Date") return asWhole();
  return want.args.flatMap((old, i) => {
    const fresh = got.args[i];
    if (sameTree(old, fresh)) return [];
    // The indentation of markup follows from its tags, and one new tag would change many lines.
    if (want.callee === "expect.markup" && typeof old === "string" && typeof fresh === "string")
      return describeText(withoutIndentation(old), withoutIndentation(fresh), spot);
    // An instance of another class is one change in the difference, with all its fields.
    if (is(old, "fields") && is(fresh, "fields")) {
      const narrow = { ...ONE_LINE, width: 0 };
      return describeText(sourceOf(old, narrow), sourceOf(fresh, narrow), spot);
    }
    return describeReplacement(old, fresh, spot);
  });
}

/** Items that a list has lost or gained. One that it has both lost and gained has moved. */
function itemChanges(changes: readonly Change[], route: Route): ChangeDescription[] {
  const items = changes.map((node) => ({
    ...versionOf(node.want ?? node.got ?? null),
    spot: spotOf(node, route),
    isLost: node.got === undefined,
  }));
  return [...groupBy(items, ({ source }) => source).values()].flatMap((same) => {
    const lost = same.filter(({ isLost }) => isLost);
    const gained = same.filter(({ isLost }) => !isLost);
    const moves = Math.min(lost.length, gained.length);
    return [
      ...(moves > 0 ? [orderChange(withNodesOf(lost[0].spot, gained[0].spot))] : []),
      ...lost.slice(moves).map((item) => versionChange("value", item.spot, item, undefined)),
      ...gained.slice(moves).map((item) => versionChange("value", item.spot, undefined, item)),
    ];
  });
}

const isOneSided = (tree: Tree): tree is Change =>
  is(tree, "change") && (tree.want === undefined || tree.got === undefined);

/**
 * Takes apart each object that has a key of the other side, so that `{ id: 7 }` against
 * `{ data: { id: 7 } }` is a rename to `data.id`, and a value that changed on the way stands out.
 */
function openWrappers(
  members: readonly KeyedValue[],
  others: readonly KeyedValue[],
): readonly KeyedValue[] {
  if (others.length === 0) return members;
  const otherKeys = new Set(others.map(({ spot }) => spot.key));
  return members.flatMap((member) => {
    const { value, spot } = member;
    const names = is(value, "fields") ? value.keys.map((name) => keyText(name, ONE_LINE)) : [];
    if (!names.some((name) => otherKeys.has(name))) return [member];
    return childrenOf(value).map((part, i) => ({
      ...versionOf(part),
      spot: { ...spot, key: `${spot.key}.${names[i]}`, path: `${spot.path}.${names[i]}` },
    }));
  });
}

/** The members that an object, a Map or a list has lost or gained. */
function describeMembership(tree: Tree, route: Route): ChangeDescription[] {
  const [lost, gained]: KeyedValue[][] = [[], []];
  const items: Change[] = [];
  childrenOf(tree).forEach((child, i) => {
    if (!isOneSided(child)) return;
    const member = child.want ?? child.got ?? null;
    const add = (value: Tree, to: Route): unknown =>
      (child.got === undefined ? lost : gained).push({
        ...versionOf(value),
        spot: spotOf(child, to),
      });
    if (is(tree, "fields")) add(member, toProperty(tree.keys[i], route));
    else if (isEntry(member) && typeof member.items[0] === "string")
      add(member.items[1], toEntry(member.items[0], route));
    else items.push(child);
  });
  return [
    ...keyChanges(openWrappers(lost, gained), openWrappers(gained, lost)),
    ...itemChanges(items, toItem(route)),
  ];
}

/** Bytes that differ are one change, however many they are. */
function describeBytes(bytes: List, route: Route): ChangeDescription {
  const changes = changesOf(bytes);
  const side = (name: "want" | "got"): Version => ({
    source: `bytes ${sourceOf({ type: "list", items: changes.flatMap((change) => change[name] ?? []) })}`,
    value: "bytes",
  });
  return versionChange(
    "value",
    { ...spotOf(changes[0], route), nodes: changes },
    side("want"),
    side("got"),
  );
}

function describe(tree: Tree, route: Route): ChangeDescription[] {
  if (is(tree, "change")) {
    const { want, got } = tree;
    if (want === undefined || got === undefined) return [];
    return describeReplacement(want, got, spotOf(tree, route));
  }
  const children = childrenOf(tree);
  if (is(tree, "list") && tree.role === "bytes")
    return children.some((child) => is(child, "change")) ? [describeBytes(tree, route)] : [];
  if (isEntry(tree)) return describe(tree.items[1], toEntry(tree.items[0], route));
  const routeOf = (child: Tree, i: number): Route => {
    if (is(tree, "fields")) return toProperty(tree.keys[i], route);
    return is(tree, "list") && !isEntry(child) ? toItem(route) : route;
  };
  const inChildren = children.flatMap((child, i) =>
    typeof child === "object" && child !== null ? describe(child, routeOf(child, i)) : [],
  );
  return children.some(isOneSided)
    ? inChildren.concat(describeMembership(tree, route))
    : inChildren;
}

/**
 * The changes of one snapshot, each as often as it occurs. A new snapshot has none.
 *
 * @example
 * // From [{ kind: "btn" }, { kind: "btn" }] to [{ kind: "button" }, { kind: "button", size: 2 }]:
 * // kind: "btn" → "button" twice, and a new key size
 */
export function describeDifference(difference: Tree): ChangeDescription[] {
  try {
    return describe(difference, { owner: "", key: "" });
  } catch (error) {
    // The value is nested too deeply for the stack. Its snapshot is then counted, and reviewed by itself.
    if (error instanceof RangeError) return [];
    throw error;
  }
}

/** @param changes What `changedParts` gave for a difference, in another process. */
export const describeChanges = (changes: string | undefined): ChangeDescription[] =>
  changes === undefined ? [] : describeDifference(unpackTree(changes));
