// What the editor's thread can do. Loading this loads ts-morph.
export { alignBlocks } from "./align-blocks.js";
export { editSource } from "./edit-source.js";
export { findDamage, snapshotEdits } from "./verify-edit.js";
