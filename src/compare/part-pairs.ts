import { sortFields } from "../print/golden-text.js";
import { captureField, captureItem, captureItemKey } from "../value/capture.js";
import { ENTRY_KEY, PrintError } from "../value/path.js";
import { HOLE, type Shape } from "../value/shape.js";
import type { Trail } from "../value/trail.js";
import { code, is, type Node, type Side, type Tree } from "../value/tree.js";
import { indexes, type Sequences } from "./align.js";
import { change } from "./assemble.js";
import type { RuleSet, Spot } from "./rule-set.js";
import type { Reporter, Step } from "./rule.js";

/** What comparing parts needs of the walk. */
export interface Walker extends Readonly<Record<Side, Trail>> {
  readonly rules: RuleSet | undefined;
  readonly reporters: readonly Reporter[];
  readonly isProbing: boolean;
  readonly wasted: number;
  compare(want: unknown, got: unknown, isCoerced: boolean): Tree | undefined;
  /** Whether `compare` finds no difference, with nothing captured or reported. */
  probe(compare: () => Tree | undefined): boolean;
  /** Tells the reporters of a leaf's verdict, and returns it. */
  settle(equal: boolean, by?: string): boolean;
  spot(values?: Spot["values"]): Spot;
  prepare(value: unknown, trail: Trail, isCoerced: boolean): unknown;
  isEmpty(value: unknown, trail: Trail): boolean;
}

/** What a probe returns in place of a difference. */
export const DIFFERENT: Node = code("different");

/** Past this many steps in failed probes, lists are lined up roughly. The verdict stays exact. */
const MAX_WASTED = 1_000_000;

export type Part = "item" | "field";

const keyOf = (shape: Shape, part: Part, index: number): unknown =>
  part === "field" ? shape.keys[index] : shape.itemKeys ? shape.itemKeys[index] : index;

const readPart = (shape: Shape, part: Part, index: number, trail: Trail): unknown =>
  part === "field" ? trail.read(shape.holder, shape.keys[index]) : trail.read(shape.items, index);

