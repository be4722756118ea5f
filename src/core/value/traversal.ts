// The state that capturing and comparing both keep while they go down a value: where they are, for
// messages and rules, and how much they have read, for the limits.
import { messageOf } from "../base/text.js";
import { MAX_CHARACTERS, MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_LARGE } from "./limits.js";
import { PrintError, Unreadable } from "./path.js";
import { newCaptureMode, type CaptureMode } from "./capture-mode.js";
import { readOnce } from "./read-once.js";
import { readShape } from "./read-shape.js";
import type { Key, Shape } from "./shape.js";
import type { Tree } from "./tree.js";

/** How rules and printers change what is seen of a value. The value's place is `traversal.path`. */
export interface CaptureHooks {
  ignores?(traversal: Traversal): boolean;
  /**
   * The value to use in place of this one, after transformers and scrubs.
   *
   * @param isCoerced The value goes into a constructor that converts it, so its type must not change.
   */
  prepare?(value: unknown, traversal: Traversal, isCoerced: boolean): unknown;
  /** Rewrites a string. `holds` tells which scrubs apply to it. */
  scrub?(text: string, holds: (rule: never) => boolean): string;
  /** Rewrites the keys of an object, or markup. */
  rewriteShape?(shape: Shape, value: object, traversal: Traversal): Shape;
  /** What `byView()` or `byFields()` says of this object, if either does. */
  choose?(value: object, traversal: Traversal): "view" | "fields" | undefined;
  hidesPrivate?(value: object, traversal: Traversal): boolean;
  keepsKeyOrder?(value: object, traversal: Traversal): boolean;
  /** A finished tree for the value, if it has a printer of its own. */
  spell?(value: unknown, traversal: Traversal): Tree | undefined;
  /** Sorts a shape's keys, or names its class in another way, for generated code. */
  reshape?(shape: Shape, value: object): Shape;
}

/** The state of one pass over a value: the current path, the objects above it, and the size so far. */
export class Traversal {
  readonly captureHooks: CaptureHooks | undefined;
  /** Whether a matcher is shown as one, as it is in `want`, or as the object that it is. */
  readonly showsMatchers: boolean;
  readonly captureMode: CaptureMode;
  readonly path: unknown[] = [];
  /** The object at each depth above the current value. */
  readonly ancestors: object[] = [];
  /** For each ancestor, whether something inside it has referred back to it. */
  readonly referred: boolean[] = [];
  nodes = 0;
  characters = 0;

  constructor(
    captureHooks?: CaptureHooks,
    captureMode = newCaptureMode("show"),
    showsMatchers = false,
  ) {
    this.captureMode = captureMode;
    this.captureHooks = captureHooks;
    this.showsMatchers = showsMatchers;
  }

  count(value: unknown): void {
    if (typeof value === "string") this.characters += value.length;
    this.nodes++;
    if (this.isFull()) throw new PrintError(this.path, TOO_LARGE);
  }

  isFull(): boolean {
    return this.nodes > MAX_NODES + 1 || this.characters > MAX_CHARACTERS;
  }

  /** Reads an object and makes it the innermost ancestor. */
  enter(value: object, model?: Shape): Shape {
    const shape = this.describe(value, model);
    this.push(value);
    return shape;
  }

  push(ancestor: object): void {
    if (this.ancestors.length > MAX_DEPTH) throw new PrintError(this.path, TOO_DEEP);
    this.ancestors.push(ancestor);
    this.referred.push(false);
  }

  /** Undoes `enter`, and tells whether the object was referred back to. */
  leave(): boolean {
    this.ancestors.pop();
    return this.referred.pop() === true;
  }

  describe(value: object, model?: Shape): Shape {
    const { captureHooks } = this;
    const publicOnly = captureHooks?.hidesPrivate?.(value, this) ?? false;
    let shape: Shape;
    try {
      shape = readShape(value, publicOnly, model, this.captureMode);
    } catch (error) {
      throw this.unreadable(error);
    }
    if (captureHooks?.rewriteShape) shape = captureHooks.rewriteShape(shape, value, this);
    return captureHooks?.reshape ? captureHooks.reshape(shape, value) : shape;
  }

  /** Reads the property or item that the path ends with. */
  read(holder: object, key: Key | number): unknown {
    try {
      return typeof key === "number" ? (holder as unknown[])[key] : readOnce(holder, key);
    } catch (error) {
      throw this.unreadable(error);
    }
  }

  /** Runs `capture`. If a part cannot be read, restores this traversal and returns `undefined`. */
  attempt(capture: () => Tree): Tree | undefined {
    const [steps, depth] = [this.path.length, this.ancestors.length];
    try {
      return capture();
    } catch (error) {
      if (!(error instanceof PrintError) || this.isFull()) throw error;
      this.path.length = steps;
      this.ancestors.length = this.referred.length = depth;
      return undefined;
    }
  }

  unreadable(error: unknown): PrintError {
    if (error instanceof Unreadable) return new PrintError(this.path, error.message);
    return new PrintError(
      this.path,
      `cannot be read, because a getter or a proxy threw: ${messageOf(error)}\nLeave it out with ignore(), or give its owner a form with a transformer().`,
      { cause: error },
    );
  }
}
