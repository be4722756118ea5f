// Reads the paths that rules take, such as "users.*.id". path-tree.ts matches them.
import { quoted, type Quote } from "../../base/text.js";
import type { Path } from "../../value/path.js";
import { ANY_KEY, ANY_KEYS, PathTree, type Segments } from "./path-tree.js";

/**
 * Names places in a value: `"id"`, `"users.*.createdAt"` (`*` is any one key), `"**.id"` (`**` is
 * any number of keys), or an array of keys, which are taken literally.
 */
export type PathPattern = string | readonly unknown[];

/** It is given a value's path in `want` and in `got`; these differ in shifted lists. */
export interface PathTest {
  (want: Path, got: Path): boolean;
  /** What it was made from, unless that is a predicate. */
  readonly patterns?: readonly Segments[];
}

function problemWith(text: string): string | undefined {
  if (text === "") return "it is empty. For the whole value, pass []";
  if (/[[\]]/.test(text)) return 'it has brackets. Write an index after a dot, as in "users.0.id"';
  for (const segment of text.split(".")) {
    if (segment === "") return "it has an empty key. Put one dot between keys";
    if (segment.includes("*") && !/^\*\*?$/.test(segment)) {
      return "* and ** stand for whole keys, not for parts of one";
    }
  }
  return undefined;
}

function parse(pattern: PathPattern, caller: string): readonly unknown[] {
  if (Array.isArray(pattern)) return [...(pattern as unknown[])];
  if (typeof pattern !== "string") {
    throw new TypeError(
      `${caller}() takes paths such as "users.*.id" or ["users", 0], but got ${typeof pattern}.`,
    );
  }
  const problem = problemWith(pattern);
  if (problem) {
    throw new TypeError(
      `${caller}() cannot read the path ${quoted(pattern)}: ${problem}. For keys that hold such characters, pass an array of keys.`,
    );
  }
  return pattern.split(".").map((key) => (key === "*" ? ANY_KEY : key === "**" ? ANY_KEYS : key));
}

/**
 * The source text of a pattern that names a path: `"users.0.id"`, or an array where a key has a dot,
 * a bracket or a star.
 *
 * @param anyIndex Write `*` for each index, where the pattern is a string.
 */
export function patternSource(
  path: Path,
  { quote, anyIndex }: { quote?: Quote; anyIndex?: boolean },
): string {
  if (path.every((key) => typeof key !== "string" || /^[^.*[\]]+$/.test(key))) {
    const keys = path.map((key) => (anyIndex && typeof key !== "string" ? "*" : String(key)));
    return quoted(keys.join("."), quote);
  }
  return `[${path.map((key) => (typeof key === "number" ? key : quoted(String(key), quote))).join(", ")}]`;
}

function isNamed(tree: PathTree | undefined, path: Path): boolean {
  for (let i = 0; tree && i < path.length; i++) tree = tree.step(path[i]);
  return tree?.isNamed === true;
}

/**
 * A test for any of the patterns. An index in a pattern must hold on both sides.
 *
 * @param reach Whether it also holds for all that is inside a place that it names.
 */
export function pathTest(
  patterns: readonly PathPattern[],
  caller: string,
  reach: "exact" | "inside",
): PathTest {
  const parsed = patterns.map((pattern) => [
    ...parse(pattern, caller),
    ...(reach === "inside" ? [ANY_KEYS] : []),
  ]);
  // The fast path needs only `patterns`, so the trees are made when the walk first asks.
  let trees: (PathTree | undefined)[] | undefined;
  const test: PathTest = (want, got) =>
    (trees ??= parsed.map((segments) => PathTree.of([segments]))).some(
      (tree) => isNamed(tree, got) && (want === got || isNamed(tree, want)),
    );
  return Object.assign(test, { patterns: parsed });
}
