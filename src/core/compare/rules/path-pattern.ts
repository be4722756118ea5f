import { ENTRY_KEY, type Path } from "../../value/path.js";
import { samePrimitive } from "../../value/primitive.js";
import { quoted } from "../../base/text.js";

/**
 * Names places in a value: `"id"`, `"users.*.createdAt"` (`*` is any one key), `"**.id"` (`**` is
 * any number of keys), or an array of keys, which are taken literally.
 */
export type PathPattern = string | readonly unknown[];

/** A pattern's keys and wildcards. */
export type Segments = readonly unknown[];

/** It is given a value's path in `want` and in `got`; these differ in shifted lists. */
export interface PathTest {
  (want: Path, got: Path): boolean;
  /** What it was made from, unless that is a predicate. */
  readonly patterns?: readonly Segments[];
}

export const ANY_KEY: unique symbol = Symbol("*");
export const ANY_KEYS: unique symbol = Symbol("**");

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

function matchesKey(segment: unknown, key: unknown): boolean {
  if (segment === ANY_KEY) return key !== ENTRY_KEY;
  if (typeof key === "number" || typeof segment === "number") {
    const isText = (part: unknown): boolean => typeof part === "number" || typeof part === "string";
    return isText(key) && isText(segment) && String(key) === String(segment);
  }
  return samePrimitive(segment, key);
}

/** Glob matching with one point to go back to, which keeps it from blowing up on deep paths. */
function matches(segments: readonly unknown[], path: Path): boolean {
  let [s, p, resumeS, resumeP] = [0, 0, -1, 0];
  while (p < path.length) {
    if (segments[s] === ANY_KEYS) {
      resumeS = ++s;
      resumeP = p;
    } else if (s < segments.length && matchesKey(segments[s], path[p])) {
      s++;
      p++;
    } else if (resumeS >= 0) {
      s = resumeS;
      p = ++resumeP;
    } else {
      return false;
    }
  }
  while (segments[s] === ANY_KEYS) s++;
  return s === segments.length;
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
  const test: PathTest = (want, got) =>
    parsed.some((segments) => matches(segments, got) && (want === got || matches(segments, want)));
  return Object.assign(test, { patterns: parsed });
}
