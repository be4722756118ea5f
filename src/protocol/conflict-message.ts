// The message for a place that is given two different values. Inline values and goldens share it.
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

/** The name of a test, and the value that it gave, as printed. */
type GivenValue = readonly [test: string, value: string];

/** Shows both values. They may come from two tests, or from one test that ran the assertion twice. */
export function conflictMessage(
  what: string,
  a: GivenValue,
  b: GivenValue,
  remedy: string,
): string {
  const [linesA, linesB] = [a[1].split("\n"), b[1].split("\n")];
  const firstChange = linesA.findIndex((line, i) => line !== linesB[i]);
  const from = firstChange < MAX_LINES ? 0 : firstChange - 2;
  const show = ([test, value]: GivenValue): string =>
    `${visibleLine(test)}:\n  ${excerpt(value, from)}`;
  return `Conflict: this ${what} was given different values, so it was left alone.\n${show(a)}\n${show(b)}\n${remedy}`;
}
