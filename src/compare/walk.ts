import { captureAt, WaryTrail } from "../value/capture.js";
import { objectKind } from "../value/kinds/collections.js";
import { MAX_NODES, TOO_LARGE } from "../value/limits.js";
import { isMatcher } from "../value/matcher.js";
import { PrintError } from "../value/path.js";
import { samePrimitive } from "../value/primitive.js";
import { HOLE, isObject } from "../value/shape.js";
import { Ignored, unwrapLoop } from "../value/stand-in.js";
import type { Trail } from "../value/trail.js";
import type { Tree } from "../value/tree.js";
import { change, closeCycle } from "./assemble.js";
import { DIFFERENT, type Walker } from "./part-pairs.js";
import { compareParts } from "./parts.js";
import { RuleSet, type Spot } from "./rule-set.js";
import type { Reporter, Rule } from "./rule.js";

/**
 * What `want` is: a value like `got`, or the stored result of the rules, which is not mapped
 * again. A golden is also kept to the letter where it is ignored.
 */
export type WantIs = "value" | "inline" | "golden";

// Aligning a list looks at its items more than once.
const MAX_STEPS = 2 * MAX_NODES;

/** The one walk over two values. It gives the verdict, and the difference if that is asked for. */
export class Walk implements Walker {
  readonly want: Trail;
  readonly got: WaryTrail;
  readonly rules: RuleSet | undefined;
  /** Only the verdict is needed: stop at the first difference, and tell no reporter. */
  isProbing = false;
  /** The steps that went into probes that failed. */
  wasted = 0;
  private steps = 0;
  private readonly mapsWant: boolean;
  private readonly allReporters: readonly Reporter[];
  private readonly roots: readonly [unknown, unknown];

  constructor(want: unknown, got: unknown, rules: readonly Rule[], wantIs: WantIs) {
    this.roots = [want, got];
    this.rules = rules.length > 0 ? new RuleSet(rules) : undefined;
    this.mapsWant = wantIs === "value";
    this.allReporters = this.rules?.reporters ?? [];
    const wantLens = this.rules?.lens({ maps: this.mapsWant, ignores: wantIs !== "golden" });
    this.want = new WaryTrail(want, wantLens, true);
    this.got = new WaryTrail(got, this.rules?.lens());
  }

  get reporters(): readonly Reporter[] {
    return this.isProbing ? [] : this.allReporters;
  }

  isEqual(): boolean {
    if (this.allReporters.length > 0) return this.difference() === undefined;
    return this.probe(() => this.compare(...this.roots, false));
  }

  /** `want`, with a change in each place where `got` differs; `undefined` if there is none. */
  difference(): Tree | undefined {
    const [want, got] = this.roots;
    for (const reporter of this.reporters) reporter.pushStep?.({ key: undefined, want, got });
    const difference = this.compare(want, got, false);
    for (const reporter of this.reporters) reporter.popStep?.();
    return difference;
  }

  probe(compare: () => Tree | undefined): boolean {
    const { isProbing, steps } = this;
    this.isProbing = true;
    const isEqual = compare() === undefined;
    this.isProbing = isProbing;
    if (!isEqual) {
      this.wasted += this.steps - steps;
      this.steps = steps;
    }
    return isEqual;
  }

  spot(values?: Spot["values"]): Spot {
    return { wantPath: this.want.path, gotPath: this.got.path, values };
  }

  settle(equal: boolean, by?: string): boolean {
    if (this.allReporters.length > 0) {
      for (const reporter of this.reporters) reporter.report?.(by ? { equal, by } : { equal });
    }
    return equal;
  }

  isEmpty(value: unknown, trail: Trail): boolean {
    if (value === undefined || value === null || value === HOLE) return true;
    if (typeof value !== "object") return false;
    const { kind, className, atom, items, keys } = trail.describe(value);
    const isCollection = kind.isCollection === true || (kind === objectKind && !className);
    return isCollection && atom === "" && items.length + keys.length === 0;
  }

