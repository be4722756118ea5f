// Walks an expected value's source and its difference together, and gives the new source. It goes
// as deep as the two match, and replaces only the smallest expressions that are wrong.
import { blockOf, flat, type Place } from "../core/format/layout.js";
import { isMixedMap, LOOSE_TYPE_ARGUMENTS } from "../core/format/mixed-map.js";
import { lineLiteral } from "../core/format/strings.js";
import {
  childrenOf,
  code,
  is,
  isHole,
  isNode,
  pick,
  sameTree,
  sideOf,
  type Call,
  type Change,
  type Tree,
} from "../core/value/tree.js";
import { freshText, isChanged, OwnCode, placeOfNode, type EditContext } from "./context.js";
import { correspondFields, correspondItems } from "./correspond.js";
import { couldGive } from "./could-give.js";
import { asLocalDateChange } from "./local-dates.js";
import { cyclicParts, findOwnCode, isAnyCall, printedName } from "./own-code.js";
import { rewriteBlock } from "./rewrite-block.js";
import { rewriteMembers } from "./rewrite-members.js";
import { rewriteText } from "./rewrite-text.js";
import { dottedName, ts, unwrap } from "./typescript.js";

/** The text of `outer`, with `text` in place of `inner`. */
function withInnerText(
  outer: ts.Node,
  inner: ts.Node,
  text: string,
  { index }: EditContext,
): string {
  return (
    index.text.slice(index.startOf(outer), index.startOf(inner)) +
    text +
    index.text.slice(inner.end, outer.end)
  );
}

/**
 * The new value with the old text inside it, if the value has only gained properties.
 *
 * @example
 * // `new Error(GONE)` that gains a code becomes `expect.error("Error", GONE, { code: 410 })`.
 */
function aroundOldText(
  node: ts.Expression,
  want: Tree,
  got: Tree,
  { index }: EditContext,
): Tree | undefined {
  if (!is(got, "call") || index.textOf(node).includes("\n")) return undefined;
  const keeping = (at: number, old: ts.Node): Tree => ({
    ...got,
    args: got.args.with(at, code(index.textOf(old))),
  });
  if (got.callee === "Object.assign" && sameTree(got.args[0], want)) return keeping(0, node);
  const [message, ...others] = (ts.isNewExpression(node) && node.arguments) || [];
  const isSameError = got.callee === "expect.error" && sameTree(got.args[1], childrenOf(want)[0]);
  return isSameError && message && others.length === 0 ? keeping(1, message) : undefined;
}

/** Replaces a node whole. The comments inside it move in front of the new text, so that none is lost. */
function replace(node: ts.Expression, part: Tree, context: EditContext): string {
  const got = sideOf(part, "got");
  const place = placeOfNode(node, context);
  const around = aroundOldText(node, sideOf(part, "want"), got, context);
  if (around) return freshText(around, place, context);
  // An `expect.any` goes with its member or its parent. But by itself it states a type, which has changed.
  const own = isAnyCall(node, context) ? node.expression : findOwnCode(node, context);
  if (own) throw new OwnCode(own, part);
  const comments = context.index
    .commentsIn(node)
    .map(
      (comment) => comment + (comment.startsWith("//") ? context.lineEnding + place.margin : " "),
    );
  return comments.join("") + freshText(got, place, context);
}

/** A change from one call to another of the same callee, as changes to its arguments. */
function asArgumentChanges({ want, got, path }: Change): Call | undefined {
  if (
    !is(want, "call") ||
    !is(got, "call") ||
    want.callee !== got.callee ||
    want.member !== got.member
  )
    return undefined;
  const args = Array.from({ length: Math.max(want.args.length, got.args.length) }, (_, i): Tree =>
    sameTree(want.args[i], got.args[i])
      ? want.args[i]
      : { type: "change", path, want: want.args[i], got: got.args[i] },
  );
  return { ...got, args };
}

/**
 * The callee as a difference would spell it. These matchers count on any `expect`, since a file
 * may take them from Vitest's while it asserts with ours.
 */
