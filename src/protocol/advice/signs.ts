// The signs in a text that it will not last: the present time, today's date, and an id in place of another.
import { withBlankCodes } from "../../core/base/terminal-codes.js";
import { mapPattern } from "../../core/value/placeholders/some.js";
import { findDistinctTokens } from "../../core/value/placeholders/token-kinds.js";
import { forEachPart } from "../../core/value/tree-paths.js";
import type { Change, Tree } from "../../core/value/tree.js";
import { realNow } from "../../platform/node.js";

/** ISO 8601, an HTTP date, or the milliseconds since 1970. */
const FULL_TIME =
  /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)|\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT|(?<![\w.])\d{13}(?!\w)/g;

/** Whether a text holds a time that lies within this run. A second is allowed on each side, for rounding. */
export function holdsPresentTime(text: string, startedAt = Infinity): boolean {
  return (text.match(FULL_TIME) ?? []).some((one) => {
    const time = Number(one) || Date.parse(one);
    return time > startedAt - 1000 && time <= realNow() + 1000;
  });
}

const LANGUAGES = "en de fr es it pt nl sv da fi pl cs ru uk tr".split(" ");
const HOUR = 3_600_000;

/** The names of a date's month, in the form that they have beside a day. */
function monthNames(date: Date): string[] {
  return [undefined, ...LANGUAGES].flatMap((language) =>
    (["long", "short"] as const).flatMap((month) =>
      new Intl.DateTimeFormat(language, { month, day: "numeric", timeZone: "UTC" })
        .formatToParts(date)
        .filter(({ type }) => type === "month")
        .map(({ value }) => value.replace(/\.$/, "")),
    ),
  );
}

/** The ways to write one day: "2026-12-25", "12/25/26", "25. Dezember 2026", "Dec 25 07:30", "20261225". */
function spellingsOf(date: Date): string[] {
  const [yyyy, mm, dd] = date.toISOString().split(/[-T]/);
  const name = `(?:${[...new Set(monthNames(date))].join("|")})`;
  const [day, month] = [`0?${Number(dd)}(?:st|nd|rd|th|er)?`, `(?:0?${Number(mm)}|${name})`];
  const gap = String.raw`(?:[\s,./_年月-]|de|of){1,4}`;
  return [
    `(?:${day}${gap}${month}|${month}${gap}${day})(?:${gap}${yyyy}|[./-]${yyyy.slice(2)})`,
    `${yyyy}${gap}${month}${gap}${day}`,
    String.raw`(?:${name}${gap}${day}|${day}${gap}${name})${gap}\d\d?:\d\d`,
    yyyy + mm + dd,
  ];
}

let today: { readonly hour: number; readonly pattern: RegExp } | undefined;

/** Whether a text holds a date that is today's in some time zone. A test may have another than this process. */
export function holdsToday(text: string, now = realNow()): boolean {
  if (!/\d/.test(text) || text.length < 6) return false;
  const hour = Math.floor(now / HOUR);
  if (today?.hour !== hour) {
    const days = [-12, 0, 14].flatMap((offset) => spellingsOf(new Date(now + offset * HOUR)));
    const source = String.raw`(?<!\d)(?:${[...new Set(days)].join("|")})(?!\d)`;
    today = { hour, pattern: new RegExp(source, "iu") };
  }
  return today.pattern.test(text);
}

/** A long run that mixes digits and letters. */
const RANDOM_ID = /(?<![\w-])(?=[\w-]{0,64}?\d[a-z]+\d)[\w-]{8,}/gi;

/** The texts that are shaped like a generated id, with uuids and temporary folders. A time is no id. */
function idsIn(tree: Tree | undefined): Set<string> {
  const ids = new Set<string>();
  forEachPart(tree ?? null, [], (part) => {
    if (typeof part !== "string") return;
    const text = withBlankCodes(mapPattern(part, () => " "));
    let [rest, from] = ["", 0];
    for (const { kind, start, end } of findDistinctTokens(text)) {
      if (kind !== "time") ids.add(text.slice(start, end));
      rest += `${text.slice(from, start)} `;
      from = end;
    }
    for (const id of (rest + text.slice(from)).match(RANDOM_ID) ?? []) ids.add(id);
  });
  return ids;
}

/** Whether each side has an id that the other lacks. */
export function swapsIds({ want, got }: Change): boolean {
  if (want === undefined) return false;
  const [olds, news] = [idsIn(want), idsIn(got)];
  return [...olds].some((id) => !news.has(id)) && [...news].some((id) => !olds.has(id));
}
