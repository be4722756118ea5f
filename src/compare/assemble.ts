// Builds the difference between two values of one kind from the differences of their parts.
import { formatPath, type Path } from "../value/path.js";
import type { Shape } from "../value/shape.js";
import { spell } from "../value/spell.js";
import {
  contains,
  is,
  list,
  pickChildren,
  sideOf,
  type Change,
  type Fields,
  type Side,
  type Tree,
} from "../value/tree.js";

export function change(path: Path, want: Tree | undefined, got: Tree | undefined): Change {
  return { type: "change", path: formatPath(path), want, got };
}

/** The parts in their common frame; or, if the two sides need different frames, one change. */
export function assemble(
  shapes: Record<Side, Shape>,
  items: readonly Tree[],
  fields: Fields,
  path: Path,
): Tree {
  const spelled = (side: Side): Tree =>
    spell(shapes[side], pickChildren(list(items), side).items, pickChildren(fields, side));
  const whole = spell(shapes.got, items, fields);
  if (!is(whole, "call")) return whole;
  const [want, got] = [spelled("want"), spelled("got")];
  const frame = frameOf(whole);
  if (frameOf(want, whole) === frame && frameOf(got, whole) === frame) return whole;
  return change(path, sideOf(want, "want"), sideOf(got, "got"));
}

/**
 * The calls around a value's parts: `new Map()` and `new Map([…])` have different frames. An
 * argument that `model` has as one change is a part, whatever it is on either side.
 */
function frameOf(tree: Tree, model: Tree = tree): string {
  if (is(model, "change") || !is(tree, "call")) return "";
  const models = is(model, "call") ? model.args : [];
  return `${tree.callee}(${tree.args.map((arg, i) => `${frameOf(arg, models[i])};`).join("")})`;
}

/** Wraps a difference in `expect.cyclic` on each side that refers back to it. */
export function closeCycle(difference: Tree, depth: number, path: Path): Tree {
  const close = (side: Side): { tree: Tree; isCyclic: boolean } => {
    const body = sideOf(difference, side);
    const isCyclic = contains(body, (node) => node.type === "ref" && node.depth === depth);
    return { tree: isCyclic ? { type: "cyclic", depth, body } : body, isCyclic };
  };
  const [want, got] = [close("want"), close("got")];
  if (!want.isCyclic && !got.isCyclic) return difference;
  return want.isCyclic && got.isCyclic
    ? { type: "cyclic", depth, body: difference }
    : change(path, want.tree, got.tree);
}
