// The editor keeps a date such as `new Date(2024, 0, 14)` in local time. Only the test knows its
// time zone, which may not be that of the main process, so the test converts the dates.
import { changesOf, contains, isCallOf, type Tree } from "../core/value/tree.js";

/** The seven arguments of `new Date(…)`, from the year to the milliseconds. */
export type LocalTime = [number, number, number, number, number, number, number];

/** The local time of each date, by its ISO text. */
export type LocalTimes = Readonly<Record<string, LocalTime | undefined>>;

/** The ISO text of a valid date's tree; `undefined` for any other tree. */
export function instantOf(tree: Tree | undefined): string | undefined {
  const text = isCallOf(tree, "new Date") ? tree.args[0] : undefined;
  return typeof text === "string" ? text : undefined;
}

/** `undefined` if no local time means this instant, as in the hour that repeats in autumn. */
function localTimeOf(instant: string): LocalTime | undefined {
  const date = new Date(instant);
  const time: LocalTime = [
    date.getFullYear(),
    date.getMonth(),
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
    date.getMilliseconds(),
  ];
  return new Date(...time).getTime() === date.getTime() ? time : undefined;
}

/** The local times of the dates on both sides of a difference's changes; `undefined` if it has none. */
export function localTimesOf(difference: Tree): LocalTimes | undefined {
  let times: Record<string, LocalTime | undefined> | undefined;
  const note = (node: Tree): boolean => {
    const instant = instantOf(node);
    if (instant !== undefined) (times ??= {})[instant] = localTimeOf(instant);
    // The search must go on to the end.
    return false;
  };
  for (const { want = null, got = null } of changesOf(difference)) {
    contains(want, note);
    contains(got, note);
  }
  return times;
}
