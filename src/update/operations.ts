// What the editor's thread can do. Loading this loads ts-morph.
export { alignBlocks } from "./source/align-blocks.js";
export { editSource } from "./source/edit-source.js";
export { findDamage, snapshotEdits } from "./source/revisions.js";
