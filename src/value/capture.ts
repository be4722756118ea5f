import { shownName, viewTree, type Face } from "./face.js";
import { isMatcher, matcherTree } from "./matcher.js";
import { ENTRY_KEY } from "./path.js";
import { primitiveTree } from "./primitive.js";
import { chosenFace, type Reading } from "./reading.js";
import { HOLE, isObject, NONE, type Shape } from "./shape.js";
import { fieldsTree, NO_FIELDS, spell } from "./spell.js";
import { Ignored, unwrapLoop, View } from "./stand-in.js";
import { Trail, type Lens } from "./trail.js";
import { IGNORED_TREE, list, type Tree } from "./tree.js";

/** Captures the item at `index`, with its key if it has one. */
export function captureItem(shape: Shape, index: number, trail: Trail): Tree {
  const { itemKeys } = shape;
  trail.path.push(itemKeys ? itemKeys[index] : index);
  const item = captureAt(trail.read(shape.items, index), trail, shape.kind.coerces);
  trail.path.pop();
  return itemKeys ? list([captureItemKey(shape, index, trail), item], "entry") : item;
}

export function captureItemKey(shape: Shape, index: number, trail: Trail): Tree {
  trail.path.push(ENTRY_KEY);
  const key = captureAt(shape.itemKeys?.[index], trail, shape.kind.coerces);
  trail.path.pop();
  return key;
}

/** Captures the property at `index`. One that is ignored is not read. */
export function captureField(shape: Shape, index: number, trail: Trail): Tree {
  const key = shape.keys[index];
  trail.path.push(key);
  const tree = trail.lens?.ignores?.(trail)
    ? IGNORED_TREE
    : captureAt(trail.read(shape.holder, key), trail);
  trail.path.pop();
  return tree;
}

/**
 * Captures the value that `trail.path` leads to.
 *
 * @param isCoerced It goes into a constructor that would mangle a stand-in.
 */
export function captureAt(value: unknown, trail: Trail, isCoerced = false): Tree {
  trail.count(value);
  const { lens } = trail;
  if (typeof value === "object") value = unwrapLoop(value);
  if (lens && value !== HOLE) {
    if (!isCoerced && lens.ignores?.(trail)) return IGNORED_TREE;
    if (lens.prepare) value = lens.prepare(value, trail, isCoerced);
    const custom = isCoerced ? undefined : lens.spell?.(value, trail);
    if (custom !== undefined) return custom;
  }
  if (!isObject(value)) return primitiveTree(value);
  if (value instanceof Ignored) return IGNORED_TREE;
  if (trail.showsMatchers && isMatcher(value)) return matcherTree(value);

  const depth = trail.ancestors.lastIndexOf(value);
  if (depth >= 0) {
    trail.referred[depth] = true;
    return { type: "ref", depth };
  }
  if (trail instanceof WaryTrail) trail.sample(value);
  const face = chosenFace(value, trail);
  if (face) return captureView(value, face, trail);
  const isOrdered = lens?.keepsKeyOrder?.(value, trail);
  const shape = trail.enter(value);
  trail.characters += shape.atom.length;
  const items =
    shape.items.length === 0 ? NONE : captureAll(shape, shape.items.length, captureItem, trail);
  const values =
    shape.keys.length === 0 ? NONE : captureAll(shape, shape.keys.length, captureField, trail);
  const body = spell(
    shape,
    items,
    values === NONE ? NO_FIELDS : fieldsTree(shape.keys, values, isOrdered),
  );
  return trail.leave() ? { type: "cyclic", depth: trail.ancestors.length, body } : body;
}

/** A face lies at the same path as its owner, and may lead back to it. */
export function captureView(owner: object, face: Face, trail: Trail): Tree {
  trail.push(owner);
  const body = viewTree(
    owner instanceof View ? face.name : shownName(face),
    captureAt(face.value, trail),
  );
  return trail.leave() ? { type: "cyclic", depth: trail.ancestors.length, body } : body;
}

function captureAll(
  shape: Shape,
  count: number,
  capturePart: typeof captureItem,
  trail: Trail,
): readonly Tree[] {
  const parts = new Array<Tree>(count);
  for (let i = 0; i < count; i++) {
    const part = capturePart(shape, i, trail);
    parts[i] = trail instanceof Rehearsal ? null : part;
  }
  return parts;
}

/** A descent that keeps nothing: it only learns whether the value is within the limits. */
class Rehearsal extends Trail {}

/**
 * A graph that explodes when unfolded would fill the heap before it reached the limit on nodes.
 * This descent samples the objects that it meets, and once they keep recurring, it rehearses.
 */
export class WaryTrail extends Trail {
  private readonly root: unknown;
  private readonly sampled = new Set<object>();
  private captured = 0;
  private repeats = 0;

  constructor(root: unknown, lens?: Lens, reading?: Reading, showsMatchers = false) {
    super(lens, reading, showsMatchers);
    this.root = root;
  }

  sample(value: object): void {
    if (++this.captured % 251 !== 0) return;
    if (!this.sampled.has(value)) this.sampled.add(value);
    else if (++this.repeats === 200) {
      captureAt(this.root, new Rehearsal(this.lens, this.reading, this.showsMatchers));
    }
  }
}

/**
 * Captures a value as it is now.
 *
 * @throws PrintError if part of it cannot be read, or it is past the limits.
 */
export function capture(value: unknown, lens?: Lens, reading?: Reading): Tree {
  return captureAt(value, new WaryTrail(value, lens, reading));
}
