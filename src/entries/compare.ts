export {
  approx,
  approxTime,
  byEquals,
  byFields,
  byView,
  equateEmpty,
  numbered,
  ordered,
  publicOnly,
  scrub,
  unordered,
} from "../core/compare/rules/built-in-rules.js";
export { byJson } from "../core/compare/rules/by-json.js";
export { diff, equal, type DiffSettings } from "../core/compare/equal.js";
export { ignoreAttributes, ignoreComments } from "../core/compare/rules/markup-rules.js";
export type { PathPattern } from "../core/compare/rules/path-pattern.js";
export {
  comparer,
  filterPath,
  filterValues,
  ignore,
  reporter,
  transformer,
} from "../core/compare/rules/primitives.js";
export type { Reporter, Result, Step } from "../core/compare/rules/reporter.js";
export type { Rule } from "../core/compare/rules/rule.js";
export { serializer } from "../core/compare/rules/serializer.js";
