// Makes one value to store out of several sightings. We see more than Vitest did, and some of that
// varies, or is more than anyone would read. Only what Vitest did not show is left out.
import { machineFolderIn } from "../../worker/warnings.js";
import { toJson } from "../../platform/json.js";
import {
  childrenOf,
  contains,
  IGNORED_TREE,
  is,
  isNode,
  mapChildren,
  sameTree,
  type Call,
  type Tree,
} from "../../core/value/tree.js";
import { REASONS } from "../reasons.js";
import { MATCHER_MARK, type SnapshotCall } from "../run/snapshot-call.js";

/** A hidden part with more nodes than this would bury what the snapshot was about. */
const MAX_HIDDEN_NODES = 100;

/** The calls in whose objects and lists a stand-in may be. */
const TAKES_STAND_INS =
  /^(?:expect\.(?!markup|formData)|Object\.assign$|new (?:Map|Set|\w*Error)$)/;

/** Vitest prints these in full or not at all, but for a carriage return. So if one varies while its snapshot passes, it is not shown. */
const isScalar = (tree: Tree): boolean =>
  (!isNode(tree) && !String(tree).includes("\r")) ||
  is(tree, "code") ||
  is(tree, "name") ||
  (is(tree, "call") && tree.callee === "new Date");

/** Vitest shows nothing of promises and weak collections either, but may of other opaque objects. */
function hidesData(tree: Tree): boolean {
  if (!is(tree, "call") || tree.callee !== "expect.opaque") return false;
  const [type, ...readable] = tree.args;
  return readable.length === 0 && !(typeof type === "string" && /^(?:Promise$|Weak)/.test(type));
}

/** A node without its children. */
const frameOf = (tree: Tree): Tree => (isNode(tree) ? mapChildren(tree, () => null) : tree);

function sizeOf(tree: Tree): number {
  return childrenOf(tree).reduce<number>((sum, child) => sum + sizeOf(child), 1);
}

interface Spot {
  readonly root: string | undefined;
  /** Vitest showed none of it. */
  readonly isHidden: boolean;
  /** The call that it is an argument of. Vitest shows an error's name and message, and an instance's public fields. */
  readonly owner?: "error" | "instance";
  /** Property matchers were given, and Vitest has then shown a plain copy of each error that they reach. */
  readonly showsErrorFields: boolean;
}

function ownerOf(tree: Tree, { showsErrorFields }: Spot): Spot["owner"] {
  const callee = is(tree, "call") ? tree.callee : "";
  if (callee === "expect.instance") return "instance";
  return !showsErrorFields && /^(?:expect\.error|new \w*Error)$/.test(callee) ? "error" : undefined;
}

class Unsteady extends Error {}

/** A property or an item, in whose place `expect.ignored()` can stand. */
function steadyPart(parts: readonly Tree[], spot: Spot): Tree {
  const [first] = parts;
  if (spot.isHidden && typeof first === "string" && machineFolderIn(first, spot.root))
    return IGNORED_TREE;
  try {
    const tree = steady(parts, spot);
    return spot.isHidden && sizeOf(tree) > MAX_HIDDEN_NODES ? IGNORED_TREE : tree;
  } catch (error) {
    if (error instanceof Unsteady && (spot.isHidden || parts.every(isScalar))) return IGNORED_TREE;
    throw error;
  }
}

/** An object with its keys in the order of another's. Vitest sorts them, so that order may vary. */
function inOrderOf(model: Tree, tree: Tree): Tree {
  if (!is(model, "fields") || !is(tree, "fields") || model === tree) return tree;
  const ranks = new Map(model.keys.map((key, i) => [toJson(key), i]));
  const rank = (at: number): number => ranks.get(toJson(tree.keys[at])) ?? ranks.size;
  const order = tree.keys.map((_, i) => i).sort((a, b) => rank(a) - rank(b));
  return {
    ...tree,
    keys: order.map((i) => tree.keys[i]),
    values: order.map((i) => tree.values[i]),
  };
}

function steady(sightings: readonly Tree[], spot: Spot): Tree {
  const [first] = sightings;
  const trees = sightings.map((tree) => inOrderOf(first, tree));
  if (!spot.isHidden && hidesData(first)) throw new Unsteady(REASONS.opaque);
  const isWhole = !isNode(first) || (is(first, "call") && !TAKES_STAND_INS.test(first.callee));
  const frame = isWhole ? (tree: Tree): Tree => tree : frameOf;
  if (trees.some((tree) => tree !== first && !sameTree(frame(tree), frame(first))))
    throw new Unsteady(REASONS.volatile);
  if (isWhole) return first;
  let index = 0;
  return mapChildren(first, () => {
    const at = index++;
    const parts = trees.map((tree) => childrenOf(tree)[at]);
    const { isHidden, owner } = spot;
    const within = (hides: boolean): Spot => ({
      ...spot,
      owner: undefined,
      isHidden: isHidden || hides,
    });
    if (is(first, "fields")) {
      const key = first.keys[at];
      const isPrivate = owner === "instance" && typeof key === "string" && key.startsWith("#");
      return steadyPart(
        parts,
        within(isPrivate || (owner === "error" && key !== "name" && key !== "message")),
      );
    }
    const isItem =
      is(first, "list") &&
      (first.role === "entry" ? at === 1 : !is(parts[0], "list") || parts[0].role !== "entry");
    if (isItem) return steadyPart(parts, within(owner === "error"));
    return steady(parts, { ...spot, owner: ownerOf(first, spot) });
  });
}

/** The value to store for uses of which Vitest printed the same text, or the reason why there is none. */
export function mergeObservations(calls: readonly SnapshotCall[]): { tree: Tree } | string {
  const trees = [...new Set(calls.map(({ value }) => value))].map(
    (value) => JSON.parse(value ?? "") as Tree,
  );
  try {
    return {
      tree: steady(trees, {
        root: calls[0].root,
        isHidden: false,
        showsErrorFields: calls[0].matchers !== undefined,
      }),
    };
  } catch (error) {
    if (error instanceof Unsteady) return error.message;
    throw error;
  }
}

/** Whether a value may hold something that Vitest did not show. If not, its passing snapshot proves it steady. */
export function mayVary({ value = "null" }: SnapshotCall): boolean {
  const isShownWhole = ({ callee, args }: Call): boolean =>
    callee === MATCHER_MARK ||
    (callee === "expect.markup" && !/\s\.\w+=/.test(toJson(args).replaceAll("\\n", " "))) ||
    /^new (?:Map|Set|Date)$/.test(callee) ||
    (/^new \w*Error$/.test(callee) && !args.some(isNode));
  return contains(JSON.parse(value) as Tree, (node) => node.type === "call" && !isShownWhole(node));
}
