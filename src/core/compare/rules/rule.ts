import { visibleLine } from "../../base/text.js";
import { positionOf, type CallSite } from "../../../platform/stack.js";
import type { PathTest } from "./path-pattern.js";

/** One step of the walk, from a value down to one of its parts. */
export interface Step {
  /** The property's key, the entry's key, or the item's index. `undefined` at the root. */
  readonly key: unknown;
  /** In a list, the item's index in `want`; -1 if it is not there. */
  readonly wantIndex?: number;
  /** In a list, the item's index in `got`; -1 if it is not there. */
  readonly gotIndex?: number;
  readonly want: unknown;
  readonly got: unknown;
  /** The side that has no such part. */
  readonly missing?: "want" | "got";
}

/** The verdict on a leaf of the walk. */
export interface Result {
  readonly equal: boolean;
  /** What decided, if not the values alone: a rule's name, `"matcher"` or `"cycle"`. */
  readonly by?: string;
}

/** Watches a comparison. Each `pushStep` is closed by a `popStep`; a leaf gets one `report`. */
export interface Reporter {
  pushStep?(step: Step): void;
  report?(result: Result): void;
  popStep?(): void;
}

export type Effect =
  | { readonly type: "ignore" | "unordered" | "ordered" | "equateEmpty" | "publicOnly" }
  | {
      /** A comparer is the user's and must be alone on a value; tolerances combine. */
      readonly type: "comparer" | "tolerance";
      readonly covers: (want: unknown, got: unknown) => boolean;
      readonly equal: (want: unknown, got: unknown) => boolean;
    }
  | {
      readonly type: "transformer";
      readonly covers: (value: unknown) => boolean;
      readonly map: (value: unknown) => unknown;
    }
  | { readonly type: "scrub"; readonly id: string; readonly map: (text: string) => string }
  | {
      readonly type: "numbered";
      readonly id: string;
      readonly pattern: RegExp;
      readonly label: string;
    }
  | {
      readonly type: "choice";
      readonly by: "view" | "fields";
      /** Left out for all values. */
      readonly covers?: (value: unknown) => boolean;
    }
  | { readonly type: "reporter"; readonly reporter: Reporter };

export interface Filters {
  readonly paths: readonly PathTest[];
  readonly values: readonly ((want: unknown, got: unknown) => boolean)[];
}

const NO_FILTERS: Filters = { paths: [], values: [] };

/** A change to what counts as equal. Made by `ignore`, `approx`, `transformer` and the rest. */
export class Rule {
  /** The function that made it, such as `"approx"`. */
  readonly name: string;
  /** @internal */
  readonly effect: Effect;
  /** @internal */
  readonly filters: Filters;
  /** @internal */
  readonly site: CallSite;

  /** @internal */
  constructor(name: string, effect: Effect, site: CallSite = {}, filters = NO_FILTERS) {
    this.name = name;
    this.effect = effect;
    this.site = site;
    this.filters = filters;
  }
}

/** The rule, and where it was made. */
export function describeRule({ name, site }: Rule): string {
  const at = positionOf(site);
  return at ? `${name}() made at ${visibleLine(at.file)}:${at.line}:${at.column}` : `${name}()`;
}
