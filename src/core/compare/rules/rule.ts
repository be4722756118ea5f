// A rule is an effect (effects.ts), with filters that say where it holds.
import { visibleLine } from "../../base/text.js";
import { positionOf, type CallSite } from "../../../platform/stack.js";
import type { Effect } from "./effects.js";
import type { PathTest } from "./path-pattern.js";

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

/** A rule whose effect is known to be of one of these types. */
export type RuleOf<T> = Rule & { readonly effect: Effect & { readonly type: T } };

/** The rule's name and where it was made, for an error message. */
export function describeRule({ name, site }: Rule): string {
  const at = positionOf(site);
  return at ? `${name}() made at ${visibleLine(at.file)}:${at.line}:${at.column}` : `${name}()`;
}
