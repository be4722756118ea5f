// A diff of lines, with equal runs folded and long lines cut to the part that changed.
import { escapeCharacter } from "../../base/escapes.js";
import { visible } from "../../base/text.js";
import { describeLines, hunksBetween } from "../changes/describe-text.js";
import type { ChangeDescription, Range, Spot } from "../changes/description.js";
import { cutToFit } from "../changes/pick.js";
import { cutNote, fold, MAX_LINES, remark, type Line } from "./line.js";

const MAX_WIDTH = 120;
const CONTEXT = 2;
/** How many lines of one side are shown at one place. */
const MAX_BLOCK = 14;
/** A longer run of digits is a hash or the like, in which the changed part is what matters. */
const MAX_DIGITS = 16;

/** Cutting may split a surrogate pair, whose halves are then escaped. */
const cut = (text: string, start: number, end?: number): string => visible(text.slice(start, end));

export function clip(text: string): string {
  return text.length > MAX_WIDTH ? `${cut(text, 0, MAX_WIDTH - 20)}…${cut(text, -12)}` : text;
}

/** The lengths of the common start and the common end. */
function commonEnds(a: string, b: string): [number, number] {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a.charCodeAt(start) === b.charCodeAt(start)) start++;
  while (
    end < shorter - start &&
    a.charCodeAt(a.length - 1 - end) === b.charCodeAt(b.length - 1 - end)
  )
    end++;
  if (/[\ud800-\udbff]/.test(a.charAt(start - 1))) start--;
  if (end > 0 && /[\udc00-\udfff]/.test(a.charAt(a.length - end))) end--;
  // A number is marked whole, since 2[00]0 against 2[49]0 is hard to read.
  const changed = [a, b].map((text) => text.slice(start, text.length - end));
  if (changed.some((text) => /^\d/.test(text)))
    start -= /\d*$/.exec(a.slice(Math.max(0, start - MAX_DIGITS), start))?.[0].length ?? 0;
  if (changed.some((text) => /\d/.test(text.slice(-1))))
    end -= /^\d*/.exec(a.slice(a.length - end, a.length - end + MAX_DIGITS))?.[0].length ?? 0;
  return [start, end];
}

/** Two versions of a line, cut down to the changed part, with any invisible change spelled out. */
function contrast(want: string, got: string): [Line, Line] {
  const [start, end] = commonEnds(want, got);
  const [old, fresh] = [want, got].map((text) => text.slice(start, text.length - end));
  const isSpacing = old.replaceAll(" ", "") === fresh.replaceAll(" ", "");
  const looksAlike = want.length < 10_000 && want.normalize("NFKC") === got.normalize("NFKC");
  const isLong = Math.max(want.length, got.length) > MAX_WIDTH;
  const head = want.slice(0, start);
  const tail = want.slice(want.length - end);
  const before = isLong && start > 56 ? `${cut(head, 0, 24)}…${cut(head, -30)}` : head;
  const after = isLong && end > 26 ? `${cut(tail, 0, 20)}…${cut(tail, -4)}` : tail;
  const line = (mark: "-" | "+", changed: string): Line => {
    let middle =
      isLong && changed.length > 48 ? `${cut(changed, 0, 32)}…${cut(changed, -12)}` : changed;
    if (isSpacing) middle = middle.replaceAll(" ", "·");
    else if (looksAlike) middle = middle.replace(/[^ -~…]/gu, escapeCharacter);
    // Where nearly all has changed, marking it would only add noise.
    const isMarked = (head + tail).trim().length > 2;
    return {
      mark,
      text: before + middle + after,
      focus: isMarked ? [before.length, before.length + middle.length] : undefined,
    };
  };
  return [line("-", old), line("+", fresh)];
}

type Sides = readonly [wants: readonly string[], gots: readonly string[]];

function changedBlock([wants, gots]: Sides, margin: string, isExpanded: boolean): Line[] {
  const shownOf = (texts: readonly string[]): readonly string[] =>
    !isExpanded && texts.length > MAX_BLOCK + 2 ? texts.slice(0, MAX_BLOCK) : texts;
  const removed = shownOf(wants).map((text): Line => ({ mark: "-", text: clip(text) }));
  const added = shownOf(gots).map((text): Line => ({ mark: "+", text: clip(text) }));
  for (let i = 0; i < removed.length && i < added.length; i++)
    [removed[i], added[i]] = contrast(wants[i], gots[i]);
  const rest = (shown: Line[], all: readonly string[], side: string): Line[] =>
    all.length > shown.length
      ? [
          ...shown,
          fold(margin, all.length - shown.length, `more line in ${side}`, `more lines in ${side}`),
        ]
      : shown;
  return [...rest(removed, wants, "want"), ...rest(added, gots, "got")];
}

