import { plural, shorten, visibleLine } from "../core/base/text.js";

const MAX_LINES = 12;

/** The start of a printed value, indented to hang under a label. */
export function excerpt(text: string, from = 0): string {
  const lines = text.split("\n");
  const shown = lines.slice(from, from + MAX_LINES).map((line) => shorten(visibleLine(line), 160));
  const more = lines.length - from - shown.length;
  return [
    ...(from > 0 ? ["…"] : []),
    ...shown,
    ...(more > 0 ? [`… ${plural(more, "more line")}`] : []),
  ].join("\n  ");
}

type Claim = readonly [test: string, value: string];

/** Two tests, or two passes of one, that want different values in one place. */
export function conflictMessage(what: string, a: Claim, b: Claim, remedy: string): string {
  const [linesA, linesB] = [a[1].split("\n"), b[1].split("\n")];
  const firstChange = linesA.findIndex((line, i) => line !== linesB[i]);
  const from = firstChange < MAX_LINES ? 0 : firstChange - 2;
  const show = ([test, value]: Claim): string => `${visibleLine(test)}:\n  ${excerpt(value, from)}`;
  return `Conflict: this ${what} was given different values, so it was left alone.\n${show(a)}\n${show(b)}\n${remedy}`;
}
