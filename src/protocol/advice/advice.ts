// Gives advice about a value that is new or has changed. One scan asks the checks of checks.ts about each
// part, and only what is left at the end is put into words.
import type { Path } from "../../core/value/path.js";
import { forEachPart } from "../../core/value/tree-paths.js";
import { is, type Tree } from "../../core/value/tree.js";
import { CHECKS, partOf, type Check, type Facts, type Occasion } from "./checks.js";
import { valueAt } from "./wording.js";

/** What one check has found, at the first place where it found that. */
interface Advice {
  readonly check: Check;
  readonly detail: string;
  readonly path: Path;
}

const MAX_FOR_ONE_CHECK = 3;

function scan(difference: Tree, checks: readonly Check[], facts: Facts): Advice[] {
  const found: Advice[] = [];
  function note(check: Check, detail: string | undefined, path: Path): void {
    if (detail === undefined) return;
    const earlier = found.filter((advice) => advice.check === check);
    if (earlier.length < MAX_FOR_ONE_CHECK && earlier.every((advice) => advice.detail !== detail))
      found.push({ check, detail, path });
  }
  for (const check of checks) note(check, check.inWhole?.(difference), []);
  forEachPart(difference, [], (change, start) => {
    if (!is(change, "change")) return;
    for (const check of checks) note(check, check.inChange?.(change), start);
    // A call is visited just before its first argument.
    let previous: Tree | undefined;
    forEachPart(change.got ?? null, start, (tree, path) => {
      const part = partOf(tree, path, previous);
      previous = tree;
      for (const check of checks) note(check, check.inPart?.(part, facts), path);
    });
  });
  return checks.flatMap((check) => found.filter((advice) => advice.check === check));
}

/** The sentences to show about a difference. */
export function adviceAbout(difference: Tree, occasion: Occasion, facts: Facts): string[] {
  const checks = CHECKS.filter(({ occasions }) => occasions.includes(occasion));
  const found = scan(difference, checks, facts);
  const varies = found.some(({ check }) => check.signOfVarying === "strong");
  return found
    .filter(({ check }) => !varies || check.signOfVarying !== "weak")
    .map(({ check, detail, path }) => `${valueAt(path)} ${check.say(detail, path, occasion)}`);
}
