// The public rules. The main entry and `vitest-autogold/compare` both export all of these.
export * from "./built-in-rules.js";
export { byJson } from "./by-json.js";
export { ignoreAttributes, ignoreComments } from "./markup-rules.js";
export type { PathPattern } from "./path-pattern.js";
export { comparer, filterPath, filterValues, ignore, reporter, transformer } from "./primitives.js";
export type { Reporter, Result, Step } from "./reporter.js";
export type { Rule } from "./rule.js";
export { serializer } from "./serializer.js";
