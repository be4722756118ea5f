// What a rule can do to a comparison, and the facts about each effect that other code asks for.
//
// A rule that reuses an effect needs only its function in built-in-rules.ts. For a new effect, add a
// member to `Effect`; the compiler then asks for its row in `TRAITS`. RuleSet (rule-set.ts) applies it.
import type { Reporter } from "./reporter.js";

export type Effect =
  | { readonly type: "ignore" | "unordered" | "ordered" | "equateEmpty" | "publicOnly" }
  | {
      /**
       * A comparer is the user's, and must be the only one on a value. Tolerances combine.
       * `byEquals` is a tolerance that calls a method of the values, so it may reject an exact copy.
       */
      readonly type: "comparer" | "tolerance" | "byEquals";
      readonly covers: (want: unknown, got: unknown) => boolean;
      readonly equal: (want: unknown, got: unknown) => boolean;
    }
  | {
      readonly type: "transformer";
      readonly covers: (value: unknown) => boolean;
      readonly map: (value: unknown) => unknown;
      /** It gives way to any other transformer of the same value. A serializer may pick every string. */
      readonly isFallback?: boolean;
    }
  | { readonly type: "ignoreColors" }
  | {
      readonly type: "scrub";
      /** Its pattern and replacement as text, by which earlier releases sorted the scrubs. */
      readonly id: string;
      readonly map: (text: string) => string;
    }
  | {
      readonly type: "numbered";
      readonly id: string;
      readonly pattern: RegExp;
      readonly label: string;
    }
  | {
      /** `byView` or `byFields`. */
      readonly type: "choice";
      readonly by: "view" | "fields";
      /** Left out when the rule is for all values. */
      readonly covers?: (value: unknown) => boolean;
    }
  | {
      /** `ignoreAttributes` or `ignoreComments`. */
      readonly type: "ignoreMarkup";
      readonly attribute?: (name: string) => boolean;
      readonly comments?: boolean;
    }
  | { readonly type: "reporter"; readonly reporter: Reporter };

export interface Traits {
  /**
   * Plain data that is equal without the effect is equal with it, and the effect runs none of the
   * user's code. The fast path (quick-equal.ts) may then answer "equal" without the walk.
   */
  readonly onlyAcceptsMore: boolean;
  /**
   * Parts are paired by position or key and judged exactly, apart from those that the effect
   * leaves out. The report on a graph with many cycles (nearest.ts) relies on this.
   */
  readonly keepsPairingExact: boolean;
  /**
   * A value could fail against its own snapshot, for instance if a transformer's result varies.
   * An update checks for that before it records the value.
   */
  readonly mayRejectOwnSnapshot: boolean;
  /** It rewrites text, so it also applies to `raw` text, which no other rule reaches. */
  readonly rewritesText: boolean;
  /** It only watches the walk. It must see the walk once, so repeated comparisons leave it out. */
  readonly onlyWatches: boolean;
}

/** The traits that skip no check and take no short cut. A row says where its effect differs. */
const CAUTIOUS: Traits = {
  onlyAcceptsMore: false,
  keepsPairingExact: false,
  mayRejectOwnSnapshot: true,
  rewritesText: false,
  onlyWatches: false,
};
const HARMLESS: Traits = { ...CAUTIOUS, mayRejectOwnSnapshot: false };

const TRAITS: Record<Effect["type"], Traits> = {
  ignore: { ...HARMLESS, onlyAcceptsMore: true, keepsPairingExact: true },
  publicOnly: { ...HARMLESS, onlyAcceptsMore: true, keepsPairingExact: true },
  ignoreMarkup: { ...HARMLESS, onlyAcceptsMore: true, keepsPairingExact: true },
  unordered: { ...HARMLESS, onlyAcceptsMore: true },
  equateEmpty: { ...HARMLESS, onlyAcceptsMore: true },
  tolerance: { ...HARMLESS, onlyAcceptsMore: true },
  byEquals: HARMLESS,
  ordered: HARMLESS,
  choice: { ...HARMLESS, keepsPairingExact: true },
  reporter: { ...HARMLESS, onlyWatches: true },
  comparer: CAUTIOUS,
  transformer: CAUTIOUS,
  ignoreColors: { ...CAUTIOUS, rewritesText: true },
  scrub: { ...CAUTIOUS, rewritesText: true },
  numbered: { ...CAUTIOUS, rewritesText: true },
};

export const hasTrait = ({ effect }: { readonly effect: Effect }, trait: keyof Traits): boolean =>
  TRAITS[effect.type][trait];
