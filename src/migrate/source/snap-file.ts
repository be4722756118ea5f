// Edits a `.snap` file as text. It is parsed, never run.
import { groupBy } from "../../core/base/collect.js";
import { snapEntriesOf, testOfKey, type SnapEntry } from "../../syntax/snap-entries.js";
import { parse } from "../../syntax/typescript.js";
import { applySplices, type Splice } from "../../syntax/splice.js";

const entriesOf = (text: string): SnapEntry[] => snapEntriesOf(parse("snapshots.js", text));

export const keysOf = (text: string): string[] => entriesOf(text).map(({ key }) => key);

const countOf = (key: string): number => Number(key.slice(testOfKey(key).length));

/**
 * Takes entries out, and renumbers those of the same test that follow them. If a test had "t 1", "t 2"
 * and "t 3", and the second is converted, "t 3" becomes "t 2".
 *
 * @param replaced The keys whose entries go.
 * @param vacated The keys of all converted snapshots: inline and file ones are counted too.
 * @returns `undefined` if no entry is left.
 */
export function withoutEntries(
  text: string,
  replaced: ReadonlySet<string>,
  vacated: ReadonlySet<string>,
): string | undefined {
  const gaps = groupBy(vacated, testOfKey);
  const entries = entriesOf(text);
  const moves = new Map<string, number>();
  for (const { key } of entries) {
    const shift = gaps.get(testOfKey(key))?.filter((gap) => countOf(gap) < countOf(key)).length;
    if (shift && !vacated.has(key)) moves.set(key, countOf(key) - shift);
  }
  // An obsolete entry under an inline snapshot's number gives way to the one that moves there.
  const taken = new Set(Array.from(moves, ([key, count]) => `${testOfKey(key)} ${count}`));
  const goes = ({ key }: SnapEntry): boolean =>
    replaced.has(key) || (vacated.has(key) && taken.has(key));
  if (entries.every(goes)) return entries.length > 0 ? undefined : text;
  const splices = entries.flatMap((entry): Splice[] => {
    const { key, keyEnd, end } = entry;
    if (goes(entry)) {
      let { start } = entry;
      while (/\s/.test(text[start - 1] ?? "")) start--;
      return [{ start, end, text: "" }];
    }
    const count = moves.get(key);
    if (count === undefined) return [];
    return [{ start: keyEnd - String(countOf(key)).length, end: keyEnd, text: String(count) }];
  });
  return applySplices(text, splices);
}
