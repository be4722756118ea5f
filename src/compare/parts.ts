// The part of the walk that goes through the items and properties of two values of one kind.
import { captureField, captureItem, captureItemKey } from "../value/capture.js";
import { sortFields } from "../print/golden-text.js";
import { ENTRY_KEY, PrintError } from "../value/path.js";
import { HOLE, type Key, type Shape } from "../value/shape.js";
import { fieldsTree } from "../value/spell.js";
import type { Trail } from "../value/trail.js";
import { code, is, list, type Node, type Side, type Tree } from "../value/tree.js";
import { align, byPosition, indexes, type Pair, type Sequences } from "./align.js";
import { assemble, change } from "./assemble.js";
import { matchUnordered } from "./match-unordered.js";
import {
  hasSameKeys,
  keysOnly,
  pairFields,
  pairFieldsInOrder,
  pairItems,
  pairUnordered,
  withRest,
} from "./pairing.js";
import type { RuleSet, Spot } from "./rule-set.js";
import type { Reporter, Step } from "./rule.js";

/** What this half needs of the walk. */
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

type Part = "item" | "field";
type Found = readonly (readonly [Pair, Tree | undefined])[];

const keyOf = (shape: Shape, part: Part, index: number): unknown =>
  part === "field" ? shape.keys[index] : shape.itemKeys ? shape.itemKeys[index] : index;

const readPart = (shape: Shape, part: Part, index: number, trail: Trail): unknown =>
  part === "field" ? trail.read(shape.holder, shape.keys[index]) : trail.read(shape.items, index);

const CAPTURE = { item: captureItem, field: captureField };

class PartsWalk implements Record<Side, Shape> {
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