function calleeOf(node: ts.CallExpression | ts.NewExpression, context: EditContext): string {
  const name = dottedName(node.expression)?.at(-1) ?? "";
  if (/^(?:object|array|string)Containing$/.test(name)) return `expect.${name}`;
  return `${ts.isNewExpression(node) ? "new " : ""}${printedName(node.expression, context)}`;
}

/** Whether the edit would leave `expect.objectContaining({})`, which checks nothing. */
function emptiesMatcher({ callee, args: [sample] }: Call): boolean {
  return callee === "expect.objectContaining" && childrenOf(sideOf(sample, "got")).length === 0;
}

/** Edits a call's arguments; `undefined` if the node is not the call that the difference has. */
function rewriteCall(whole: ts.Expression, tree: Call, context: EditContext): string | undefined {
  const hasMember = ts.isPropertyAccessExpression(whole) && whole.name.text === tree.member;
  const node = hasMember ? unwrap(whole.expression) : whole;
  if (
    (tree.member && !hasMember) ||
    !(ts.isCallExpression(node) || ts.isNewExpression(node)) ||
    !node.arguments
  )
    return undefined;
  const callee = calleeOf(node, context);
  if (callee !== tree.callee || node.arguments.some(ts.isSpreadElement) || emptiesMatcher(tree))
    return undefined;
  let text = rewriteMembers(
    node,
    node.arguments,
    correspondItems(node.arguments, tree.args),
    rewriteMember,
    context,
  );
  if (text === undefined) return undefined;
  // TypeScript infers a Map's type from its first entry, and rejects entries of other types.
  if (
    callee === "new Map" &&
    context.style.dialect === "ts" &&
    !node.typeArguments &&
    isMixedMap(sideOf(tree, "got"))
  ) {
    const at = node.expression.end - context.index.startOf(node);
    text = text.slice(0, at) + LOOSE_TYPE_ARGUMENTS + text.slice(at);
  }
  return withInnerText(whole, node, text, context);
}

/** Edits the parts of a node; `undefined` if it has another form than the difference, and must be replaced whole. */
function rewriteInside(node: ts.Expression, part: Tree, context: EditContext): string | undefined {
  // In a file that cannot have a block, a text keeps its kind of literal, however many lines it has.
  if (is(part, "change") && typeof part.got === "string" && !context.style.blocks) {
    if (ts.isStringLiteral(node)) return lineLiteral(part.got, context.style);
    if (typeof part.want === "string") return rewriteText(node, part.want, part.got, context);
  }
  if (is(part, "change") && blockOf(part.got)) {
    // Markup that is written as a call and still fits on its line stays a call, to keep its comments.
    const isShort = flat(
      part.got ?? null,
      context.style,
      context.style.width - placeOfNode(node, context).column,
    );
    if (ts.isTaggedTemplateExpression(node) || !isShort) return rewriteBlock(node, part, context);
  }
  const tree = is(part, "change")
    ? (asLocalDateChange(node, part, context, context.localTimes) ?? asArgumentChanges(part))
    : part;
  if (is(tree, "call")) return rewriteCall(node, tree, context);
  if (is(tree, "list") && ts.isArrayLiteralExpression(node)) {
    return rewriteMembers(
      node,
      node.elements,
      correspondItems(node.elements, tree.items),
      rewriteMember,
      context,
    );
  }
  if (is(tree, "fields") && ts.isObjectLiteralExpression(node)) {
    return rewriteMembers(
      node,
      node.properties,
      correspondFields(node.properties, tree, context),
      rewriteMember,
      context,
    );
  }
  const cyclic = is(tree, "cyclic") ? cyclicParts(node, context) : undefined;
  if (!cyclic || !is(tree, "cyclic")) return undefined;
  const [self, body] = cyclic;
  const style = { ...context.style, selves: new Map(context.style.selves).set(tree.depth, self) };
  const text = rewrite(body, tree.body, { ...context, style, selves: [...context.selves, self] });
  // A body that now starts with a brace would be read as a block.
  const isBare = !ts.isParenthesizedExpression(body) && is(sideOf(tree.body, "got"), "fields");
  return withInnerText(node, body, isBare ? `(${text})` : text, context);
}

