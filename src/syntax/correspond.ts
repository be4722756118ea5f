// A difference describes values, and an edit changes text. This file says which member of a literal
// in the source made which part of the value. Spreads and computed keys make that hard, and where it
// cannot be known, the edit is refused.
import { DEFAULT_STYLE, keyText } from "../core/format/layout.js";
import { keyGroup } from "../core/format/golden-text.js";
import { projectPath } from "../core/value/project-path.js";
import { is, pick, pickChildren, type Fields, type Node, type Tree } from "../core/value/tree.js";
import { isChanged } from "./context.js";
import { printedName, type SiteNames } from "./own-code.js";
import { ts, unwrap } from "./typescript.js";

/** What becomes of one member: it is kept, changed, removed or added, as its `part` says. */
export interface MemberPlan {
  /** The member's index in the source; `undefined` for a new one. */
  readonly at?: number;
  /** The member's part of the difference; `undefined` for a spread, which has no single part. */
  readonly part?: Tree;
  readonly key?: string | Node;
}

/** A change to a part that may come from the spread or the computed key `by`. */
export interface HiddenChange {
  readonly by: ts.Node;
  readonly part: Tree;
}

/**
 * The plans for a literal's members, in the order of the new text. `undefined` means that the members
 * do not match the value's parts one to one, as in `new Set([1, 1])`, so the literal is replaced whole.
 */
export type Correspondence = MemberPlan[] | HiddenChange | undefined;

const isInsertion = (part: Tree): boolean => pick(part, "want") === undefined;

/**
 * Whether this element could have made this part of `want`, judged by one level of it. A constructor
 * may sort or merge what it is given, and then an edit by position would land on the wrong element.
 * Unlike `couldGive`, this accepts a literal that a constructor converts, as in `new Headers([["a", 1]])`.
 */
function couldSpell(expression: ts.Expression, part: Tree | undefined): boolean {
  const node = unwrap(expression);
  const want = part === undefined ? undefined : pick(part, "want");
  if (ts.isStringLiteralLike(node)) return typeof want !== "string" || want === node.text;
  if (ts.isArrayLiteralExpression(node) && is(want, "list") && want.role === "entry") {
    return node.elements.every((element, i) => couldSpell(element, want.items[i]));
  }
  if (ts.isObjectLiteralExpression(node) && is(want, "fields")) {
    const { keys } = pickChildren(want, "want");
    return (
      node.properties.some(ts.isSpreadAssignment) ||
      node.properties.length === keys.length + Number(want.nullPrototype ?? 0)
    );
  }
  return true;
}

/**
 * Matches the elements of an array, or the arguments of a call, with the items of a difference.
 * Elements before the first spread are counted from the start, and those after the last spread
 * from the end. Items between the two are hidden: no element can be named for them.
 *
 * @example
 * // `[1, ...some, 9]` has the value [1, 2, 3, 9].
 * // Against [1, 2, 3, 8]: keep element 0, keep the spread, change element 2.
 * // Against [1, 2, 4, 9]: the change is hidden by `...some`.
 */
export function correspondItems(
  elements: readonly ts.Expression[],
  parts: readonly Tree[],
): Correspondence {
  const wantCount = parts.filter((part) => !isInsertion(part)).length;
  const firstSpread = elements.findIndex(ts.isSpreadElement);
  if (firstSpread < 0 && elements.length !== wantCount) return undefined;
  const headLength = firstSpread < 0 ? wantCount : firstSpread;
  const tailLength =
    firstSpread < 0 ? 0 : elements.length - 1 - elements.findLastIndex(ts.isSpreadElement);
  const tailStart = wantCount - tailLength;
  if (tailStart < headLength) return undefined;
  const plans: MemberPlan[] = [];
  let [wantIndex, nextElement] = [0, 0];
  const keepUpTo = (end: number): void => {
    while (nextElement < end) plans.push({ at: nextElement++ });
  };
  for (const part of parts) {
    const isNew = isInsertion(part);
    // A new item can still go just before the first spread, or just after the last.
    const isHidden =
      (isNew ? wantIndex > headLength : wantIndex >= headLength) && wantIndex < tailStart;
    if (isHidden && isChanged(part)) return { by: elements[firstSpread], part };
    if (!isHidden) {
      const at =
        wantIndex < tailStart || (isNew && wantIndex === headLength)
          ? wantIndex
          : elements.length - (wantCount - wantIndex);
      keepUpTo(at);
      if (!isNew && !couldSpell(elements[at], part)) return undefined;
      plans.push(isNew ? { part } : { at: nextElement++, part });
    }
    if (!isNew) wantIndex++;
  }
  keepUpTo(elements.length);
  return plans;
}

/** A key as text that tells the string `"a"` from `Symbol("a")`. */
const idOf = (key: string | Node): string =>
  typeof key === "string" ? `.${key}` : keyText(key, DEFAULT_STYLE);

/** The value of `expect.root`, of `expect.path("…")`, or of a template that holds no other code. */
function rootedText(node: ts.Expression, names: SiteNames): string | undefined {
  const { root } = names;
  if (ts.isTemplateExpression(node)) {
    const { head, templateSpans: spans } = node;
    const texts = spans.flatMap((span) => [rootedText(span.expression, names), span.literal.text]);
    return texts.includes(undefined) ? undefined : head.text + texts.join("");
  }
  if (!ts.isCallExpression(node))
    return printedName(node, names) === "expect.root" ? root : undefined;
  const [path] = node.arguments;
  const isPath = printedName(node.expression, names) === "expect.path";
  return isPath && root !== undefined && path && ts.isStringLiteralLike(path)
    ? projectPath(root, path.text)
    : undefined;
}

