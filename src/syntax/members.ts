// Takes the text between a pair of brackets apart, member by member with the comments that
// belong to each, and puts it together again.
import { columnsOf } from "../core/format/layout.js";
import type { SourceIndex } from "./source-index.js";
import { ts } from "./typescript.js";

/**
 * One element, property or argument, with the text around it.
 *
 * @example
 * // The second member of "[1,\n  // two\n  2 , // even\n]" is
 * ({ lead: "\n  // two\n  ", body: "2", gap: " ", after: " // even" });
 */
export interface Member {
  /** The space and comments before the member. */
  readonly lead: string;
  /** The member's own text. It is empty for a hole in an array. */
  readonly body: string;
  /** The space and comments between the member and its comma. */
  readonly gap: string;
  /** The comments after the comma, on the same line. */
  readonly after: string;
}

/** A member of the new text. One with no `lead` is spaced like the rest. */
export type NewMember = Omit<Member, "lead"> & { readonly lead?: string };

/** All the text between a pair of brackets. */
export interface MemberList {
  /** Comments on the line of the opening bracket. */
  readonly head: string;
  readonly members: readonly Member[];
  /** Space and comments before the closing bracket. */
  readonly tail: string;
  readonly hasTrailingComma: boolean;
}

const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const COMMENTS_ON_LINE = /(?:[ \t]*\/\*(?:(?!\*\/)[^])*\*\/)*(?:[ \t]*\/\/.*)?/y;

function matchAt(pattern: RegExp, text: string, position: number): string {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0] ?? "";
}

/** The comments from here to the end of the line. If another member follows on the line, they are its `lead`. */
function trailingComments(text: string, position: number, isLast: boolean): string {
  const comments = matchAt(COMMENTS_ON_LINE, text, position);
  return isLast || matchAt(/[ \t]*[\r\n]/y, text, position + comments.length) ? comments : "";
}

/** @param close The position of the closing bracket. */
export function splitMembers(
  index: SourceIndex,
  nodes: ts.NodeArray<ts.Node>,
  close: number,
): MemberList {
  const { text } = index;
  const head = trailingComments(text, nodes.pos, false);
  let position = nodes.pos + head.length;
  const members = nodes.map((node, i): Member => {
    const isHole = ts.isOmittedExpression(node);
    const start = isHole ? position + matchAt(TRIVIA, text, position).length : index.startOf(node);
    const end = isHole ? start : node.end;
    const lead = text.slice(position, start);
    const hasComma = i < nodes.length - 1 || nodes.hasTrailingComma;
    const gap = hasComma ? matchAt(TRIVIA, text, end) : "";
    position = end + gap.length + (hasComma ? 1 : 0);
    const after = trailingComments(text, position, i === nodes.length - 1);
    position += after.length;
    return { lead, body: text.slice(start, end), gap, after };
  });
  return {
    head,
    members,
    tail: text.slice(position, close),
    hasTrailingComma: nodes.hasTrailingComma,
  };
}

/** Whether a member with this `lead` is the first on its line. */
export const startsLine = (lead: string): boolean => /^[ \t]*[\r\n]/.test(lead);

function endsInLineComment(trivia: string): boolean {
  const last = [...trivia.matchAll(COMMENT)].at(-1);
  return (
    last !== undefined && last[0].startsWith("//") && last.index + last[0].length === trivia.length
  );
}

/** How to start a line between the brackets. */
export interface LineLayout {
  /** A line ending and the members' indentation. */
  readonly newLine: string;
  /** A line ending and the closing bracket's indentation. */
  readonly closingLine: string;
  /** For a list that fills its lines: the width that a new member must keep within. */
  readonly fillWidth?: number;
}

/** The last hole in an array needs a comma to exist: `[,]` has one element, and `[]` has none. */
const isHoleText = (body: string): boolean => matchAt(TRIVIA, body, 0) === body;

/**
 * The text between the brackets, spaced like the old list. An old member keeps the space before it,
 * except that the space after the opening bracket stays there, whichever member now comes first.
 *
 * @example
 * // `{ a: 1, b: 2 }` without `a` is `{ b: 2 }`, and `[1, 2]` with a new first item is `[0, 1, 2]`.
 */
export function joinMembers(
  old: MemberList,
  members: readonly NewMember[],
  lines: LineLayout,
): string {
  const spaceOf = (lead: string): string => /^\s*/.exec(lead)?.[0] ?? "";
  const firstSpace = spaceOf(old.members[0]?.lead ?? old.tail);
  const hasLines = old.members.some(({ lead }) => startsLine(lead));
  const between = hasLines && lines.fillWidth === undefined ? lines.newLine : " ";
  const pieces = [old.head];
  let [previousComments, column] = [old.head, 0];
  members.forEach(({ lead = "", body, gap, after }, i) => {
    const wasFirst = lead === old.members[0]?.lead && body === old.members[0].body;
    const isNew = members[i].lead === undefined;
    const overflows = isNew && column + body.length + 2 > (lines.fillWidth ?? Infinity);
    let space = spaceOf(lead);
    if (i === 0) space = firstSpace;
    else if (
      isNew ||
      (wasFirst && !startsLine(lead)) ||
      (space === "" && lead === old.members[0]?.lead && members[0].lead === undefined)
    )
      space = between;
    // A line comment would swallow whatever follows it on its line.
    if ((overflows && i > 0) || (endsInLineComment(previousComments) && !startsLine(space)))
      space = lines.newLine;
    const hasComma = i < members.length - 1 || old.hasTrailingComma || isHoleText(body);
    const text = space + lead.trimStart() + body + (hasComma ? `${gap},` : gap) + after;
    const lineStart = text.lastIndexOf("\n");
    column = (lineStart < 0 ? column : 0) + columnsOf(text.slice(lineStart + 1));
    previousComments = after;
    pieces.push(text);
  });
  const needsBreak = endsInLineComment(previousComments) && !startsLine(old.tail);
  const inner =
    pieces.join("") + (needsBreak ? lines.closingLine + old.tail.trimStart() : old.tail);
  return inner.trim() === "" ? "" : inner;
}

/** The members of a one-line list, each on a line of its own. */
export function breakMembers(
  old: MemberList,
  members: readonly NewMember[],
  lines: LineLayout,
): string {
  const texts = members.map(
    ({ lead = "", body, gap, after }) =>
      `${lines.newLine}${lead.trimStart()}${body}${gap.trimEnd()},${after}`,
  );
  return old.head + texts.join("") + old.tail.trimEnd() + lines.closingLine;
}