/** An equal run with its middle folded. The first line of all says what the text belongs to. */
function equalRun(
  texts: readonly string[],
  isFirst: boolean,
  isLast: boolean,
  margin: string,
): Line[] {
  const shown = (run: readonly string[]): Line[] =>
    run.map((text) => ({ mark: " ", text: clip(text) }));
  const [head, tail] = [isFirst ? 1 : CONTEXT, isLast ? 1 : CONTEXT];
  const hidden = texts.length - head - tail;
  if (hidden < 2) return shown(texts);
  return [
    ...shown(texts.slice(0, head)),
    fold(margin, hidden, "equal line"),
    ...shown(texts.slice(-tail)),
  ];
}

/** Lines that differ, between two equal runs or inside a longer block. One side may be empty. */
type Block = NonNullable<Spot["lines"]>;

/** Lines between two blocks of a cut diff. Only an equal line can serve as context. */
function runWithChanges(
  gots: readonly string[],
  [start, end]: Range,
  isChanged: (line: number) => boolean,
  margin: string,
): Line[] {
  const context = (at: number, isWanted: boolean): Line[] =>
    isWanted && end - start > 2 && !isChanged(at) ? [{ mark: " ", text: clip(gots[at]) }] : [];
  const [head, tail] = [context(start, true), context(end - 1, end < gots.length)];
  const hidden = end - start - head.length - tail.length;
  const note =
    hidden > 0
      ? fold(margin, hidden, "line, not equal", "lines, not all equal")
      : remark(`${margin}…`);
  return [...head, note, ...tail];
}

/** @param shown The blocks to show: `all`, or parts of some of them. */
function showBlocks(
  [wants, gots]: Sides,
  all: readonly Block[],
  shown: readonly Block[],
  { margin, isExpanded }: Required<LineOptions>,
): Line[] {
  const isChanged = (line: number): boolean =>
    all.some(({ got: [start, end] }) => start <= line && line < end);
  const last: Block = { want: [wants.length, wants.length], got: [gots.length, gots.length] };
  let [i, j] = [0, 0];
  return [...shown, last].flatMap((block, n) => {
    const [old, between] = [wants.slice(i, block.want[0]), gots.slice(j, block.got[0])];
    const isEqual = old.length === between.length && old.every((text, k) => text === between[k]);
    const run = isEqual
      ? equalRun(between, n === 0, block === last, margin)
      : runWithChanges(gots, [j, block.got[0]], isChanged, margin);
    [i, j] = [block.want[1], block.got[1]];
    const sides: Sides = [wants.slice(...block.want), gots.slice(...block.got)];
    return run.concat(changedBlock(sides, margin, isExpanded));
  });
}

export interface LineOptions {
  readonly margin?: string;
  /** Show every line that differs, however many. */
  readonly isExpanded?: boolean;
}

/** A diff of two lists of lines that hold no control character. A long one shows a few places of each change. */
export function diffLines(
  wants: readonly string[],
  gots: readonly string[],
  { margin = "", isExpanded = false }: LineOptions = {},
): Line[] {
  const blocks = hunksBetween(wants, gots);
  if (blocks.length === 0) {
    return [
      ...changedBlock([wants, gots], margin, isExpanded),
      remark(`${margin}These print alike; a rule or a matcher tells them apart.`),
    ];
  }
  const show = (shown: readonly Block[], isWhole = isExpanded): Line[] =>
    showBlocks([wants, gots], blocks, shown, { margin, isExpanded: isWhole });
  if (isExpanded || wants.length === 0 || gots.length === 0) return show(blocks);
  const size = blocks.reduce((sum, { want, got }) => sum + want[1] - want[0] + got[1] - got[0], 0);
  const whole = size <= MAX_LINES ? show(blocks, true) : undefined;
  if (whole && whole.length <= MAX_LINES) return whole;
  const changes = describeLines(wants, gots, { path: "", owner: "", key: "" });
  const showPicked = (picked: readonly ChangeDescription[]): Line[] => {
    const shown = new Set(picked.map(({ spot }) => spot.lines!));
    const hidden = changes.filter(({ spot }) => !shown.has(spot.lines!)).length;
    const lines = show([...shown].sort((a, b) => a.got[0] - b.got[0] || a.want[0] - b.want[0]));
    return hidden > 0 ? [...lines, cutNote(margin, hidden)] : lines;
  };
  return cutToFit(changes, showPicked, (lines) => lines.length <= MAX_LINES);
}