/** The id of a property's key; `null` if it sets the prototype; `undefined` if the text does not tell. */
function writtenId(
  property: ts.ObjectLiteralElementLike,
  names: SiteNames,
): string | null | undefined {
  const { name } = property;
  if (!name) return undefined;
  if (!ts.isComputedPropertyName(name)) {
    return name.text === "__proto__" && ts.isPropertyAssignment(property) ? null : `.${name.text}`;
  }
  const key = unwrap(name.expression);
  if (ts.isStringLiteralLike(key) || ts.isNumericLiteral(key)) return `.${key.text}`;
  const path = rootedText(key, names);
  if (path !== undefined) return `.${path}`;
  const callee = printedName(ts.isCallExpression(key) ? key.expression : key, names);
  if (!callee?.startsWith("Symbol")) return undefined;
  if (!ts.isCallExpression(key)) return idOf({ type: "name", name: callee });
  const args = key.arguments.filter(ts.isStringLiteralLike).map(({ text }) => text);
  return args.length === key.arguments.length ? idOf({ type: "call", callee, args }) : undefined;
}

interface KeyMatch {
  /** For the index of each key of `want`, the index of the property that made it, where that is known. */
  readonly propertyOf: ReadonlyMap<number, number | undefined>;
  /** The indexes of the spreads and computed keys whose keys are not known. */
  readonly unknown: readonly number[];
}

/**
 * Finds the property that made each key of `want`. `undefined` if a written key is not in `want`,
 * or is written twice.
 *
 * @param ids The `writtenId` of each property.
 */
function matchKeys(
  ids: readonly (string | null | undefined)[],
  { keys, values }: Fields,
  hasSpread: boolean,
): KeyMatch | undefined {
  const propertyById = new Map(ids.map((id, at) => [id, at]));
  const wantKeys = keys.map((_, i) => i).filter((i) => !isInsertion(values[i]));
  const propertyOf = new Map(wantKeys.map((i) => [i, propertyById.get(idOf(keys[i]))]));
  const unmatched = wantKeys.filter((i) => propertyOf.get(i) === undefined);
  const matchedCount = new Set([...propertyOf.values()].filter((at) => at !== undefined)).size;
  if (
    matchedCount !== wantKeys.length - unmatched.length ||
    matchedCount !== ids.filter(Boolean).length
  )
    return undefined;
  const unknown = ids.flatMap((id, at) => (id === undefined ? [at] : []));
  // Computed keys can be matched by their order, if each made one key and the object kept that order.
  const isOrderKnown = unmatched.length === 1 || unmatched.every((i) => keyGroup(keys[i]) === 1);
  if (hasSpread || unknown.length !== unmatched.length || !isOrderKnown)
    return { propertyOf, unknown };
  unmatched.forEach((i, n) => propertyOf.set(i, unknown[n]));
  return { propertyOf, unknown: [] };
}

/**
 * Matches the properties of an object literal with the keys of a difference. Old properties keep
 * their order. A new one goes after the property of the key that it follows in `got`.
 *
 * @example
 * // `{ ...base, b: 2 }` has the value { a: 1, b: 2 }.
 * // Against { a: 1, n: 0, b: 3 }: keep the spread, add `n`, change property 1.
 * // Against { a: 5, b: 2 }: the change is hidden by `...base`.
 * // Against { a: 1 }: hidden too, since `base` may have a `b` that would show once `b: 2` is gone.
 */
export function correspondFields(
  properties: readonly ts.ObjectLiteralElementLike[],
  difference: Fields,
  names: SiteNames,
): Correspondence {
  const { keys, values } = difference;
  const ids = properties.map((property) => writtenId(property, names));
  const match = matchKeys(ids, difference, properties.some(ts.isSpreadAssignment));
  if (!match) return undefined;
  const { propertyOf, unknown } = match;

  // Each property has a slot, which holds its own plan and then those of the new ones after it.
  const slots = properties.map((_, at): MemberPlan[] => [{ at }]);
  const frontSlot: MemberPlan[] = [];
  const latestSlotOfGroup: (MemberPlan[] | undefined)[] = [];
  for (const [i, key] of keys.entries()) {
    const [part, at, group] = [values[i], propertyOf.get(i), keyGroup(key)];
    if (isInsertion(part)) {
      // This key is the first of its group in `got`, so it must come before the group's old keys.
      const hasOldKeys = (): boolean =>
        [...propertyOf.keys()].some((n) => keyGroup(keys[n]) === group);
      latestSlotOfGroup[group] ??= hasOldKeys() ? frontSlot : (slots.at(-1) ?? frontSlot);
      latestSlotOfGroup[group].push({ part, key });
      continue;
    }
    // A later spread may override this property. An earlier one may supply the key once it is removed.
    const isRemoved = pick(part, "got") === undefined;
    const hider = unknown.find((other) => at === undefined || other > at || isRemoved);
    if (isChanged(part) && hider !== undefined) return { by: properties[hider], part };
    if (at === undefined) {
      if (unknown.length === 0) return undefined;
      latestSlotOfGroup[group] = slots[unknown[unknown.length - 1]];
    } else {
      slots[at][0] = { at, part, key };
      latestSlotOfGroup[group] = slots[at];
    }
  }
  // `__proto__: null` stays in front.
  const [plans, start] = [slots.flat(), ids[0] === null ? 1 : 0];
  return [...plans.slice(0, start), ...frontSlot, ...plans.slice(start)];
}
