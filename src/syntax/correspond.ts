// Matches the members of a literal in the source with the parts of a difference.
import { DEFAULT_STYLE, keyText } from "../core/format/layout.js";
import { isIndex } from "../core/base/text.js";
import { is, pick, pickChildren, type Fields, type Node, type Tree } from "../core/value/tree.js";
import { isChanged } from "./context.js";
import { printedName, type Names } from "./own-code.js";
import { ts, unwrap } from "./typescript.js";

/** What becomes of one member, in the order of the new text. */
export interface Step {
  /** The member's index in the source; `undefined` for a new one. */
  readonly at?: number;
  /** Its part of the difference; `undefined` if it has none of its own, as a spread. */
  readonly part?: Tree;
  readonly key?: string | Node;
}

/** A change that falls in a part of a literal that only running the code could tell apart. */
export interface Blocked {
  readonly by: ts.Node;
  readonly part: Tree;
}

/** `undefined`: the literal is not spelled as the difference has it. */
export type Correspondence = Step[] | Blocked | undefined;

const isInsertion = (part: Tree): boolean => pick(part, "want") === undefined;

/**
 * A quick check that source could have made this part of `want`. A constructor may sort or merge
 * what it is given, and then an edit by position would land on the wrong member.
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

/** Elements before the first spread count from the start, and those after the last from the end. */
export function correspondItems(
  elements: readonly ts.Expression[],
  parts: readonly Tree[],
): Correspondence {
  const count = parts.filter((part) => !isInsertion(part)).length;
  const firstSpread = elements.findIndex(ts.isSpreadElement);
  if (firstSpread < 0 && elements.length !== count) return undefined;
  const headLength = firstSpread < 0 ? count : firstSpread;
  const tailLength =
    firstSpread < 0 ? 0 : elements.length - 1 - elements.findLastIndex(ts.isSpreadElement);
  const tailStart = count - tailLength;
  if (tailStart < headLength) return undefined;
  const steps: Step[] = [];
  let [wantIndex, next] = [0, 0];
  const keepUpTo = (end: number): void => {
    while (next < end) steps.push({ at: next++ });
  };
  for (const part of parts) {
    const isNew = isInsertion(part);
    const isHidden =
      (isNew ? wantIndex > headLength : wantIndex >= headLength) && wantIndex < tailStart;
    if (isHidden && isChanged(part)) return { by: elements[firstSpread], part };
    if (!isHidden) {
      const at =
        wantIndex < tailStart || (isNew && wantIndex === headLength)
          ? wantIndex
          : elements.length - (count - wantIndex);
      keepUpTo(at);
      if (!isNew && !couldSpell(elements[at], part)) return undefined;
      steps.push(isNew ? { part } : { at: next++, part });
    }
    if (!isNew) wantIndex++;
  }
  keepUpTo(elements.length);
  return steps;
}

const idOf = (key: string | Node): string =>
  typeof key === "string" ? `.${key}` : keyText(key, DEFAULT_STYLE);

/** The value of `expect.root`, or of a template that holds nothing else. */
function rootedText(node: ts.Expression, names: Names): string | undefined {
  const isRoot = (part: ts.Expression): boolean => printedName(part, names) === "expect.root";
  if (!ts.isTemplateExpression(node)) return isRoot(node) ? names.root : undefined;
  const { head, templateSpans: spans } = node;
  if (names.root === undefined || !spans.every(({ expression }) => isRoot(expression)))
    return undefined;
  return [head, ...spans.map(({ literal }) => literal)].map(({ text }) => text).join(names.root);
}

/** The id of a property's key; `null` if it sets the prototype; `undefined` if the text does not tell. */
function writtenId(property: ts.ObjectLiteralElementLike, names: Names): string | null | undefined {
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

/** The kinds of key that an object keeps apart, each in an order of its own. */
const groupOf = (key: string | Node): number =>
  typeof key !== "string" ? 2 : isIndex(key) ? 0 : 1;

export function correspondFields(
  properties: readonly ts.ObjectLiteralElementLike[],
  { keys, values }: Fields,
  names: Names,
): Correspondence {
  const ids = properties.map((property) => writtenId(property, names));
  const written = new Map(ids.map((id, at) => [id, at]));
  const old = keys.map((_, i) => i).filter((i) => !isInsertion(values[i]));
  const memberOf = new Map(old.map((i) => [i, written.get(idOf(keys[i]))]));
  const unplaced = old.filter((i) => memberOf.get(i) === undefined);
  const unknown = ids.flatMap((id, at) => (id === undefined ? [at] : []));
  const placed = new Set(
    old.filter((i) => memberOf.get(i) !== undefined).map((i) => memberOf.get(i)),
  );
  if (placed.size !== old.length - unplaced.length || placed.size !== ids.filter(Boolean).length)
    return undefined;
  // Computed keys can be told by their order, if each made one key and the object kept that order.
  const isOrderKnown = unplaced.length === 1 || unplaced.every((i) => groupOf(keys[i]) === 1);
  if (
    unknown.length === unplaced.length &&
    isOrderKnown &&
    !properties.some(ts.isSpreadAssignment)
  ) {
    unplaced.forEach((i, n) => memberOf.set(i, unknown[n]));
    unknown.length = 0;
  }

  const steps = properties.map((_, at): Step[] => [{ at }]);
  const first: Step[] = [];
  const previous: (Step[] | undefined)[] = [];
  for (const [i, key] of keys.entries()) {
    const part = values[i];
    const at = memberOf.get(i);
    if (isInsertion(part)) {
      const group = groupOf(key);
      // The first of its group goes in front, or it could come after others of the group.
      const hasPeers = (): boolean => old.some((n) => groupOf(keys[n]) === group);
      (previous[group] ??= hasPeers() ? first : (steps.at(-1) ?? first)).push({ part, key });
      continue;
    }
    // A later spread may override a property, and an earlier one may come to light without it.
    const isRemoved = pick(part, "got") === undefined;
    const blocker = unknown.find((other) => at === undefined || other > at || isRemoved);
    if (isChanged(part) && blocker !== undefined) return { by: properties[blocker], part };
    if (at === undefined) {
      if (unknown.length === 0) return undefined;
      previous[groupOf(key)] = steps[unknown[unknown.length - 1]];
    } else {
      steps[at][0] = { at, part, key };
      previous[groupOf(key)] = steps[at];
    }
  }
  // `__proto__: null` stays in front.
  const all = steps.flat();
  const start = ids[0] === null ? 1 : 0;
  return [...all.slice(0, start), ...first, ...all.slice(start)];
}
