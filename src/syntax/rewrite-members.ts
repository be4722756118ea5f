// Rewrites an array, an object or a call from what becomes of each of its members.
import { columnsOf, isNumeric, keyText, type Place } from "../core/format/layout.js";
import { addTo } from "../core/base/collect.js";
import { code, list, pick, sideOf, type Change, type Tree } from "../core/value/tree.js";
import { freshText, isChanged, NeedsLines, OwnCode, placeOf, type Context } from "./context.js";
import type { Correspondence, Step } from "./correspond.js";
import {
  breakMembers,
  joinMembers,
  splitMembers,
  startsLine,
  type Members,
  type NewMember,
} from "./members.js";
import { findOwnCode } from "./own-code.js";
import { ts } from "./typescript.js";

/** Gives the new text of one member that has changed. */
export type RewriteMember = (node: ts.Node, part: Tree, place: Place, context: Context) => string;

interface Job {
  readonly nodes: ts.NodeArray<ts.Node>;
  readonly old: Members;
  readonly steps: readonly Step[];
  readonly rewriteMember: RewriteMember;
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
    addTo(removed, id, step.at);
  }
  const moves = new Map<Step, number>();
  for (const step of removed.size > 0 ? steps : []) {
    const at = step.at === undefined ? removed.get(idOf(step, "got"))?.shift() : undefined;
    if (at !== undefined) moves.set(step, at);
  }
  return moves;
}

function newMembers(
  { nodes, old: { members: old }, steps, rewriteMember }: Job,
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
      return [{ body: label + value, gap: "", traversal: "" }];
    }
    if (part === undefined || !isChanged(part)) return [old[at]];
    if (pick(part, "got") !== undefined)
      return [{ ...old[at], body: rewriteMember(nodes[at], part, place, context) }];
    const own = moved.has(at) ? undefined : findOwnCode(nodes[at], context);
    if (own) throw new OwnCode(own, part);
    return [];
  });
}

function holdsNumbers({ part, key }: Step): boolean {
  const got = part === undefined ? undefined : pick(part, "got");
  return key === undefined && (got === undefined || isNumeric(got));
}

/** The members on one line; `undefined` if one of them needs more. */
function oneLine(job: Job, margin: string, context: Context): NewMember[] | undefined {
  try {
    return newMembers(job, margin, { ...context, isOneLine: true });
  } catch (error) {
    if (error instanceof NeedsLines) return undefined;
    throw error;
  }
}

/** `undefined` if the node is not spelled as the difference has it, or has no layout to keep. */
export function rewriteMembers(
  node: ts.Expression,
  nodes: ts.NodeArray<ts.Node>,
  steps: Correspondence,
  rewriteMember: RewriteMember,
  context: Context,
): string | undefined {
  if (steps === undefined) return undefined;
  if (!Array.isArray(steps)) throw new OwnCode(steps.by, steps.part);
  const { index, style, lineEnding } = context;
  const old = splitMembers(index, nodes, node.end - 1);
  const isCall = !ts.isArrayLiteralExpression(node) && !ts.isObjectLiteralExpression(node);
  if (!isCall && nodes.length === 0 && (old.head + old.tail).trim() === "") return undefined;

  const job = { nodes, old, steps, rewriteMember };
  const place = placeOf(node, context);
  const ownLine = old.members.find(({ lead }) => startsLine(lead));
  const margin = ownLine
    ? (/^\s*?([ \t]*)(?!\s)/.exec(ownLine.lead)?.[1] ?? "")
    : place.margin + style.indent;
  const isNumbers = !isCall && steps.every(holdsNumbers);
  const isFilled =
    ownLine && isNumbers && old.members.slice(1).some(({ lead }) => !startsLine(lead));
  const setting = {
    newLine: lineEnding + margin,
    closingLine: lineEnding + place.margin,
    fillWidth: isFilled ? style.width : undefined,
  };
  const wrap = (inner: string): string =>
    index.text.slice(index.startOf(node), nodes.pos) + inner + index.text[node.end - 1];
  const oldText = index.textOf(node);
  if (isCall || oldText.includes("\n")) {
    return wrap(
      joinMembers(old, newMembers(job, ownLine ? margin : place.margin, context), setting),
    );
  }

  // A literal that is on one line stays there, unless it outgrows the line.
  const members = oneLine(job, place.margin, context);
  if (members) {
    const text = wrap(joinMembers(old, members, setting));
    const hasGrown =
      members.length > nodes.length || text.length > oldText.length + style.width / 4;
    const didFit = place.column + oldText.length <= style.width;
    if (!hasGrown || !didFit || text.length <= style.width) return text;
    if (isNumbers && !oldText.includes("/"))
      return freshText(list(members.map(({ body }) => code(body))), place, context);
  }
  if (context.isOneLine) throw new NeedsLines();
  return wrap(breakMembers(old, newMembers(job, margin, { ...context, margin }), setting));
}
