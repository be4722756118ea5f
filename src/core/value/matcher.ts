// Recognises asymmetric matchers such as `expect.any(Number)`, and shows them in reports.
import { isInverse, sampleOf } from "../../vitest-adapter/asymmetric-matcher.js";
import { anyTree, typeOfMatcher } from "./placeholders/any.js";
import { hasMethod, isObject } from "./shape.js";
import { Ignored } from "./stand-in.js";
import { quoted, shorten, visibleLine } from "../base/text.js";
import { code, IGNORED_TREE, type Tree } from "./tree.js";

/** One of Vitest's asymmetric matchers, or anything that acts as one. */
export interface Matcher {
  asymmetricMatch(value: unknown, customTesters?: readonly unknown[]): boolean;
  toString(): string;
}

export function isMatcher(value: unknown): value is Matcher {
  return hasMethod(value, "asymmetricMatch");
}

function sampleText(sample: unknown, depth = 0): string {
  if (typeof sample === "function") return sample.name;
  if (typeof sample === "string") return quoted(sample);
  if (!isObject(sample) || sample instanceof RegExp) return String(sample);
  if (isMatcher(sample)) return matcherText(sample);
  if (depth > 1) return "…";
  const parts = Object.entries(sample).map(
    ([key, item]) => (Array.isArray(sample) ? "" : `${key}: `) + sampleText(item, depth + 1),
  );
  return Array.isArray(sample) ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
}

/** The function that made a matcher, such as `objectContaining`. */
export function matcherName(matcher: Matcher): string {
  const label = hasMethod(matcher, "toString") ? matcher.toString() : "";
  const name = /^[\w.]+$/.test(label)
    ? label.replace(/^not\.|Not(?=[A-Z])/, "").replace(/^./, (first) => first.toLowerCase())
    : "matcher";
  return name === "numberCloseTo" ? "closeTo" : name;
}

function matcherText(matcher: Matcher): string {
  const sample = sampleOf(matcher) === undefined ? "" : sampleText(sampleOf(matcher));
  return `expect.${isInverse(matcher) ? "not." : ""}${matcherName(matcher)}(${sample})`;
}

/** How a matcher looks in a report. This text is not valid source, except for those that a golden may hold. */
export function matcherTree(matcher: Matcher): Tree {
  if (matcher instanceof Ignored) return IGNORED_TREE;
  const type = typeOfMatcher(matcher, matcherName(matcher));
  if (type) return anyTree(type);
  return code(shorten(visibleLine(matcherText(matcher)), 200));
}
