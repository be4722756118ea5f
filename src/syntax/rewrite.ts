// Walks a literal and a difference together, and gives the literal's new text.
import { blockOf, flat, type Place } from "../core/format/layout.js";
import { isMixedMap, LOOSE_TYPE_ARGUMENTS } from "../core/format/mixed-map.js";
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
import { freshText, isChanged, OwnCode, placeOf, type Context } from "./context.js";
import { correspondFields, correspondItems } from "./correspond.js";
import { cyclicParts, findOwnCode, printedName } from "./own-code.js";
import { rewriteBlock } from "./rewrite-block.js";
import { rewriteMembers } from "./rewrite-members.js";
import { ts, unwrap } from "./typescript.js";

/** The text of `outer`, with `text` in place of `inner`. */
function splice(outer: ts.Node, inner: ts.Node, text: string, { index }: Context): string {
  return (
    index.text.slice(index.startOf(outer), index.startOf(inner)) +
    text +
    index.text.slice(inner.end, outer.end)
  );
}

/** A value that has only gained properties is built around its old text, or that of its message. */
function aroundOldText(
  node: ts.Expression,
  want: Tree,
  got: Tree,
  { index }: Context,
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

/** Replaces a node whole. Its comments have no code left to stay with, and go in front. */
function replace(node: ts.Expression, part: Tree, context: Context): string {
  const got = sideOf(part, "got");
  const place = placeOf(node, context);
  const around = aroundOldText(node, sideOf(part, "want"), got, context);
  if (around) return freshText(around, place, context);
  const own = findOwnCode(node, context);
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

function rewriteCall(whole: ts.Expression, tree: Call, context: Context): string | undefined {
  const hasMember = ts.isPropertyAccessExpression(whole) && whole.name.text === tree.member;
  const node = hasMember ? unwrap(whole.expression) : whole;
  if (
    (tree.member && !hasMember) ||
    !(ts.isCallExpression(node) || ts.isNewExpression(node)) ||
    !node.arguments
  )
    return undefined;
  const callee = `${ts.isNewExpression(node) ? "new " : ""}${printedName(node.expression, context)}`;
  if (callee !== tree.callee || node.arguments.some(ts.isSpreadElement)) return undefined;
  let text = rewriteMembers(
    node,
    node.arguments,
    correspondItems(node.arguments, tree.args),
    rewriteMember,
    context,
  );
  if (text === undefined) return undefined;
  if (
    callee === "new Map" &&
    context.style.dialect === "ts" &&
    !node.typeArguments &&
    isMixedMap(sideOf(tree, "got"))
  ) {
    const at = node.expression.end - context.index.startOf(node);
    text = text.slice(0, at) + LOOSE_TYPE_ARGUMENTS + text.slice(at);
  }
  return splice(whole, node, text, context);
}

/** Edits inside a node; `undefined` if the node is not spelled as the difference has it. */
function rewriteInside(node: ts.Expression, part: Tree, context: Context): string | undefined {
  if (is(part, "change") && blockOf(part.got)) {
    // Markup on one line stays a call, which keeps its comments.
    const isShort = flat(
      part.got ?? null,
      context.style,
      context.style.width - placeOf(node, context).column,
    );
    if (ts.isTaggedTemplateExpression(node) || !isShort) return rewriteBlock(node, part, context);
  }
  const tree = is(part, "change") ? asArgumentChanges(part) : part;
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
  return splice(node, body, isBare ? `(${text})` : text, context);
}

/**
 * The new text of an expression. What has not changed keeps its text.
 *
 * @throws OwnCode if that would overwrite the user's own code.
 */
export function rewrite(expression: ts.Expression, part: Tree, context: Context): string {
  if (!isChanged(part)) return context.index.textOf(expression);
  const node = unwrap(expression);
  const inside = rewriteInside(node, part, context);
  if (inside !== undefined) return splice(expression, node, inside, context);
  const text = replace(node, part, context);
  // `as const` is an error after anything but a literal.
  const got = sideOf(part, "got");
  const isLiteral = isNode(got) ? got.type === "list" || got.type === "fields" : got !== null;
  const spliced = splice(expression, node, "", context);
  if (isLiteral || !/\bas\s+const\b/.test(spliced)) return splice(expression, node, text, context);
  const after = context.index.text.slice(node.end, expression.end).replace(/\s*\bas\s+const\b/, "");
  return (
    context.index.text.slice(context.index.startOf(expression), context.index.startOf(node)) +
    text +
    after
  );
}

function rewriteMember(node: ts.Node, part: Tree, place: Place, context: Context): string {
  if (ts.isPropertyAssignment(node))
    return splice(node, node.initializer, rewrite(node.initializer, part, context), context);
  if (ts.isOmittedExpression(node)) return freshText(sideOf(part, "got"), place, context);
  if (ts.isShorthandPropertyAssignment(node) && context.selves.includes(node.name.text)) {
    return `${node.name.text}: ${freshText(sideOf(part, "got"), place, context)}`;
  }
  if (!ts.isExpression(node))
    throw new OwnCode(ts.isShorthandPropertyAssignment(node) ? node.name : node, part);
  return isHole(pick(part, "got")) ? replace(node, part, context) : rewrite(node, part, context);
}
