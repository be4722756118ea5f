// Walks a literal and a difference together, and gives the literal's new text.
import {
  columnsOf,
  flat,
  isNumeric,
  keyText,
  layout,
  type Place,
  type Style,
} from "../../print/layout.js";
import { isMixedMap, LOOSE_TYPE_ARGUMENTS } from "../../print/mixed-map.js";
import {
  code,
  contains,
  is,
  isHole,
  isNode,
  pick,
  sideOf,
  type Call,
  type Change,
  type Tree,
} from "../../value/tree.js";
import { correspondFields, correspondItems, type Correspondence, type Step } from "./correspond.js";
import {
  breakMembers,
  commentsIn,
  joinMembers,
  splitMembers,
  startsLine,
  type Member,
  type NewMember,
} from "./members.js";
import { cyclicParts, findOwnCode, printedName, type Names } from "./own-code.js";
import { ts, unwrap } from "./typescript.js";

/** A part of `want` that is stale, and that is the user's own code. */
export class OwnCode extends Error {
  readonly node: ts.Node;
  readonly part: Tree;

  constructor(node: ts.Node, part: Tree) {
    super("The user's own code is stale.");
    this.node = node;
    this.part = part;
  }
}

/** New text has to go on one line, and does not fit. */
class NeedsLines extends Error {}

export interface Context extends Names {
  readonly style: Style;
  readonly lineEnding: string;
  /** The indentation of the line that the node starts on, if the edit has moved it to a new one. */
  readonly margin?: string;
  /** Throw `NeedsLines` rather than write more than one line. */
  readonly isOneLine?: boolean;
}

const isChanged = (tree: Tree): boolean => contains(tree, (node) => node.type === "change");
const isNumericPart = (part: Tree): boolean => {
  const got = pick(part, "got");
  return got === undefined || isNumeric(got);
};
const sameTree = (a: Tree | undefined, b: Tree | undefined): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

/** Prints a new value for a place in the file. */
export function freshText(
  tree: Tree,
  place: Place,
  { style, lineEnding, isOneLine }: Context,
): string {
  const room = style.width - columnsOf(place.margin + style.indent);
  const text = isOneLine
    ? (flat(tree, style, room) ?? layout(tree, style, { ...place, column: style.width - room }))
    : layout(tree, style, place);
  if (isOneLine && text.includes("\n")) throw new NeedsLines();
  return lineEnding === "\n" ? text : text.replaceAll("\n", lineEnding);
}

function placeOf(node: ts.Node, { index, margin }: Context): Place {
  const start = index.startOf(node);
  if (margin !== undefined) return { margin, column: columnsOf(margin), trailing: 1 };
  return { margin: index.marginAt(start), column: columnsOf(index.lineBefore(start)), trailing: 1 };
}

/** The text of `outer`, with `text` in place of `inner`. */
function splice(outer: ts.Node, inner: ts.Node, text: string, { index }: Context): string {
  return (
    index.text.slice(index.startOf(outer), index.startOf(inner)) +
    text +
    index.text.slice(inner.end, outer.end)
  );
}

