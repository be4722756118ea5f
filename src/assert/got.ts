// What both kinds of assertion do with the value that they are given.
import { isEqual } from "../compare/equal.js";
import { diffTree } from "../compare/report/tree-diff.js";
import { RuleSet } from "../compare/rules/rule-set.js";
import type { Rule } from "../compare/rules/rule.js";
import { layout } from "../print/layout.js";
import { readValue } from "../print/read.js";
import { capture } from "../value/capture.js";
import { PrintError } from "../value/path.js";
import { hasMethod } from "../value/shape.js";
import { sameTree, sideOf, type Tree } from "../value/tree.js";
import type { Finding } from "./failure.js";

export function refusePromise(got: unknown, example: string): void {
  if (hasMethod(got, "then")) {
    throw new TypeError(`The value to check is a promise. Await it first: ${example}.`);
  }
}

/** The value as an update would store it. */
export function captureGot(got: unknown, rules: readonly Rule[]): Tree {
  return capture(got, rules.length > 0 ? new RuleSet(rules).lens() : undefined);
}

/**
 * Looks at a value until it holds still: a getter that caches adds to its owner when it is first
 * read. If it never does, the first look counts. A reporter sees only that one.
 */
export function lookUntilStill<T extends Tree | undefined>(
  rules: readonly Rule[],
  look: (rules: readonly Rule[]) => T,
): T {
  const first = look(rules);
  if (first === undefined) return first;
  const quiet = rules.filter(({ effect }) => effect.type !== "reporter");
  const second = look(quiet);
  if (second === undefined || sameTree(first, second)) return second;
  return sameTree(second, look(quiet)) ? second : first;
}

/** The difference between nothing at all and a value. */
export function insertion(tree: Tree): Tree {
  return { type: "change", path: "", got: tree };
}

/** Refuses to record a value that, under these rules, would fail against its own record. */
export function ensureSettles(got: unknown, rules: readonly Rule[]): void {
  const deciding = rules.filter(({ effect }) => effect.type !== "reporter");
  if (!deciding.some(({ effect }) => /^(?:comparer|transformer|scrub)$/.test(effect.type))) return;
  if (
    isEqual(readValue(layout(captureGot(got, deciding))), got, {
      rules: deciding,
      wantIs: "inline",
    })
  )
    return;
  throw new PrintError(
    [],
    "would not match its own snapshot under these rules, so it is not recorded. Look for a transformer whose result varies, a comparer that rejects equal values, or a rule that makes two members of a Set or two keys of a Map the same; for the last, turn the collection into an array with transformer(Set, (set) => [...set]).",
  );
}

export function treeFinding(
  difference: Tree,
  print: (tree: Tree) => string,
  heading?: string,
): Finding {
  return {
    heading,
    lines: () => diffTree(difference),
    sides: () => [
      heading ? "" : print(sideOf(difference, "want")),
      print(sideOf(difference, "got")),
    ],
  };
}
