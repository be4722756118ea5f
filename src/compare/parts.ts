// Goes through all the items and properties of two values of one kind.
import { captureItemKey } from "../value/capture.js";
import type { Key, Shape } from "../value/shape.js";
import { fieldsTree } from "../value/spell.js";
import { list, type Tree } from "../value/tree.js";
import { align, byPosition, indexes, type Pair } from "./align.js";
import { assemble } from "./assemble.js";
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
import { DIFFERENT, PartPairs, type Part, type Walker } from "./part-pairs.js";

type Found = readonly (readonly [Pair, Tree | undefined])[];

class PartsWalk extends PartPairs {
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
