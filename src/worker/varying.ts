// The worker's part in values that vary: the sample that `--stabilize` needs of each mismatch, and the
// signs by which a plain update or a failure knows to name that flag.
import { layout } from "../core/format/layout.js";
import { readValue } from "../core/format/read.js";
import { formatPath, type Path } from "../core/value/path.js";
import { mapPattern, packTree, unpackTree } from "../core/value/placeholders/some.js";
import { findDistinctTokens } from "../core/value/placeholders/token-kinds.js";
import { forEachPart } from "../core/value/tree-paths.js";
import { is, isNode, sideOf, type Change, type Tree } from "../core/value/tree.js";
import { realNow } from "../platform/node.js";
import { placeOf, type AssertionRecord, type Sample } from "../protocol/record.js";
import { commandWith } from "../protocol/commands.js";
import type { Scope } from "./scope.js";
import { differenceFrom, withoutReporters, type Subject } from "./subject.js";

/**
 * How a value differs from the `got` side of a difference from an earlier round.
 *
 * @returns `undefined` if it passes, and `null` if that side cannot be rebuilt. It then holds something
 * that only the test's own code can make, such as a custom matcher.
 */
export function differenceFromEarlier(packed: string, subject: Subject): Tree | undefined | null {
  let want: unknown;
  try {
    want = readValue(layout(sideOf(unpackTree(packed), "got")));
  } catch {
    return null;
  }
  return differenceFrom(want, withoutReporters(subject), { wantIs: "inline" });
}

/** The record with its sample, if the run is one of `--stabilize`. */
export function withSample(
  assertion: AssertionRecord,
  difference: Tree | undefined,
  format: Sample["format"],
  subject: Subject,
  { context }: Scope,
): AssertionRecord {
  if (!context.stabilizes || difference === undefined) return assertion;
  const hasRules = format !== "raw" && subject.rules.length > 0;
  const first = context.firstSamples?.[assertion.taskId]?.[placeOf(assertion)];
  const fromFirst = first ? differenceFromEarlier(first, subject) : null;
  const likeFirst =
    first && fromFirst !== null
      ? packTree(sideOf(fromFirst ?? unpackTree(first), "got"))
      : undefined;
  const { root } = subject;
  return {
    ...assertion,
    sample: { difference: packTree(difference), likeFirst, hasRules, format, root },
  };
}

export const STABILIZE: string = commandWith("stabilize");

/** ISO 8601, an HTTP date, or the milliseconds since 1970. */
const FULL_TIME =
  /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)|\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT|(?<![\w.])\d{13}(?!\w)/g;

/** The first time in a text that lies within this run. A second is allowed on each side, for rounding. */
export function presentTimeIn(text: string, { context }: Scope): string | undefined {
  return text.match(FULL_TIME)?.find((one) => {
    const time = Number(one) || Date.parse(one);
    return time > (context.run?.startedAt ?? Infinity) - 1000 && time <= realNow() + 1000;
  });
}

/** A long run that mixes digits and letters. */
const RANDOM_ID = /(?<![\w-])(?=[\w-]{0,64}?\d[a-z]+\d)[\w-]{8,}/gi;

/** The texts that are shaped like a generated id, with uuids and temporary folders. */
function idsIn(tree: Tree | undefined): Set<string> {
  const ids = new Set<string>();
  forEachPart(tree ?? null, [], (part) => {
    if (typeof part !== "string") return;
    const text = mapPattern(part, () => " ");
    for (const id of text.match(RANDOM_ID) ?? []) ids.add(id);
    for (const { kind, start, end } of findDistinctTokens(text))
      if (kind !== "time") ids.add(text.slice(start, end));
  });
  return ids;
}

/** Whether each side has an id that the other lacks. */
export function swapsIds({ want, got }: Change): boolean {
  if (want === undefined) return false;
  const [olds, news] = [idsIn(want), idsIn(got)];
  return [...olds].some((id) => !news.has(id)) && [...news].some((id) => !olds.has(id));
}

export const valueAt = (path: Path): string =>
  `The value${path.length > 0 ? ` at ${formatPath(path)}` : ""}`;

/** For a failure: the line that names `--stabilize`, if an update would not help for long. */
export function varyingHint(difference: Tree | undefined, scope: Scope): string[] {
  if (difference === undefined || scope.context.stabilizes) return [];
  let sign: string | undefined;
  forEachPart(difference, [], (change, start) => {
    if (sign || !is(change, "change")) return;
    forEachPart(change.got ?? null, start, (part, path) => {
      if (!isNode(part) && presentTimeIn(String(part), scope))
        sign ??= `${valueAt(path)} holds the present time.`;
    });
    if (swapsIds(change)) sign ??= `${valueAt(start)} has one id in place of another.`;
  });
  return sign ? [`${sign} If it varies from run to run, run: ${STABILIZE}`] : [];
}
