// Makes the value to store out of several observations of one snapshot. We see more than Vitest did, and
// some of that varies, or is more than anyone would read. What varies gets the placeholders that
// `--stabilize` would write. Where none fits, only a part that Vitest did not show may be left out.
import { mergeSamples, UNMERGED } from "../../core/compare/samples/merge-samples.js";
import { takesStandIns } from "../../core/value/placeholders/slots.js";
import { isErrorCall } from "../../core/value/tree-paths.js";
import { machineFolderIn } from "../../protocol/machine-folders.js";
import { toJson } from "../../platform/json.js";
import {
  childrenOf,
  contains,
  IGNORED_TREE,
  is,
  isCallOf,
  isEntry,
  isNode,
  mapChildren,
  type Call,
  type Tree,
} from "../../core/value/tree.js";
import { REASONS } from "../reasons.js";
import { MATCHER_MARK, type SnapshotCall } from "../run/snapshot-call.js";

/** A hidden part with more nodes than this would bury what the snapshot was about. */
const MAX_HIDDEN_NODES = 100;

/** Vitest prints these in full or not at all, but for a carriage return. So if one varies while its snapshot passes, it is not shown. */
const isScalar = (tree: Tree): boolean =>
  (!isNode(tree) && !String(tree).includes("\r")) ||
  is(tree, "code") ||
  is(tree, "name") ||
  isCallOf(tree, "new Date");

/** Vitest shows nothing of promises and weak collections either, but may of other opaque objects. */
function hidesData(tree: Tree): boolean {
  if (!isCallOf(tree, "expect.opaque")) return false;
  const [type, ...readable] = tree.args;
  return readable.length === 0 && !(typeof type === "string" && /^(?:Promise$|Weak)/.test(type));
}

function sizeOf(tree: Tree): number {
  return childrenOf(tree).reduce<number>((sum, child) => sum + sizeOf(child), 1);
}

/** What Vitest's snapshot showed of a part of the value. */
interface Visibility {
  readonly root: string | undefined;
  /** Vitest showed none of it. */
  readonly isHidden: boolean;
  /** The call that it is an argument of. Vitest shows an error's name and message, and an instance's public fields. */
  readonly owner?: "error" | "instance";
  /** Property matchers were given, and Vitest has then shown a plain copy of each error that they reach. */
  readonly showsErrorFields: boolean;
}

function ownerOf(tree: Tree, { showsErrorFields }: Visibility): Visibility["owner"] {
  if (isCallOf(tree, "expect.instance")) return "instance";
  return !showsErrorFields && isErrorCall(tree) ? "error" : undefined;
}

/** Its message is the reason why the value cannot be stored. */
class Unstorable extends Error {}

/** A property or an item, in whose place `expect.ignored()` can stand. */
function prunePart(part: Tree, visibility: Visibility): Tree {
  if (!visibility.isHidden) return prune(part, visibility);
  if (typeof part === "string" && machineFolderIn(part, visibility.root)) return IGNORED_TREE;
  try {
    const tree = prune(part, visibility);
    return sizeOf(tree) > MAX_HIDDEN_NODES ? IGNORED_TREE : tree;
  } catch (error) {
    if (error instanceof Unstorable) return IGNORED_TREE;
    throw error;
  }
}

/** The merged value with `expect.ignored()` for each hidden part that is huge, is this machine's, or could not be merged. */
function prune(tree: Tree, visibility: Visibility): Tree {
  const { isHidden, owner } = visibility;
  if (!isHidden && hidesData(tree)) throw new Unstorable(REASONS.opaque);
  if (!isNode(tree)) return tree;
  if (tree === UNMERGED || (tree.type === "call" && !takesStandIns(tree))) {
    if (contains(tree, (node) => node === UNMERGED)) throw new Unstorable(REASONS.volatile);
    return tree;
  }
  const within = (hides: boolean): Visibility => ({
    ...visibility,
    owner: undefined,
    isHidden: isHidden || hides,
  });
  return mapChildren(tree, (child, index) => {
    if (tree.type === "fields") {
      const key = tree.keys[index];
      const isPrivate = owner === "instance" && typeof key === "string" && key.startsWith("#");
      const isExtra = owner === "error" && key !== "name" && key !== "message";
      return prunePart(child, within(isPrivate || isExtra));
    }
    const isItem = tree.type === "list" && (tree.role === "entry" ? index === 1 : !isEntry(child));
    if (isItem) return prunePart(child, within(owner === "error"));
    return prune(child, { ...visibility, owner: ownerOf(tree, visibility) });
  });
}

/** The value to store for uses of which Vitest printed the same text, or the reason why there is none. */
export function mergeObservations(calls: readonly SnapshotCall[]): { tree: Tree } | string {
  const trees = [...new Set(calls.map(({ value }) => value))].map(
    (value) => JSON.parse(value ?? "") as Tree,
  );
  const [{ root, matchers }] = calls;
  const { tree, replaced } = mergeSamples(trees, (parts) =>
    parts.every(isScalar) ? IGNORED_TREE : undefined,
  );
  // Vitest showed something of the value as a whole, so a placeholder for all of it would check less.
  const isWholeReplaced = replaced.some(({ path }) => path.length === 0) && trees.every(isScalar);
  if (isWholeReplaced || tree === IGNORED_TREE) return REASONS.volatile;
  try {
    return {
      tree: prune(tree, { root, isHidden: false, showsErrorFields: matchers !== undefined }),
    };
  } catch (error) {
    if (error instanceof Unstorable) return error.message;
    throw error;
  }
}

/** Whether a value may hold something that Vitest did not show. If not, its passing snapshot proves it steady. */
export function mayVary({ value = "null", isShownInPart }: SnapshotCall): boolean {
  if (isShownInPart) return true;
  const isShownWhole = ({ callee, args }: Call): boolean =>
    callee === MATCHER_MARK ||
    (callee === "expect.markup" && !/\s\.\w+=/.test(toJson(args).replaceAll("\\n", " "))) ||
    /^new (?:Map|Set|Date)$/.test(callee) ||
    (/^new \w*Error$/.test(callee) && !args.some(isNode));
  return contains(JSON.parse(value) as Tree, (node) => node.type === "call" && !isShownWhole(node));
}
