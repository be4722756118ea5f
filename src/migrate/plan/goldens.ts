// Gives each converted use its golden, under the name that `expectFile` will look for.
import { basename } from "node:path";
import { groupBy } from "../../core/base/collect.js";
import { visibleLine } from "../../core/base/text.js";
import { goldenText } from "../../core/format/golden-text.js";
import { foldCase, goldenFileName } from "../../protocol/golden-name.js";
import { REASONS } from "../reasons.js";
import type { Observed } from "../run/observed.js";
import type { Conversion } from "../source/convert.js";
import type { OldSite } from "../source/old-sites.js";
import { replaceMatchers } from "./properties.js";
import { steadyValue } from "./steady-value.js";
import type { Evidence, SeenUse } from "./suite.js";

/** A site that is to be converted. */
export interface Move {
  readonly site: OldSite;
  readonly uses: readonly SeenUse[];
  readonly conversion: Conversion;
}

export interface Golden {
  readonly content: string;
  /** The test files that use it. */
  readonly owners: readonly string[];
}

/** A hint belongs to one test, but a name is shared by all the tests of a file. */
export function hintCheck(all: readonly SeenUse[], evidence: Evidence): (use: SeenUse) => boolean {
  const byName = groupBy(all, ({ golden }) => golden?.namedStem && foldCase(golden.namedStem));
  return ({ golden, key }) =>
    golden?.namedStem !== undefined &&
    !evidence.exists(goldenFileName(golden.namedStem, 1, golden.ext)) &&
    byName.get(foldCase(golden.namedStem))?.every((other) => other.key === key) === true;
}

function pathsOf(moves: readonly Move[], order: readonly SeenUse[]): Map<SeenUse, [Move, string]> {
  const owners = new Map(moves.flatMap((move) => move.uses.map((use) => [use, move] as const)));
  const counts = new Map<Observed, Map<string | undefined, number>>();
  const paths = new Map<SeenUse, [Move, string]>();
  for (const use of order) {
    const [move, { golden, ownFile, run, attempt }] = [owners.get(use), use];
    if (!move || !golden || move.conversion.want || move.conversion.isRaw) continue;
    const own = counts.get(run) ?? new Map<string | undefined, number>();
    const { isNamed } = move.conversion;
    if (!ownFile && !isNamed) counts.set(run, own.set(attempt, (own.get(attempt) ?? 0) + 1));
    const [stem, count] = isNamed
      ? [golden.namedStem ?? "", 1]
      : [golden.stem, golden.before + (own.get(attempt) ?? 0)];
    paths.set(use, [move, ownFile ?? goldenFileName(stem, count, golden.ext)]);
  }
  return paths;
}

/**
 * @param order All uses, as they were made.
 * @returns The content of each golden, and the sites that cannot have theirs.
 */
export function planGoldenFiles(
  moves: readonly Move[],
  order: readonly SeenUse[],
  evidence: Evidence,
): { goldens: Map<string, Golden>; refused: Map<OldSite, string> } {
  const goldens = new Map<string, Golden>();
  const refused = new Map<OldSite, string>();
  for (const [file, group] of groupBy(pathsOf(moves, order), ([, [, path]]) => path)) {
    const uses = group.map(([use]) => use);
    const [{ key, snapFile, value, ownFile, root }] = uses;
    // Values may be merged only where Vitest has found them to print alike.
    const isOneSnapshot = uses.every(
      (use) => ownFile || use.value === value || (use.key === key && use.snapFile === snapFile),
    );
    const isTaken = !ownFile && evidence.exists(file);
    const steady = isTaken
      ? REASONS.taken(visibleLine(basename(file)))
      : isOneSnapshot
        ? steadyValue(uses)
        : REASONS.volatile;
    if (typeof steady !== "string")
      goldens.set(file, {
        content: goldenText(replaceMatchers(steady.tree), root),
        owners: uses.map(({ run }) => run.file),
      });
    else for (const [, [{ site }]] of group) refused.set(site, steady);
  }
  return { goldens, refused };
}
