// Captures a live value as a tree: plain data that later changes to the value cannot reach.
import { dependencyView, shownName, viewOf, viewTree } from "./view.js";
import { cellTypeOf } from "./libraries.js";
import { isMatcher, matcherTree } from "./matcher.js";
import { ENTRY_KEY, PrintError } from "./path.js";
import { anyOrderTree, isAnyOrder } from "./placeholders/any.js";
import { holdsPlaceholder } from "./placeholders/some.js";
import { primitiveTree } from "./primitive.js";
import type { CaptureMode, ValueView } from "./capture-mode.js";
import { HOLE, isObject, NONE, type Shape } from "./shape.js";
import { fieldsTree, NO_FIELDS, spell } from "./spell.js";
import { Ignored, unwrapLoop, View } from "./stand-in.js";
import { Traversal, type CaptureHooks } from "./traversal.js";
import { IGNORED_TREE, list, type Tree } from "./tree.js";

const PLACEHOLDER_IN_GOT =
  "holds an expect.some(), which belongs in the expected value. That one goes first: expect(want).equal(got).";

/** Captures the item at `index`, with its key if it has one. */
export function captureItem(shape: Shape, index: number, traversal: Traversal): Tree {
  const { itemKeys } = shape;
  traversal.path.push(itemKeys ? itemKeys[index] : index);
  const item = captureAt(traversal.read(shape.items, index), traversal, shape.kind.coerces);
  traversal.path.pop();
  return itemKeys ? list([captureItemKey(shape, index, traversal), item], "entry") : item;
}

export function captureItemKey(shape: Shape, index: number, traversal: Traversal): Tree {
  traversal.path.push(ENTRY_KEY);
  const key = captureAt(shape.itemKeys?.[index], traversal, shape.kind.coerces);
  traversal.path.pop();
  return key;
}

/** Captures the property at `index`. One that is ignored is not read. */
export function captureField(shape: Shape, index: number, traversal: Traversal): Tree {
  const key = shape.keys[index];
  traversal.path.push(key);
  const tree = traversal.captureHooks?.ignores?.(traversal)
    ? IGNORED_TREE
    : captureAt(traversal.read(shape.holder, key), traversal);
  traversal.path.pop();
  return tree;
}

/**
 * Captures the value that `traversal.path` leads to.
 *
 * @param isCoerced It goes into a constructor that would mangle a stand-in.
 */
export function captureAt(value: unknown, traversal: Traversal, isCoerced = false): Tree {
  traversal.count(value);
  const { captureHooks } = traversal;
  if (typeof value === "object") value = unwrapLoop(value);
  if (captureHooks && value !== HOLE) {
    if (!isCoerced && captureHooks.ignores?.(traversal)) return IGNORED_TREE;
    if (captureHooks.prepare) value = captureHooks.prepare(value, traversal, isCoerced);
    const custom = isCoerced ? undefined : captureHooks.spell?.(value, traversal);
    if (custom !== undefined) return custom;
  }
  if (traversal.captureMode.isStoring && holdsPlaceholder(value))
    throw new PrintError(traversal.path, PLACEHOLDER_IN_GOT);
  if (!isObject(value)) return primitiveTree(value);
  if (value instanceof Ignored) return IGNORED_TREE;
  if (traversal.showsMatchers && isMatcher(value)) return matcherTree(value);

  const depth = traversal.ancestors.lastIndexOf(value);
  if (depth >= 0) {
    traversal.referred[depth] = true;
    return { type: "ref", depth };
  }
  if (traversal instanceof SizeGuardedTraversal) traversal.sample(value);
  const view = chosenView(value, traversal);
  if (view) return captureView(value, view, traversal);
  const isOrdered = captureHooks?.keepsKeyOrder?.(value, traversal);
  const shape = traversal.enter(value);
  traversal.characters += shape.atom.length;
  const items =
    shape.items.length === 0 ? NONE : captureAll(shape, shape.items.length, captureItem, traversal);
  const values =
    shape.keys.length === 0 ? NONE : captureAll(shape, shape.keys.length, captureField, traversal);
  const spelled = spell(
    shape,
    items,
    values === NONE ? NO_FIELDS : fieldsTree(shape.keys, values, isOrdered),
  );
  const body = traversal.showsMatchers && isAnyOrder(value) ? anyOrderTree(spelled) : spelled;
  return traversal.leave() ? { type: "cyclic", depth: traversal.ancestors.length, body } : body;
}

/** The view by which a value is captured; `undefined` if it is captured by its fields. */
export function chosenView(value: object, traversal: Traversal): ValueView | undefined {
  const { captureMode } = traversal;
  const choice =
    value instanceof View ? "view" : traversal.captureHooks?.choose?.(value, traversal);
  if (choice) return choice === "view" ? viewOf(value, captureMode) : undefined;
  if (captureMode.isStoring && !captureMode.skipsDependencyCheck)
    return dependencyView(value, captureMode);
  // A signal that is a function has no fields, so `print` too shows its value.
  const isSignal = typeof value === "function" && !captureMode.isStoring && cellTypeOf(value);
  return isSignal ? viewOf(value, captureMode) : undefined;
}

/** A view has the same path as its owner. It may hold its owner, which makes a cycle. */
export function captureView(owner: object, view: ValueView, traversal: Traversal): Tree {
  traversal.push(owner);
  const body = viewTree(
    owner instanceof View ? view.name : shownName(view),
    captureAt(view.value, traversal),
  );
  return traversal.leave() ? { type: "cyclic", depth: traversal.ancestors.length, body } : body;
}

function captureAll(
  shape: Shape,
  count: number,
  capturePart: typeof captureItem,
  traversal: Traversal,
): readonly Tree[] {
  const parts = new Array<Tree>(count);
  for (let i = 0; i < count; i++) {
    const part = capturePart(shape, i, traversal);
    parts[i] = traversal instanceof SizeProbe ? null : part;
  }
  return parts;
}

/** A traversal that keeps no tree. It only finds out whether the value is within the limits. */
class SizeProbe extends Traversal {}

/**
 * A small graph can unfold into a huge tree, as `a = [b, b], b = [c, c], …` does. That tree would fill
 * the heap before it reached the limit on nodes. So this traversal samples the objects that it meets,
 * and when the same ones keep coming back, it measures the whole value with a `SizeProbe`.
 */
export class SizeGuardedTraversal extends Traversal {
  private readonly root: unknown;
  private readonly sampled = new Set<object>();
  private captured = 0;
  private repeats = 0;

  constructor(
    root: unknown,
    captureHooks?: CaptureHooks,
    captureMode?: CaptureMode,
    showsMatchers = false,
  ) {
    super(captureHooks, captureMode, showsMatchers);
    this.root = root;
  }

  sample(value: object): void {
    if (++this.captured % 251 !== 0) return;
    if (!this.sampled.has(value)) this.sampled.add(value);
    else if (++this.repeats === 200) {
      captureAt(this.root, new SizeProbe(this.captureHooks, this.captureMode, this.showsMatchers));
    }
  }
}

/**
 * Captures a value as it is now.
 *
 * @throws PrintError if part of it cannot be read, or it is past the limits.
 */
export function capture(
  value: unknown,
  captureHooks?: CaptureHooks,
  captureMode?: CaptureMode,
): Tree {
  return captureAt(value, new SizeGuardedTraversal(value, captureHooks, captureMode));
}
