// Reports on `raw` content: text as a diff of lines, and bytes as a hex dump.
import { visibleLine } from "../../base/text.js";
import { diffLines, type LineOptions } from "./line-diff.js";
import { fold, type Line } from "./line.js";

const ROW = 16;
const MAX_ROWS = 8;

function hexRow(bytes: ArrayLike<number>, offset: number, margin: string): string {
  const row = Array.from(
    { length: Math.min(ROW, bytes.length - offset) },
    (_, i) => bytes[offset + i],
  );
  const hex = row.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
  const text = row
    .map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "."))
    .join("");
  return `${margin}${offset.toString(16).padStart(8, "0")}  ${hex.padEnd(ROW * 3 - 1)}  |${text}|`;
}

/** The first rows of a hex dump in which two runs of bytes differ. */
export function diffBytes(
  want: ArrayLike<number>,
  got: ArrayLike<number>,
  { margin = "", isExpanded }: LineOptions = {},
): Line[] {
  const length = Math.max(want.length, got.length);
  const lines: Line[] = [];
  let [shown, equalFrom] = [0, 0];
  const foldEqual = (to: number): void => {
    if (to > equalFrom) lines.push(fold(margin, to - equalFrom, "equal byte"));
  };
  for (let at = 0; at < length; at++) {
    if (want[at] === got[at]) continue;
    const offset = at - (at % ROW);
    if (shown++ === MAX_ROWS && !isExpanded) {
      return [
        ...lines,
        fold(margin, length - equalFrom, "more byte, not all equal", "more bytes, not all equal"),
      ];
    }
    foldEqual(offset);
    const column = margin.length + 10 + (at - offset) * 3;
    for (const [mark, bytes] of [
      ["-", want],
      ["+", got],
    ] as const) {
      if (offset < bytes.length)
        lines.push({ mark, text: hexRow(bytes, offset, margin), focus: [column, column + 2] });
    }
    equalFrom = offset + ROW;
    at = equalFrom - 1;
  }
  foldEqual(length);
  return lines;
}

function textLines(text: string, marksEnd: boolean): string[] {
  const lines = text.split("\n").map((line) => visibleLine(line).replace(/ $/, "\\x20"));
  if (lines.at(-1) === "") lines.pop();
  else if (marksEnd) lines.push(`${lines.pop()}  (no newline at the end)`);
  return lines;
}

/** A diff of two texts that are stored as they are. */
export function diffText(want: string, got: string, isExpanded = false): Line[] {
  const marksEnd = want !== "" && got !== "" && want.endsWith("\n") !== got.endsWith("\n");
  const lines = (map: (text: string) => string): [string[], string[]] => [
    textLines(map(want), marksEnd),
    textLines(map(got), marksEnd),
  ];
  const plain = lines(String);
  // A tab and a backslash before a "t" look alike, until backslashes are doubled.
  const looksAlike = plain[0].join("\n") === plain[1].join("\n");
  const sides = looksAlike ? lines((text) => text.replaceAll("\\", "\\\\")) : plain;
  return diffLines(...sides, { isExpanded });
}
