// The phrases that several kinds of advice share.
import { patternSource } from "../../core/compare/rules/path-pattern.js";
import { formatPath, type Path } from "../../core/value/path.js";
import { holdsPlaceholder } from "../../core/value/placeholders/some.js";

export const valueAt = (path: Path): string =>
  `The value${path.length > 0 ? ` at ${formatPath(path)}` : ""}`;

/** A rule for the part at this path, in every item of the lists and under every id that leads there. */
export function ruleAt(name: string, path: Path): string {
  const keys = path.map((key) => (holdsPlaceholder(key) ? 0 : key));
  return `${name}(${path.length > 0 ? patternSource(keys, { anyIndex: true }) : ""})`;
}

/**
 * The end of a sentence that offers `ignore` as a second remedy. The whole value cannot be ignored,
 * and the rule for an item of a list would ignore all the other items too.
 */
export const orIgnore = (path: Path): string =>
  path.length > 0 && typeof path.at(-1) !== "number" ? `, or add ${ruleAt("ignore", path)}` : "";
