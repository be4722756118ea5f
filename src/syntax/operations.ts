// The functions that the main process may call on the editor's thread. Each takes text and gives
// data, and none writes. Loading this file loads the TypeScript compiler.
export { alignBlocks } from "./align-blocks.js";
export { editMatchers } from "./edit-matchers.js";
export { editSource } from "./edit-source.js";
export { readBySkipped } from "./skipped-readers.js";
export { fitTypes } from "./types/fit-types.js";
export { findDamage, snapshotEdits } from "./verify-edit.js";
