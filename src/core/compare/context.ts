// What one comparison carries along: where it is on each side, its rules, and what it has spent.
import { withoutCodes } from "../base/terminal-codes.js";
import { SizeGuardedTraversal } from "../value/capture.js";
import { objectKind } from "../value/kinds/collections.js";
import { isMatcher } from "../value/matcher.js";
import type { Path } from "../value/path.js";
import { newCaptureMode, type CaptureMode } from "../value/capture-mode.js";
import { HOLE } from "../value/shape.js";
import type { Traversal } from "../value/traversal.js";
import type { Side } from "../value/tree.js";
import { EQUAL, UNEQUAL, type WalkOutcome } from "./outcome.js";
import { Links } from "./placeholders/links.js";
import type { Reporter } from "./rules/reporter.js";
import { RuleSet, type ScrubReach, type RulePlace } from "./rules/rule-set.js";
import type { Rule } from "./rules/rule.js";

/**
 * Where `want` comes from. In `equal(a, b)` it is a value like `got`, so transformers and scrubs run on both.
 * An inline value or a golden is already their result, so they run on `got` alone. A golden also keeps its
 * old text where a rule ignores it.
 */
export type WantIs = "value" | "inline" | "golden";

/** Told of two live values that count as equal, though their content could not be compared. */
export type OnUnseen = (type: string, path: Path) => void;

/** Told of two live values that differ in their fields, but not in their views. */
export type OnSameView = (className: string | undefined, path: Path) => void;

export interface Comparison {
  readonly rules: readonly Rule[];
  readonly wantIs: WantIs;
  readonly onUnseen?: OnUnseen;
  readonly onSameView?: OnSameView;
  /** Called each time that a live `want` leads back to itself. */
  readonly onLiveCycle?: () => void;
  readonly captureMode?: CaptureMode;
  readonly scrubReach?: ScrubReach;
}

export interface WalkContext {
  /** For a verdict, the walk stops at the first difference, captures nothing and tells no reporter. */
  readonly goal: "verdict" | "difference";
  /** The same comparison, at the same place, with a verdict as its goal. */
  readonly forVerdict: WalkContext;
  /** The walk itself, for the parts of a value. */
  readonly compare: (
    context: WalkContext,
    want: unknown,
    got: unknown,
    isCoerced?: boolean,
  ) => WalkOutcome;
  readonly want: Traversal;
  readonly got: SizeGuardedTraversal;
  readonly rules: RuleSet | undefined;
  readonly reporters: readonly Reporter[];
  /** Transformers and scrubs run on `want` too. */
  readonly mapsWant: boolean;
  readonly links: Links;
  readonly onUnseen: OnUnseen | undefined;
  readonly onSameView: OnSameView | undefined;
  readonly onLiveCycle: (() => void) | undefined;
  readonly counts: {
    /** Pairs of values compared so far. */
    steps: number;
    /** Steps in pairings that were tried and failed. They do not count as `steps`. */
    wasted: number;
    /** How many matchers the walk is inside. */
    matchers: number;
    /** Views that were read only for the hint to add `byView`. */
    looks: number;
  };
}

export function createContext(
  want: unknown,
  got: unknown,
  {
    rules: given,
    wantIs,
    onUnseen,
    onSameView,
    onLiveCycle,
    captureMode = newCaptureMode("show"),
    scrubReach,
  }: Comparison,
  compare: WalkContext["compare"],
): WalkContext {
  const rules = given.length > 0 ? new RuleSet(given) : undefined;
  const mapsWant = wantIs === "value";
  // Capture `want` as the user wrote it, even where an update would now choose another spelling.
  const asSpelled = { ...captureMode, isStoring: false, isWant: true };
  const wantHooks = rules?.captureHooks(want, asSpelled, {
    maps: mapsWant,
    ignores: wantIs !== "golden",
  });
  const gotHooks = rules?.captureHooks(got, captureMode, { scrubReach });
  const wantTraversal = new SizeGuardedTraversal(want, wantHooks, asSpelled, true);
  const gotTraversal = new SizeGuardedTraversal(got, gotHooks, captureMode);
  const counts = { steps: 0, wasted: 0, matchers: 0, looks: 0 };
  const links = new Links();
  const make = (
    goal: WalkContext["goal"],
    reporters: Reporter[],
    twin?: WalkContext,
  ): WalkContext => {
    const context = {
      goal,
      forVerdict: twin as WalkContext,
      compare,
      want: wantTraversal,
      got: gotTraversal,
      rules,
      reporters,
      mapsWant,
      links,
      onUnseen,
      onSameView,
      onLiveCycle,
      counts,
    };
    context.forVerdict ??= context;
    return context;
  };
  return make("difference", rules?.reporters ?? [], make("verdict", []));
}

/** Tries a pairing for its verdict. The steps of one that fails count as wasted, not as spent. */
export function tryPairing(
  context: WalkContext,
  isEqual: (context: WalkContext) => boolean,
): boolean {
  const { counts, links } = context;
  const { steps } = counts;
  const { size } = links;
  if (isEqual(context.forVerdict)) return true;
  if (links.size > size) links.rollBack(size);
  counts.wasted += counts.steps - steps;
  counts.steps = steps;
  return false;
}

/** Adds a key to the path of each side. `ascend` takes them off again. */
export function descend(context: WalkContext, wantKey: unknown, gotKey: unknown): void {
  context.want.path.push(wantKey);
  context.got.path.push(gotKey);
}

export function ascend(context: WalkContext): void {
  context.want.path.pop();
  context.got.path.pop();
}

/** A hole in an array is `undefined` to the user's callbacks. */
export const withoutHole = (value: unknown): unknown => (value === HOLE ? undefined : value);

export function currentPlace(context: WalkContext, values?: RulePlace["values"]): RulePlace {
  return { wantPath: context.want.path, gotPath: context.got.path, values };
}

/** Tells the reporters of a leaf's verdict, and returns it. */
export function reportVerdict({ reporters }: WalkContext, equal: boolean, by?: string): boolean {
  for (let i = 0; i < reporters.length; i++) reporters[i].report?.(by ? { equal, by } : { equal });
  return equal;
}

export const leaf = (context: WalkContext, equal: boolean, by?: string): WalkOutcome =>
  reportVerdict(context, equal, by) ? EQUAL : UNEQUAL;

/** One side's value after the transformers and scrubs that are meant for it. */
export function prepare(
  context: WalkContext,
  side: Side,
  value: unknown,
  isCoerced = false,
  place?: RulePlace,
): unknown {
  const { rules, mapsWant } = context;
  if (!rules || value === HOLE) return value;
  if (side === "want" && (!mapsWant || isMatcher(value))) {
    // A stored text may have colours from before the rule was added.
    const dropsCodes = typeof value === "string" && place && rules.applies("ignoreColors", place);
    return dropsCodes ? withoutCodes(value) : value;
  }
  return rules.prepare(value, context[side], isCoerced, mapsWant ? place : undefined);
}

export function isEmpty(value: unknown, traversal: Traversal): boolean {
  if (value === undefined || value === null || value === HOLE) return true;
  if (typeof value !== "object") return false;
  const { kind, className, atom, items, keys } = traversal.describe(value);
  const isCollection = kind.isCollection === true || (kind === objectKind && !className);
  return isCollection && atom === "" && items.length + keys.length === 0;
}
