// Refuses to write a value inline if Vite could no longer load the test file that holds it.
import { PrintError } from "../value/path.js";
import { childrenOf, isNode, type Tree } from "../value/tree.js";

/** Vite's lexer gives up at 1,024 open brackets. The rest are left for the code around a value. */
const MAX_BRACKETS = 1008;

function isTooDeep(tree: Tree | undefined, open: number): boolean {
  if (!isNode(tree)) return false;
  if (tree.type === "change") return isTooDeep(tree.got, open);
  // The body of a cycle may need parentheses of its own.
  const inside = open + (tree.type === "cyclic" ? 2 : 1);
  if (inside > MAX_BRACKETS) return true;
  for (const child of childrenOf(tree)) if (isTooDeep(child, inside)) return true;
  return false;
}

/** Refuses a value, or the `got` side of a difference, that would make its test file unloadable. */
export function ensureFitsInline(tree: Tree): void {
  if (!isTooDeep(tree, 0)) return;
  throw new PrintError(
    [],
    "needs more than 1,000 nested brackets, which Vite cannot load in a test file. Store it with expectFile(), or check a smaller part of it.",
  );
}
