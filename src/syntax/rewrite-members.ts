// Writes the new text of an array, an object or a call, given the plan for each of its members. This
// file decides the layout: whether the members stay on one line, fill their lines, or get a line each.
import { columnsOf, isNumeric, keyText, type Place } from "../core/format/layout.js";
import { addTo } from "../core/base/collect.js";
import { code, list, pick, sideOf, type Change, type Tree } from "../core/value/tree.js";
import {
  freshText,
  isChanged,
  NeedsLines,
  OwnCode,
  placeOfNode,
  type EditContext,
} from "./context.js";
import type { Correspondence, MemberPlan } from "./correspond.js";
import {
  breakMembers,
  joinMembers,
  splitMembers,
  startsLine,
  type Member,
  type MemberList,
  type NewMember,
} from "./members.js";
import { findOwnCode } from "./own-code.js";
import { ts } from "./typescript.js";

/** Gives the new text of one member that has changed. */
export type RewriteMember = (
  node: ts.Node,
  part: Tree,
  place: Place,
  context: EditContext,
) => string;

interface ListEdit {
  readonly nodes: ts.NodeArray<ts.Node>;
  readonly old: MemberList;
  readonly plans: readonly MemberPlan[];
  readonly rewriteMember: RewriteMember;
}

const isRemoval = (plan: MemberPlan): plan is MemberPlan & { at: number } =>
  plan.at !== undefined && plan.part !== undefined && pick(plan.part, "got") === undefined;

/** For each added member that equals a removed one, the index of the removed one. Its text is moved. */
function findMoves(plans: readonly MemberPlan[]): Map<MemberPlan, number> {
  const removed = new Map<string, number[]>();
  const idOf = ({ key, part }: MemberPlan, side: "want" | "got"): string =>
    JSON.stringify([key, (part as Change)[side]]);
  for (const plan of plans.filter(isRemoval)) addTo(removed, idOf(plan, "want"), plan.at);
  const moves = new Map<MemberPlan, number>();
  for (const plan of removed.size > 0 ? plans : []) {
    const at = plan.at === undefined ? removed.get(idOf(plan, "got"))?.shift() : undefined;
    if (at !== undefined) moves.set(plan, at);
  }
  return moves;
}

/** The members of the new text. @throws OwnCode if a member that holds the user's own code would go. */
function newMembers(
  { nodes, old: { members: old }, plans, rewriteMember }: ListEdit,
  margin: string,
  context: EditContext,
): NewMember[] {
  const moves = findMoves(plans);
  const moved = new Set(moves.values());
  const gone = new Set<number>();
  const removedByKey = new Map(plans.filter(isRemoval).map(({ key, at }) => [key, old[at]]));
  const place = { margin, column: columnsOf(margin), trailing: 1 };
  /** A member that stays takes over the line break of those that went from the start of its line. */
  function staying(at: number): Member {
    let first = at;
    while (!startsLine(old[first].lead) && gone.has(first - 1)) first--;
    if (first === at || !startsLine(old[first].lead)) return old[at];
    return { ...old[at], lead: context.lineEnding + margin + old[at].lead.trimStart() };
  }
  return plans.flatMap((plan): NewMember[] => {
    const { at, part, key } = plan;
    const from = moves.get(plan);
    if (from !== undefined) return [old[from]];
    if (at === undefined) {
      const label = key === undefined ? "" : `${keyText(key, context.style)}: `;
      const value = freshText(
        sideOf(part ?? null, "got"),
        { ...place, column: place.column + label.length },
        context,
      );
      // Under `ordered()`, a property that moves and changes is removed and added. It keeps its comments.
      const before = key === undefined ? undefined : removedByKey.get(key);
      return [{ gap: "", after: "", ...before, body: label + value }];
    }
    if (part === undefined || !isChanged(part)) return [staying(at)];
    if (pick(part, "got") !== undefined)
      return [{ ...staying(at), body: rewriteMember(nodes[at], part, place, context) }];
    const own = moved.has(at) ? undefined : findOwnCode(nodes[at], context);
    if (own) throw new OwnCode(own, part);
    gone.add(at);
    return [];
  });
}

function holdsNumbers({ part, key }: MemberPlan): boolean {
  const got = part === undefined ? undefined : pick(part, "got");
  return key === undefined && (got === undefined || isNumeric(got));
}

/** The members on one line; `undefined` if one of them needs more. */
function oneLine(edit: ListEdit, margin: string, context: EditContext): NewMember[] | undefined {
  try {
    return newMembers(edit, margin, { ...context, isOneLine: true });
  } catch (error) {
    if (error instanceof NeedsLines) return undefined;
    throw error;
  }
}

/**
 * The new text of `node`, whose members are `nodes`. `undefined` tells the caller to replace the node
 * whole: its members do not match the difference, or it is empty and so has no layout to keep.
 *
 * @example
 * // A call, or a literal of several lines, keeps its line breaks, and a new member is spaced like
 * // its neighbours. `{ a: 1 }` with a new key is `{ a: 1, b: 2 }` if that fits, and else becomes
 * // {
 * //   a: 1,
 * //   b: "a long text",
 * // }
 */
export function rewriteMembers(
  node: ts.Expression,
  nodes: ts.NodeArray<ts.Node>,
  plans: Correspondence,
  rewriteMember: RewriteMember,
  context: EditContext,
): string | undefined {
  if (plans === undefined) return undefined;
  if (!Array.isArray(plans)) throw new OwnCode(plans.by, plans.part);
  const { index, style, lineEnding } = context;
  const old = splitMembers(index, nodes, node.end - 1);
  const isCall = !ts.isArrayLiteralExpression(node) && !ts.isObjectLiteralExpression(node);
  if (!isCall && nodes.length === 0 && (old.head + old.tail).trim() === "") return undefined;

  const edit = { nodes, old, plans, rewriteMember };
  const place = placeOfNode(node, context);
  const ownLine = old.members.find(({ lead }) => startsLine(lead));
  const margin = ownLine
    ? (/^\s*?([ \t]*)(?!\s)/.exec(ownLine.lead)?.[1] ?? "")
    : place.margin + style.indent;
  const isNumbers = !isCall && plans.every(holdsNumbers);
  const isFilled =
    ownLine && isNumbers && old.members.slice(1).some(({ lead }) => !startsLine(lead));
  const lines = {
    newLine: lineEnding + margin,
    closingLine: lineEnding + place.margin,
    fillWidth: isFilled ? style.width : undefined,
  };
  const wrap = (inner: string): string =>
    index.text.slice(index.startOf(node), nodes.pos) + inner + index.text[node.end - 1];
  const oldText = index.textOf(node);
  if (isCall || oldText.includes("\n")) {
    return wrap(
      joinMembers(old, newMembers(edit, ownLine ? margin : place.margin, context), lines),
    );
  }

  // A literal that is on one line stays there, unless it outgrows the line.
  const members = oneLine(edit, place.margin, context);
  if (members) {
    const text = wrap(joinMembers(old, members, lines));
    const hasGrown =
      members.length > nodes.length || text.length > oldText.length + style.width / 4;
    const didFit = place.column + oldText.length <= style.width;
    if (!hasGrown || !didFit || text.length <= style.width) return text;
    if (isNumbers && !oldText.includes("/"))
      return freshText(list(members.map(({ body }) => code(body))), place, context);
  }
  if (context.isOneLine) throw new NeedsLines();
  return wrap(breakMembers(old, newMembers(edit, margin, { ...context, margin }), lines));
}