/** The same text for two primitives of one type. A bigint is a `code` node, and `undefined` is a name. */
const kindOf = (tree: Tree): string =>
  isNode(tree) ? tree.type : tree === null ? "" : typeof tree;

/** `Status.Pending` becomes its sibling, and `cents(610)` becomes `cents(620)`. */
function rewriteNamed(node: ts.Expression, part: Tree, context: EditContext): string | undefined {
  const { named, hasDeclaredType } = context;
  if (!named || !is(part, "change")) return undefined;
  const [want, got] = [sideOf(part, "want"), sideOf(part, "got")];
  const sibling = named.siblingOf(node, got);
  if (sibling !== undefined || kindOf(want) !== kindOf(got)) return sibling;
  // A bare literal in its place would hide that the value has left the enum, unless the compiler looks.
  if (named.isEnumMember(node) && !hasDeclaredType) throw new OwnCode(node, part);
  const literal = named.brandedIn(node);
  if (literal && !couldGive(literal, want)) throw new OwnCode(node, part);
  return literal && withInnerText(node, literal, rewrite(literal, part, context), context);
}

/**
 * The new text of an expression. Each part that has not changed keeps its text.
 *
 * @example
 * // `{ role: ADMIN, ttl: 60 * 60, n: 1 }` against { role: "admin", ttl: 3600, n: 2 } becomes
 * // `{ role: ADMIN, ttl: 60 * 60, n: 2 }`. Against another role it throws, since ADMIN is the user's.
 *
 * @throws OwnCode if that would overwrite the user's own code.
 */
export function rewrite(expression: ts.Expression, part: Tree, context: EditContext): string {
  if (!isChanged(part)) return context.index.textOf(expression);
  const node = unwrap(expression);
  const inside =
    rewriteInside(node, part, context) ??
    context.editName?.(node, part, context) ??
    rewriteNamed(node, part, context);
  if (inside !== undefined) return withInnerText(expression, node, inside, context);
  const text = replace(node, part, context);
  // `as const` is an error after anything but a literal.
  const got = sideOf(part, "got");
  const isLiteral = isNode(got) ? got.type === "list" || got.type === "fields" : got !== null;
  const spliced = withInnerText(expression, node, "", context);
  if (isLiteral || !/\bas\s+const\b/.test(spliced))
    return withInnerText(expression, node, text, context);
  const after = context.index.text.slice(node.end, expression.end).replace(/\s*\bas\s+const\b/, "");
  return (
    context.index.text.slice(context.index.startOf(expression), context.index.startOf(node)) +
    text +
    after
  );
}

/**
 * The new text between a call's parentheses, if `parts` are the differences of its arguments from an
 * index on. `undefined` if they are not.
 */
export function rewriteArguments(
  node: ts.CallExpression,
  from: number,
  parts: readonly Tree[],
  context: EditContext,
): string | undefined {
  const args = node.arguments;
  const plans = correspondItems(args, [...Array.from({ length: from }, () => null), ...parts]);
  const text = rewriteMembers(node, args, plans, rewriteMember, context);
  return text?.slice(args.pos - context.index.startOf(node), -1);
}

/** The new text of one changed property, element or argument. */
function rewriteMember(node: ts.Node, part: Tree, place: Place, context: EditContext): string {
  if (ts.isPropertyAssignment(node))
    return withInnerText(node, node.initializer, rewrite(node.initializer, part, context), context);
  if (ts.isOmittedExpression(node)) return freshText(sideOf(part, "got"), place, context);
  if (ts.isShorthandPropertyAssignment(node) && context.selves.includes(node.name.text)) {
    return `${node.name.text}: ${freshText(sideOf(part, "got"), place, context)}`;
  }
  if (ts.isShorthandPropertyAssignment(node)) {
    const [key, text] = [context.index.textOf(node), context.editName?.(node.name, part, context)];
    if (text !== undefined) return text === key ? key : `${key}: ${text}`;
  }
  if (!ts.isExpression(node))
    throw new OwnCode(ts.isShorthandPropertyAssignment(node) ? node.name : node, part);
  return isHole(pick(part, "got")) ? replace(node, part, context) : rewrite(node, part, context);
}
