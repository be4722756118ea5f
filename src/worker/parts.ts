// The parts of the package that a passing test does not load. The walk, one more, is in subject.ts.
import { onDemand, prepareParts } from "../platform/on-demand.js";

export { walkPart } from "./subject.js";
export const mismatchPart = onDemand("./mismatch.js", () => import("./mismatch.js"));
export const codegenPart = onDemand("./codegen.js", () => import("../core/codegen/print.js"));
export const diffPart = onDemand("./diff.js", () => import("../core/compare/diff.js"));
export const contentsPart = onDemand("./contents.js", () => import("./contents/contents.js"));

await prepareParts();
