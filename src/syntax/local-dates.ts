// `new Date(2024, 0, 14)` means midnight in whatever time zone the test runs in. If an update
// replaced it with an instant, the test would pass in one zone only. So such a date stays local.
import { call, is, isNode, mapChildren, type Call, type Tree } from "../core/value/tree.js";
import { instantOf, type LocalTime, type LocalTimes } from "../protocol/local-times.js";
import { primitiveOf } from "./could-give.js";
import { printedName, type SiteNames } from "./own-code.js";
import { ts, unwrap } from "./typescript.js";

/** A date with no time of day is read as UTC, and so is any text that names a zone as that zone. */
const NAMES_AN_INSTANT =
  /^[+-]?\d+(?:-\d\d){0,2}$|\dZ$|:\d\d(?:\.\d+)? ?[+-]\d|\b(?:GMT|UTC?|[ECMP][SD]T|Z)\b/i;
const ISO_LOCAL = /^\d{4}-\d\d-\d\d([T ])\d\d:\d\d(:\d\d(\.\d+)?)?$/;

/** What the arguments of `new Date(…)` default to, from the year to the milliseconds. */
const DEFAULTS = [NaN, NaN, 1, 0, 0, 0, 0];

/** The arguments of a `new Date(…)`; `undefined` for any other node. */
function dateArguments(node: ts.Node, names: SiteNames): readonly ts.Expression[] | undefined {
  const isDate = ts.isNewExpression(node) && printedName(node.expression, names) === "Date";
  return isDate ? (node.arguments ?? []) : undefined;
}

function areLocal(args: readonly ts.Expression[]): boolean {
  if (args.length !== 1) return args.length > 1;
  const text = primitiveOf(unwrap(args[0]));
  return typeof text === "string" && !NAMES_AN_INSTANT.test(text);
}

/** Whether the expression holds a date, and writes each of its dates in local time. */
export function hasOnlyLocalDates(expression: ts.Node, names: SiteNames): boolean {
  const verdicts = new Set<boolean>();
  const search = (node: ts.Node): void => {
    const args = dateArguments(node, names);
    if (args) verdicts.add(areLocal(args));
    else ts.forEachChild(node, search);
  };
  search(expression);
  return verdicts.has(true) && !verdicts.has(false);
}

/** The arguments for a local time: at least `count`, and more if the rest are not the defaults. */
function numbersOf(time: LocalTime, count: number): number[] {
  return time.slice(0, Math.max(count, time.findLastIndex((part, i) => part !== DEFAULTS[i]) + 1));
}

/** A local time as ISO text with no zone, as precise as the old text and as the time needs. */
function isoTextOf(time: LocalTime, [, separator, seconds, fraction]: RegExpExecArray): string {
  const length = fraction || time[6] ? 23 : seconds || time[5] ? 19 : 16;
  return new Date(Date.UTC(...time)).toISOString().slice(0, length).replace("T", separator);
}

/** The tree with each date in its local form, where it has one. */
export function withLocalDates(tree: Tree, times: LocalTimes): Tree {
  const time = times[instantOf(tree) ?? ""];
  if (time) return call("new Date", ...numbersOf(time, 3));
  return isNode(tree) ? mapChildren(tree, (child) => withLocalDates(child, times)) : tree;
}

/**
 * A change from one instant to another, as changes to the arguments of a date in local form.
 * `undefined` if the node is no such date, or if no local time names the new instant, as in the
 * hour that repeats when the clocks go back.
 *
 * @example
 * // `new Date(YEAR, 0, 14)` against 9:30 on the next day: YEAR and 0 stay, 14 changes to 15,
 * // and 9 and 30 are inserted.
 */
export function asLocalDateChange(
  node: ts.Expression,
  part: Tree,
  names: SiteNames,
  times: LocalTimes = {},
): Call | undefined {
  const args = dateArguments(node, names);
  if (!args || !areLocal(args) || !is(part, "change")) return undefined;
  const [oldTime, newTime] = [part.want, part.got].map((side) => times[instantOf(side) ?? ""]);
  if (!newTime) return undefined;
  const written = args.map((argument) => primitiveOf(unwrap(argument)));
  const iso = args.length === 1 ? ISO_LOCAL.exec(written[0] as string) : null;
  const parts = iso
    ? [isoTextOf(newTime, iso)]
    : numbersOf(newTime, args.length > 1 ? args.length : 3);
  // An argument that is no literal has the value of its part of the old time. That is not so if a
  // part overflowed into the next, as day 32 does, and then each such argument counts as changed.
  const isExact = oldTime && written.every((value, i) => (value ?? oldTime[i]) === oldTime[i]);
  const changes = parts.map((got, i): Tree => {
    const want = i < args.length ? (written[i] ?? (isExact ? oldTime[i] : null)) : undefined;
    return want === got ? got : { type: "change", path: part.path, want, got };
  });
  return call("new Date", ...changes);
}