function peekPart(shape: Shape, part: Part, index: number): unknown {
  const [holder, key] = part === "field" ? [shape.holder, shape.keys[index]] : [shape.items, index];
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

const CAPTURE = { item: captureItem, field: captureField };

/** Two values of one kind, whose parts are held against each other one pair at a time. */
export class PartPairs implements Record<Side, Shape> {
  readonly walk: Walker;
  readonly want: Shape;
  readonly got: Shape;
  private readonly spot: Spot | undefined;
  private readonly hidesPrivate: boolean;

  constructor(walk: Walker, want: Shape, got: Shape, spot: Spot | undefined) {
    this.walk = walk;
    this.want = want;
    this.got = got;
    this.spot = spot;
    this.hidesPrivate = this.has("publicOnly");
  }

  protected has(rule: "ordered" | "unordered" | "publicOnly"): boolean {
    return this.spot !== undefined && this.walk.rules?.applies(rule, this.spot) === true;
  }

  /** Steps both sides down to a part. A side that lacks it borrows the other's key. */
  private descend(part: Part, i: number, j: number): void {
    const gotKey = j < 0 ? keyOf(this.want, part, i) : keyOf(this.got, part, j);
    this.walk.want.path.push(i < 0 ? gotKey : keyOf(this.want, part, i));
    this.walk.got.path.push(gotKey);
  }

  private ascend(): void {
    this.walk.want.path.pop();
    this.walk.got.path.pop();
  }

  private isIgnoredHere(): boolean {
    return this.walk.rules?.applies("ignore", this.walk.spot()) === true;
  }

  /** The indexes of one side's parts that are not ignored. */
  protected heeded(part: Part, side: Side): number[] {
    const all = indexes(part === "item" ? this[side].items.length : this[side].keys.length);
    if (!this.walk.rules?.has("ignore")) return all;
    return all.filter((index) => {
      this.descend(part, side === "want" ? index : -1, side === "got" ? index : -1);
      const isIgnored = this.isIgnoredHere();
      this.ascend();
      return !isIgnored;
    });
  }

  /** The rule, if any, by which a property may be on one side only. */
  private excuse(key: unknown, value: unknown, trail: Trail): string | undefined {
    const { walk } = this;
    const isPrivate =
      typeof this.got.className === "string" && typeof key === "string" && key[0] === "#";
    if (isPrivate && this.hidesPrivate) return "publicOnly";
    const values =
      trail === walk.want ? ([value, undefined] as const) : ([undefined, value] as const);
    if (!walk.rules?.applies("equateEmpty", walk.spot(values))) return undefined;
    return walk.isEmpty(walk.prepare(value, trail, false), trail) ? "equateEmpty" : undefined;
  }

  private announce(part: Part, i: number, j: number, want: unknown, got: unknown): void {
    const step: Step = {
      key: this.walk.got.path.at(-1),
      ...(part === "item" && { wantIndex: i, gotIndex: j }),
      want: want === HOLE ? undefined : want,
      got: got === HOLE ? undefined : got,
      ...((i < 0 || j < 0) && { missing: i < 0 ? "want" : "got" }),
    };
    for (const reporter of this.walk.reporters) reporter.pushStep?.(step);
  }

  /**
   * Compares one part of each side; an index of -1 is a part that is not there.
   *
   * @param mayLack Whether a rule may excuse a missing part.
   */
  protected comparePart(part: Part, i: number, j: number, mayLack = true): Tree | undefined {
    const { walk } = this;
    this.descend(part, i, j);
    const isPaired = i >= 0 && j >= 0;
    let by = (isPaired || mayLack) && this.isIgnoredHere() ? "ignore" : undefined;
    // An ignored getter is not run, so a reporter sees only what is stored there.
    const read = by ? peekPart : readPart;
    const want = i < 0 ? undefined : read(this.want, part, i, walk.want);
    const got = j < 0 ? undefined : read(this.got, part, j, walk.got);
    const isWatched = walk.rules !== undefined && walk.reporters.length > 0;
    if (isWatched) this.announce(part, i, j, want, got);
    let difference: Tree | undefined;
    if (isPaired && !by) {
      difference = walk.compare(want, got, part === "item" && this.got.kind.coerces === true);
    } else {
      if (part === "field")
        by ??= this.excuse(walk.got.path.at(-1), i < 0 ? got : want, i < 0 ? walk.got : walk.want);
      if (!walk.settle(by !== undefined, by)) {
        difference = walk.isProbing ? DIFFERENT : change(walk.got.path, undefined, undefined);
      }
    }
    if (isWatched) for (const reporter of walk.reporters) reporter.popStep?.();
    this.ascend();
    if (isPaired || !is(difference, "change")) return difference;
    const side = i < 0 ? "got" : "want";
    return { ...difference, [side]: CAPTURE[part](this[side], Math.max(i, j), walk[side]) };
  }

  protected compareKeys(i: number, j: number): Tree | undefined {
    const { walk, want, got } = this;
    if (!want.itemKeys || !got.itemKeys) return undefined;
    walk.want.path.push(ENTRY_KEY);
    walk.got.path.push(ENTRY_KEY);
    const difference = walk.compare(want.itemKeys[i], got.itemKeys[j], got.kind.coerces === true);
    this.ascend();
    return difference;
  }

  protected sameItem(i: number, j: number): boolean {
    return this.walk.probe(
      () => (i < 0 || j < 0 ? undefined : this.compareKeys(i, j)) ?? this.comparePart("item", i, j),
    );
  }

  /** Captures something whose failure must not end the walk; `undefined` if it cannot be read. */
  private tryCapture(
    side: Side,
    capture: (trail: Trail) => Tree,
    isCounted: boolean,
  ): Tree | undefined {
    const trail = this.walk[side];
    const { nodes, characters } = trail;
    const [steps, depth] = [trail.path.length, trail.ancestors.length];
    try {
      return capture(trail);
    } catch (error) {
      if (!(error instanceof PrintError) || trail.isFull()) throw error;
      trail.path.length = steps;
      trail.ancestors.length = trail.referred.length = depth;
      return undefined;
    } finally {
      if (!isCounted) Object.assign(trail, { nodes, characters });
    }
  }

  protected sequences(by: "item" | "key"): Sequences {
    const { walk } = this;
    const indexesOf = (side: Side): number[] =>
      this.got.itemKeys ? this.heeded("item", side) : indexes(this[side].items.length);
    const capture = by === "key" ? captureItemKey : captureItem;
    return {
      wants: indexesOf("want"),
      gots: indexesOf("got"),
      same: (i, j) =>
        by === "key" ? walk.probe(() => this.compareKeys(i, j)) : this.sameItem(i, j),
      fingerprint: (side, index) =>
        JSON.stringify(
          sortFields(
            this.tryCapture(side, (trail) => capture(this[side], index, trail), false) ?? null,
          ),
        ),
      isSpent: () => walk.wasted > MAX_WASTED,
    };
  }

  /** A part that stays as `want` has it. A rule may have accepted one that cannot be shown. */
  protected keep(part: Part, index: number): Tree {
    const tree = this.tryCapture("want", (trail) => CAPTURE[part](this.want, index, trail), true);
    return tree === undefined ? code("…") : tree;
  }
}
