// Takes the text between a pair of brackets apart, member by member with the comments that
// belong to each, and puts it together again.
import { columnsOf } from "../core/format/layout.js";
import type { SourceIndex } from "./source-index.js";
import { ts } from "./typescript.js";

/** One element, property or argument, with the text around it. */
export interface Member {
  /** Space and comments before it. */
  readonly lead: string;
  readonly body: string;
  /** Space and comments between it and its comma. */
  readonly gap: string;
  /** Comments after it on its line. */
  readonly traversal: string;
}

/** A member of the new text. One with no `lead` is spaced like the rest. */
export type NewMember = Omit<Member, "lead"> & { readonly lead?: string };

export interface Members {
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

/** The comments from here to the end of the line. Those that code follows belong to that code. */
function trailingComments(text: string, position: number, isLast: boolean): string {
  const comments = matchAt(COMMENTS_ON_LINE, text, position);
  return isLast || matchAt(/[ \t]*[\r\n]/y, text, position + comments.length) ? comments : "";
}

/** @param close The position of the closing bracket. */
export function splitMembers(
  index: SourceIndex,
  nodes: ts.NodeArray<ts.Node>,
  close: number,
): Members {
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
    const traversal = trailingComments(text, position, i === nodes.length - 1);
    position += traversal.length;
    return { lead, body: text.slice(start, end), gap, traversal };
  });
  return {
    head,
    members,
    tail: text.slice(position, close),
    hasTrailingComma: nodes.hasTrailingComma,
  };
}

export const startsLine = (lead: string): boolean => /^[ \t]*[\r\n]/.test(lead);

function endsInLineComment(trivia: string): boolean {
  const last = [...trivia.matchAll(COMMENT)].at(-1);
  return (
    last !== undefined && last[0].startsWith("//") && last.index + last[0].length === trivia.length
  );
}

/** Where the members go. */
export interface Setting {
  /** A line ending and the members' indentation. */
  readonly newLine: string;
  /** A line ending and the closing bracket's indentation. */
  readonly closingLine: string;
  /** For a list that fills its lines: the width that a new member must keep within. */
  readonly fillWidth?: number;
}

/** The text between the brackets. */
export function joinMembers(old: Members, members: readonly NewMember[], setting: Setting): string {
  const spaceOf = (lead: string): string => /^\s*/.exec(lead)?.[0] ?? "";
  const firstSpace = spaceOf(old.members[0]?.lead ?? old.tail);
  const hasLines = old.members.some(({ lead }) => startsLine(lead));
  const between = hasLines && setting.fillWidth === undefined ? setting.newLine : " ";
  const pieces = [old.head];
  let [before, column] = [old.head, 0];
  members.forEach(({ lead = "", body, gap, traversal }, i) => {
    const wasFirst = lead === old.members[0]?.lead && body === old.members[0].body;
    const isNew = members[i].lead === undefined;
    const overflows = isNew && column + body.length + 2 > (setting.fillWidth ?? Infinity);
    let space = spaceOf(lead);
    if (i === 0) space = firstSpace;
    else if (
      isNew ||
      (wasFirst && !startsLine(lead)) ||
      (space === "" && lead === old.members[0]?.lead && members[0].lead === undefined)
    )
      space = between;
    if ((overflows && i > 0) || (endsInLineComment(before) && !startsLine(space)))
      space = setting.newLine;
    const hasComma = i < members.length - 1 || old.hasTrailingComma || body === "";
    const text = space + lead.trimStart() + body + (hasComma ? `${gap},` : gap) + traversal;
    const lineStart = text.lastIndexOf("\n");
    column = (lineStart < 0 ? column : 0) + columnsOf(text.slice(lineStart + 1));
    before = traversal;
    pieces.push(text);
  });
  const needsBreak = endsInLineComment(before) && !startsLine(old.tail);
  const inner =
    pieces.join("") + (needsBreak ? setting.closingLine + old.tail.trimStart() : old.tail);
  return inner.trim() === "" ? "" : inner;
}

/** The members of a one-line list, each on a line of its own. */
export function breakMembers(
  old: Members,
  members: readonly NewMember[],
  setting: Setting,
): string {
  const lines = members.map(
    ({ lead = "", body, gap, traversal }) =>
      `${setting.newLine}${lead.trimStart()}${body}${gap.trimEnd()},${traversal}`,
  );
  return old.head + lines.join("") + old.tail.trimEnd() + setting.closingLine;
}
