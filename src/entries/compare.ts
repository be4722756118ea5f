export { diff } from "../core/compare/diff.js";
export { equal, type DiffSettings } from "../core/compare/equal.js";
export * from "../core/compare/rules/index.js";
