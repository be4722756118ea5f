// A diff of lines, with equal runs folded and long lines cut to the part that changed.
import { escapeCharacter } from "../../base/escapes.js";
import { visible } from "../../base/text.js";
import { align, indexes, mapGaps, type IndexPair } from "../align.js";
import { fold, MAX_LINES, remark, type Line } from "./line.js";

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

function changedBlock(wants: readonly string[], gots: readonly string[], margin: string): Line[] {
  const shownOf = (texts: readonly string[]): readonly string[] =>
    texts.length > MAX_BLOCK + 2 ? texts.slice(0, MAX_BLOCK) : texts;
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

/** A diff of two lists of lines that hold no control character. Bounded in time and length. */
export function diffLines(wants: readonly string[], gots: readonly string[], margin = ""): Line[] {
  const pairs = align({
    wants: indexes(wants.length),
    gots: indexes(gots.length),
    same: (i, j) => wants[i] === gots[j],
    fingerprint: (side, index) => (side === "want" ? wants : gots)[index],
  });
  const blocks = new Map<IndexPair, [number[], number[]]>();
  const runs = mapGaps(pairs, (...block) => {
    const gap = { want: -1, got: -1 };
    blocks.set(gap, block);
    return [gap];
  });
  const lines: Line[] = [];
  let equal: string[] = [];
  let blocksLeft = blocks.size;
  for (const run of runs) {
    const block = blocks.get(run);
    if (!block) {
      equal.push(wants[run.want]);
      continue;
    }
    if (lines.length > MAX_LINES - 2 * MAX_BLOCK)
      return [...lines, fold(margin, blocksLeft, "more change")];
    lines.push(...equalRun(equal, lines.length === 0, false, margin));
    lines.push(
      ...changedBlock(
        block[0].map((i) => wants[i]),
        block[1].map((j) => gots[j]),
        margin,
      ),
    );
    equal = [];
    blocksLeft--;
  }
  if (blocks.size > 0) return [...lines, ...equalRun(equal, false, true, margin)];
  return [
    ...changedBlock(wants, gots, margin),
    remark(`${margin}These print alike; a rule or a matcher tells them apart.`),
  ];
}
