export {
  approx,
  approxTime,
  byEquals,
  equateEmpty,
  ordered,
  publicOnly,
  scrub,
  unordered,
} from "./compare/conveniences.js";
export { diff, equal, type DiffSettings } from "./compare/equal.js";
export type { PathPattern } from "./compare/path-pattern.js";
export {
  comparer,
  filterPath,
  filterValues,
  ignore,
  reporter,
  transformer,
} from "./compare/primitives.js";
export type { Reporter, Result, Rule, Step } from "./compare/rule.js";
