// The result of one step of the walk. It is a file of its own so that all steps can import it without a cycle.
import type { Tree } from "../value/tree.js";

/** What comparing two values comes to. */
export type WalkOutcome =
  | { readonly type: "equal" }
  /** They differ, and only the verdict was asked for. */
  | { readonly type: "unequal" }
  /** They differ: `tree` is `want`, with a change in each place where `got` does. */
  | { readonly type: "difference"; readonly tree: Tree };

export const EQUAL: WalkOutcome = { type: "equal" };
export const UNEQUAL: WalkOutcome = { type: "unequal" };

export const differsBy = (tree: Tree): WalkOutcome => ({ type: "difference", tree });

export const treeOf = (outcome: WalkOutcome): Tree | undefined =>
  outcome.type === "difference" ? outcome.tree : undefined;
