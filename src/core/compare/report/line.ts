// The lines that all reports are made of, and how they become text. The colour codes are written out here
// because this code also runs in a page, where picocolors would have to be bundled.
import { plural } from "../../base/text.js";

/** One line of a report. Its text is already safe for a terminal. */
export interface Line {
  /** In both sides, only in `want`, only in `got`, or a remark of the report's own. */
  readonly mark: " " | "-" | "+" | "remark";
  readonly text: string;
  /** The range of the text in which it differs from its counterpart. */
  readonly focus?: readonly [start: number, end: number];
  /** The path of the change, shown after the text. */
  readonly path?: string;
}

/** The codes that turn red, green, dim and inverse on and off. */
const STYLES = [
  [31, 39],
  [32, 39],
  [2, 22],
  [7, 27],
];

export const MAX_LINES = 64;

export const remark = (text: string): Line => ({ mark: "remark", text });

export const fold = (margin: string, count: number, one: string, many?: string): Line =>
  remark(`${margin}… ${plural(count, one, many)}`);

/** The last line of a diff that does not show every change. */
export const cutNote = (margin: string, count: number): Line =>
  remark(`${margin}… ${plural(count, "more change")}. To see each, add --expandSnapshotDiff.`);

/** Without colour, a small change in a long line is pointed at from below. */
function pointer({ mark, text, focus }: Line): string {
  if (mark !== "+" || !focus) return "";
  const width = Math.max(1, focus[1] - focus[0]);
  const isLost = text.trim().length >= Math.max(32, 4 * width);
  // The width of other characters depends on the terminal.
  const isAligned = /^[ -~…·]*$/.test(text.slice(0, focus[0]));
  return isLost && isAligned ? `\n  ${" ".repeat(focus[0])}${"^".repeat(width)}` : "";
}

/** The lines as text, under a heading that says which side is which. */
export function paint(lines: readonly Line[], hasColor: boolean, heading = "mismatch"): string {
  const [red, green, dim, inverse] = STYLES.map(
    ([on, off]) =>
      (text: string) =>
        hasColor ? `\x1b[${on}m${text}\x1b[${off}m` : text,
  );
  const painted = lines.map((line) => {
    const { mark, text, focus, path } = line;
    if (mark === "remark") return dim(`  ${text}`);
    const [start, end] = focus ?? [0, 0];
    const body =
      end > start ? text.slice(0, start) + inverse(text.slice(start, end)) + text.slice(end) : text;
    const tint = mark === "-" ? red : mark === "+" ? green : String;
    const shown = tint(`${mark} ${body || (mark === " " ? "" : "↵")}`);
    return shown + (path ? dim(`  // ${path}`) : "") + (hasColor ? "" : pointer(line));
  });
  return [`${heading} (${red("-want")} ${green("+got")})`, ...painted].join("\n");
}
