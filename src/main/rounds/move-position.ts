// Between rounds, Vitest may write its own inline snapshots, which moves our sites in the same file.
import { applySplices, type Splice } from "../../syntax/splice.js";

interface LineAndColumn {
  readonly line: number;
  readonly column: number;
}

const lineStartsOf = (text: string): number[] => [
  0,
  ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
];

/** A function that says where a position in `text` is once the splices are made. Both count from 1. */
export function positionAfter(
  text: string,
  splices: readonly Splice[],
): (position: LineAndColumn) => LineAndColumn {
  const [oldStarts, newStarts] = [text, applySplices(text, splices)].map(lineStartsOf);
  return ({ line, column }) => {
    const old = oldStarts[line - 1] + column - 1;
    const offset = splices
      .filter(({ end }) => end <= old)
      .reduce((sum, splice) => sum + splice.text.length - (splice.end - splice.start), old);
    const index = newStarts.findLastIndex((start) => start <= offset);
    return { line: index + 1, column: offset - newStarts[index] + 1 };
  };
}
