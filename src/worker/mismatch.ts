// All that a worker needs only once a value has mismatched: to report it, and to record it for an
// update. This is loaded on demand, through parts.ts.
export { paint } from "../core/compare/report/line.js";
export { clip } from "../core/compare/report/line-diff.js";
export { diffBytes, diffText } from "../core/compare/report/raw-diff.js";
export { diffTree } from "../core/compare/report/tree-diff.js";
export { ensureFitsInline } from "../core/format/inline-depth.js";
export { sidesOfConflict } from "../core/format/conflict.js";
export { withPlaceholdersOfBoth } from "./merged-golden.js";
export { bytesChange, changedParts, wholeChange } from "../protocol/changed-parts.js";
export { localTimesOf } from "../protocol/local-times.js";
export { asJson } from "./json-golden.js";
export { attachPictures } from "./pictures.js";
export { isUncatchable } from "./uncatchable.js";
export { differenceFromEarlier, withSample } from "./varying.js";
export { hintsAbout, warningsAbout } from "./warnings.js";