/** Replaces a node whole. Its comments have no code left to stay with, and go in front. */
function replace(node: ts.Expression, part: Tree, context: Context): string {
  const got = sideOf(part, "got");
  const place = placeOf(node, context);
  const wrapsOld =
    is(got, "call") &&
    got.callee === "Object.assign" &&
    sameTree(got.args[0], sideOf(part, "want"));
  if (wrapsOld && !context.index.textOf(node).includes("\n")) {
    return freshText(
      { ...got, args: got.args.with(0, code(context.index.textOf(node))) },
      place,
      context,
    );
  }
  const own = findOwnCode(node, context);
  if (own) throw new OwnCode(own, part);
  const comments = commentsIn(node, context.index).map(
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
    correspondItems(node.arguments, tree.args, isChanged),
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
  const tree = is(part, "change") ? asArgumentChanges(part) : part;
  if (is(tree, "call")) return rewriteCall(node, tree, context);
  if (is(tree, "list") && ts.isArrayLiteralExpression(node)) {
    return rewriteMembers(
      node,
      node.elements,
      correspondItems(node.elements, tree.items, isChanged),
      context,
    );
  }
  if (is(tree, "fields") && ts.isObjectLiteralExpression(node)) {
    return rewriteMembers(
      node,
      node.properties,
      correspondFields(node.properties, tree, context, isChanged),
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

/** Pairs each new member with a removed one of the same value: a move, which keeps its text. */
function findMoves(steps: readonly Step[]): Map<Step, number> {
  const removed = new Map<string, number[]>();
  const idOf = ({ key, part }: Step, side: "want" | "got"): string =>
    JSON.stringify([key, (part as Change)[side]]);
  for (const step of steps) {
    if (step.at === undefined || step.part === undefined || pick(step.part, "got") !== undefined)
      continue;
    const id = idOf(step, "want");
    if (!removed.get(id)?.push(step.at)) removed.set(id, [step.at]);
  }
  const moves = new Map<Step, number>();
  for (const step of removed.size > 0 ? steps : []) {
    const at = step.at === undefined ? removed.get(idOf(step, "got"))?.shift() : undefined;
    if (at !== undefined) moves.set(step, at);
  }
  return moves;
}

function newMembers(
  nodes: readonly ts.Node[],
  old: readonly Member[],
  steps: readonly Step[],
  margin: string,
  context: Context,
): NewMember[] {
  const moves = findMoves(steps);
  const moved = new Set(moves.values());
  const place = { margin, column: columnsOf(margin), trailing: 1 };
  return steps.flatMap((step): NewMember[] => {
    const { at, part, key } = step;
    const from = moves.get(step);
    if (from !== undefined) return [old[from]];
    if (at === undefined) {
      const label = key === undefined ? "" : `${keyText(key, context.style)}: `;
      const value = freshText(
        sideOf(part ?? null, "got"),
        { ...place, column: place.column + label.length },
        context,
      );
      return [{ body: label + value, gap: "", trail: "" }];
    }
    if (part === undefined || !isChanged(part)) return [old[at]];
    if (pick(part, "got") !== undefined)
      return [{ ...old[at], body: rewriteMember(nodes[at], part, place, context) }];
    const own = moved.has(at) ? undefined : findOwnCode(nodes[at], context);
    if (own) throw new OwnCode(own, part);
    return [];
  });
}

/** The new text of an array, an object or a call, from what becomes of each member. */
function rewriteMembers(
  node: ts.Expression,
  nodes: ts.NodeArray<ts.Node>,
  steps: Correspondence,
  context: Context,
): string | undefined {
  if (steps === undefined) return undefined;
  if (!Array.isArray(steps)) throw new OwnCode(steps.by, steps.part);
  const { index, style, lineEnding } = context;
  const old = splitMembers(index, nodes, node.end - 1);
  const isCall = !ts.isArrayLiteralExpression(node) && !ts.isObjectLiteralExpression(node);
  // An empty literal has no layout to follow.
  if (!isCall && nodes.length === 0 && (old.head + old.tail).trim() === "") return undefined;
  const place = placeOf(node, context);
  const onOwnLine = old.members.findIndex(({ lead }) => startsLine(lead));
  const margin =
    onOwnLine < 0
      ? place.margin + style.indent
      : (/[ \t]*$/.exec(/^\s*/.exec(old.members[onOwnLine].lead)?.[0] ?? "")?.[0] ?? "");
  const isFilled =
    onOwnLine >= 0 &&
    old.members.some(({ lead }, i) => i > 0 && !startsLine(lead)) &&
    steps.every(({ part }) => part === undefined || isNumericPart(part));
  const setting = {
    newLine: lineEnding + margin,
    closingLine: lineEnding + place.margin,
    fillWidth: isFilled ? style.width : undefined,
  };
  const wrap = (inner: string): string =>
    index.text.slice(index.startOf(node), nodes.pos) + inner + index.text[node.end - 1];
  const oldText = index.textOf(node);
  if (isCall || oldText.includes("\n")) {
    const members = newMembers(
      nodes,
      old.members,
      steps,
      onOwnLine < 0 ? place.margin : margin,
      context,
    );
    return wrap(joinMembers(old, members, setting));
  }
  // A literal on one line stays there, unless a part needs lines or additions make it far too long.
  try {
    const text = wrap(
      joinMembers(
        old,
        newMembers(nodes, old.members, steps, place.margin, { ...context, isOneLine: true }),
        setting,
      ),
    );
    const hasGrown = steps.some(({ at }) => at === undefined) && text.length > oldText.length;
    const isTooLong =
      hasGrown && text.length > style.width && place.column + oldText.length <= style.width;
    if (
      !isTooLong ||
      steps.every(
        ({ part }) => part !== undefined && isNumericPart(part) && text.length < 2 * style.width,
      )
    )
      return text;
  } catch (error) {
    if (!(error instanceof NeedsLines)) throw error;
  }
  if (context.isOneLine) throw new NeedsLines();
  return wrap(
    breakMembers(
      old,
      newMembers(nodes, old.members, steps, margin, { ...context, margin }),
      setting,
    ),
  );
}
