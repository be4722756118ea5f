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
} from "../compare/rules/conveniences.js";
export { diff, equal, type DiffSettings } from "../compare/equal.js";
export type { PathPattern } from "../compare/rules/path-pattern.js";
export {
  comparer,
  filterPath,
  filterValues,
  ignore,
  reporter,
  transformer,
} from "../compare/rules/primitives.js";
export type { Reporter, Result, Rule, Step } from "../compare/rules/rule.js";