  /** A value as the rules have it. */
  prepare(value: unknown, trail: Trail, isCoerced: boolean, spot?: Spot): unknown {
    if (
      !this.rules ||
      value === HOLE ||
      (trail === this.want && (!this.mapsWant || isMatcher(value)))
    ) {
      return value;
    }
    return this.rules.prepare(value, trail, isCoerced, this.mapsWant ? spot : undefined);
  }

  compare(rawWant: unknown, rawGot: unknown, isCoerced: boolean): Tree | undefined {
    if (++this.steps > MAX_STEPS) throw new PrintError(this.got.path, TOO_LARGE);
    const { rules } = this;
    let want = typeof rawWant === "object" ? unwrapLoop(rawWant) : rawWant;
    let got = typeof rawGot === "object" ? unwrapLoop(rawGot) : rawGot;
    let isEqual: boolean | undefined;
    if (rules) {
      const spot = this.spot([shown(want), shown(got)]);
      if (rules.applies("ignore", spot)) return void this.settle(true, "ignore");
      want = this.prepare(want, this.want, isCoerced, spot);
      got = this.prepare(got, this.got, isCoerced, spot);
    }
    if (want instanceof Ignored || got instanceof Ignored) isEqual = this.settle(true, "ignore");
    else if (isMatcher(want))
      isEqual = this.settle(Boolean(want.asymmetricMatch(shown(got))), "matcher");
    else if (rules) isEqual = this.judge(rules, want, got);

    if (isEqual === undefined) {
      if (!isObject(want) || !isObject(got)) {
        isEqual = this.settle(samePrimitive(want, got));
      } else {
        const difference = this.compareObjects(want, got);
        if (difference !== false) return difference;
      }
    }
    if (isEqual) return undefined;
    if (this.isProbing) return DIFFERENT;
    return change(
      this.got.path,
      captureAt(rawWant, this.want, isCoerced),
      captureAt(rawGot, this.got, isCoerced),
    );
  }

  private judge(rules: RuleSet, want: unknown, got: unknown): boolean | undefined {
    const spot = this.spot([shown(want), shown(got)]) as Required<Spot>;
    const result = want === HOLE || got === HOLE ? undefined : rules.judge(spot);
    if (result?.equal !== true && result?.by !== "comparer" && rules.applies("equateEmpty", spot)) {
      if (this.isEmpty(want, this.want) && this.isEmpty(got, this.got))
        return this.settle(true, "equateEmpty");
    }
    return result && this.settle(result.equal, result.by);
  }

  /** `false` if the two are not alike enough to be compared part by part. */
  private compareObjects(want: object, got: object): Tree | undefined | false {
    const wantDepth = this.want.ancestors.lastIndexOf(want);
    const gotDepth = this.got.ancestors.lastIndexOf(got);
    if (wantDepth >= 0 || gotDepth >= 0) {
      return this.settle(wantDepth === gotDepth, "cycle") ? undefined : false;
    }
    // A rule may keep the walk out of the part that explodes, which a rehearsal would not know.
    if (!this.rules) this.got.sample(got);
    const wantShape = this.want.enter(want);
    const gotShape = this.got.enter(got);
    const isAlike =
      wantShape.kind.name === gotShape.kind.name &&
      wantShape.className === gotShape.className &&
      wantShape.atom === gotShape.atom;
    const difference = isAlike
      ? compareParts(this, wantShape, gotShape, want, got)
      : this.settle(false) && undefined;
    const isWantReferred = this.want.leave();
    const isReferred = this.got.leave() || isWantReferred;
    if (!isReferred || !difference || this.isProbing) return difference;
    return closeCycle(difference, this.got.ancestors.length, this.got.path);
  }
}

/** A value as users' callbacks see it. */
const shown = (value: unknown): unknown => (value === HOLE ? undefined : value);