  private has(rule: "ordered" | "unordered" | "publicOnly"): boolean {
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
  private heeded(part: Part, side: Side): number[] {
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
  private comparePart(part: Part, i: number, j: number, mayLack = true): Tree | undefined {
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

  private compareKeys(i: number, j: number): Tree | undefined {
    const { walk, want, got } = this;
    if (!want.itemKeys || !got.itemKeys) return undefined;
    walk.want.path.push(ENTRY_KEY);
    walk.got.path.push(ENTRY_KEY);
    const difference = walk.compare(want.itemKeys[i], got.itemKeys[j], got.kind.coerces === true);
    this.ascend();
    return difference;
  }

  private sameItem(i: number, j: number): boolean {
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

  private sequences(by: "item" | "key"): Sequences {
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

  /** Whether the items are equal as they stand. Ignored ones may be missing. */
  private itemsMatchInOrder(): boolean {
    const { walk, want, got } = this;
    const mayLack = walk.rules?.has("ignore") === true;
    if (got.itemKeys && mayLack) {
      const { wants, gots } = this.sequences("item");
      return wants.length === gots.length && wants.every((i, n) => this.sameItem(i, gots[n]));
    }
    const [wantCount, gotCount] = [want.items.length, got.items.length];
    if (wantCount !== gotCount && !mayLack) return false;
    return walk.probe(() => {
      for (let i = 0; i < wantCount || i < gotCount; i++) {
        const difference =
          this.compareKeys(i, i) ??
          this.comparePart("item", i < wantCount ? i : -1, i < gotCount ? i : -1);
        if (difference !== undefined) return difference;
      }
      return undefined;
    });
  }

  private isUnordered(): boolean {
    const { kind } = this.got;
    // The order of a typed array's elements is its content.
    return kind.isCollection === true && !(kind.coerces && kind.isIndexed) && this.has("unordered");
  }

  itemsMatch(): boolean {
    if (this.want.items.length + this.got.items.length === 0 || this.itemsMatchInOrder())
      return true;
    if (!this.isUnordered()) return false;
    const items = this.sequences("item");
    return (
      items.wants.length === items.gots.length &&
      matchUnordered(items, true).size === items.gots.length
    );
  }

  fieldsMatch(): boolean {
    if (!hasSameKeys(this.want, this.got)) {
      if (!this.walk.rules && this.want.keys.length !== this.got.keys.length) return false;
      return this.fieldPairs().every(
        ({ want, got }) => this.comparePart("field", want, got) === undefined,
      );
    }
    for (let i = 0; i < this.got.keys.length; i++) {
      if (this.comparePart("field", i, i) !== undefined) return false;
    }
    return true;
  }

  private fieldPairs(): Pair[] {
    const { want, got } = this;
    if (hasSameKeys(want, got)) return want.keys.map((_, i) => ({ want: i, got: i }));
    if (!this.has("ordered")) return pairFields(want, got);
    const pairs = pairFieldsInOrder(
      want,
      got,
      this.heeded("field", "want"),
      this.heeded("field", "got"),
    );
    return withRest(pairs, want.keys.length);
  }

  /** The pairs of items, and whether a rule may excuse an item that one side lacks. */
  private itemPairs(): [Pair[], mayLack: boolean] {
    const { walk, want, got } = this;
    const [wantCount, gotCount] = [want.items.length, got.items.length];
    const inPlace = (): [Pair[], boolean] => [
      byPosition(indexes(wantCount), indexes(gotCount)),
      true,
    ];
    if (wantCount + gotCount === 0) return [[], true];
    if (got.itemKeys) {
      const keys = this.sequences("key");
      const pairs = this.isUnordered()
        ? pairUnordered(want, got, this.sequences("item"), keys)
        : keysOnly(align(keys));
      return [withRest(pairs, wantCount), true];
    }
    if (wantCount === gotCount && (gotCount === 1 || !got.kind.isCollection)) return inPlace();
    if (walk.rules?.has("ignore") && this.itemsMatchInOrder()) return inPlace();
    return [
      (this.isUnordered() ? pairUnordered : pairItems)(want, got, this.sequences("item")),
      false,
    ];
  }

  private compareAll(part: Part, pairs: readonly Pair[], mayLack: boolean): Found {
    const isWatched = this.walk.reporters.length > 0;
    return pairs.map((pair) => [
      pair,
      pair.isSame && !isWatched ? undefined : this.comparePart(part, pair.want, pair.got, mayLack),
    ]);
  }

  /** A part that stays as `want` has it. A rule may have accepted one that cannot be shown. */
  private keep(part: Part, index: number): Tree {
    const tree = this.tryCapture("want", (trail) => CAPTURE[part](this.want, index, trail), true);
    return tree === undefined ? code("…") : tree;
  }

  difference(): Tree | undefined {
    const { walk, want, got } = this;
    const foundInItems = this.compareAll("item", ...this.itemPairs());
    const foundInFields = this.compareAll("field", this.fieldPairs(), true);
    if (foundInItems.length + foundInFields.length === 0) return void walk.settle(true);
    const differs = ([, difference]: Found[number]): boolean => difference !== undefined;
    if (!foundInItems.some(differs) && !foundInFields.some(differs)) return undefined;

    const isShown = (found: Found[number]): boolean => found[0].want >= 0 || differs(found);
    const items = foundInItems.filter(isShown).map(([{ want: i, got: j }, difference]) => {
      if (difference === undefined) return this.keep("item", i);
      const isEntry = got.itemKeys !== undefined && i >= 0 && j >= 0;
      return isEntry ? list([captureItemKey(want, i, walk.want), difference], "entry") : difference;
    });
    const fields = foundInFields.filter(isShown);
    const keys = fields.map(([{ want: i, got: j }]): Key => (i < 0 ? got.keys[j] : want.keys[i]));
    const values = fields.map(([pair, difference]) => difference ?? this.keep("field", pair.want));
    return assemble(this, items, fieldsTree(keys, values, this.has("ordered")), walk.got.path);
  }
}

function peekPart(shape: Shape, part: Part, index: number): unknown {
  const [holder, key] = part === "field" ? [shape.holder, shape.keys[index]] : [shape.items, index];
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

/** The difference between two values of one kind and class, whose shapes these are. */
export function compareParts(
  walk: Walker,
  wantShape: Shape,
  gotShape: Shape,
  want: object,
  got: object,
): Tree | undefined {
  const parts = new PartsWalk(walk, wantShape, gotShape, walk.rules && walk.spot([want, got]));
  if (!walk.isProbing) return parts.difference();
  return parts.itemsMatch() && parts.fieldsMatch() ? undefined : DIFFERENT;
}
