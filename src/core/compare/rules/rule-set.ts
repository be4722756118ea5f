// Applies rules. The walk and the capture ask a `RuleSet` which rules hold at a place, and have it run the
// user's transformers, scrubs and comparers.
import { messageOf } from "../../base/text.js";
import { formatPath, PrintError, type Path } from "../../value/path.js";
import type { CaptureMode } from "../../value/capture-mode.js";
import { nodeKind } from "../../value/kinds/dom.js";
import { isObject, type Shape } from "../../value/shape.js";
import { unwrapLoop } from "../../value/stand-in.js";
import { Traversal, type CaptureHooks } from "../../value/traversal.js";
import { hasTrait, type Effect } from "./effects.js";
import { editMarkup } from "./markup-rules.js";
import type { Reporter, Result } from "./reporter.js";
import { describeRule, type Rule, type RuleOf } from "./rule.js";
import { Scrubber, scrubKeys, surveyIds, type Scrub } from "./scrubbing.js";
import { joinSerializers, textOfUnwrapped } from "./serializer.js";

/** Where a rule is asked about, and the values there if both are known. */
export interface RulePlace {
  readonly wantPath: Path;
  readonly gotPath: Path;
  readonly values?: readonly [want: unknown, got: unknown];
}

/** Which texts the scrubs rewrite. The two narrower ones are for older-readings.ts. */
export type ScrubReach = "strings" | "allButAttributeNames" | "all";

/** A rule that decides whether two values are equal. */
type Judge = RuleOf<"comparer" | "tolerance" | "byEquals">;

/** One call of a transformer, on the present value or on one that encloses it. */
interface Applied {
  readonly rule: Rule;
  readonly depth: number;
  readonly input: unknown;
  output: unknown;
}

const placeText = (path: Path): string => formatPath(path) || "the root";

function holds({ filters }: Rule, { wantPath, gotPath, values }: RulePlace): boolean {
  return (
    filters.paths.every((test) => test(wantPath, gotPath)) &&
    filters.values.every((test) => values !== undefined && test(...values))
  );
}

function refuseSeveral(rules: readonly Rule[], path: Path): void {
  if (rules.length < 2) return;
  const list = rules
    .map((rule) => `\n  ${describeRule(rule)}`)
    .sort()
    .join("");
  throw new Error(
    `More than one rule applies at ${placeText(path)}:${list}\nNarrow them with filterPath() or filterValues(), so that only one does.`,
  );
}

/** The place while only one side is captured. A filter on values then gets that value as both arguments. */
const oneSided = (traversal: Traversal, value: unknown): RulePlace => ({
  wantPath: traversal.path,
  gotPath: traversal.path,
  values: [value, value],
});

/** The rules of one comparison. The order that they came in matters only among scrubs and among serializers. */
export class RuleSet {
  private readonly byType = new Map<Effect["type"], Rule[]>();
  private readonly applied = new WeakMap<Traversal, Applied[]>();
  readonly scrubs: readonly Scrub[];
  private comparerCalls = 0;

  constructor(rules: readonly Rule[]) {
    for (const rule of joinSerializers(rules)) {
      this.byType.set(rule.effect.type, [...this.all(rule.effect.type), rule]);
    }
    // Colours go first, since a code in the middle of a text would keep a pattern from matching it.
    const scrubs = rules.filter((rule) => hasTrait(rule, "rewritesText")) as Scrub[];
    this.scrubs = [...new Set([...this.all("ignoreColors"), ...scrubs])];
  }

  private all<T extends Effect["type"]>(type: T): RuleOf<T>[] {
    return (this.byType.get(type) ?? []) as RuleOf<T>[];
  }

  has(type: Effect["type"]): boolean {
    return this.byType.has(type);
  }

  applies(type: Effect["type"], place: RulePlace): boolean {
    return this.byType.get(type)?.some((rule) => holds(rule, place)) ?? false;
  }

  get reporters(): Reporter[] {
    return this.all("reporter").map((rule) => rule.effect.reporter);
  }

  /**
   * The hooks by which the rules take part in capturing one side, whose whole value is `root`.
   *
   * @param options.scrubReach Which texts the scrubs rewrite.
   * @param options.asText Give what a serializer has unwrapped as plain text, and not as a stand-in.
   */
  captureHooks(
    root: unknown,
    captureMode: CaptureMode,
    {
      maps = true,
      ignores = true,
      scrubReach = "all",
      asText = false,
    }: { maps?: boolean; ignores?: boolean; scrubReach?: ScrubReach; asText?: boolean } = {},
  ): CaptureHooks {
    const prepare: CaptureHooks["prepare"] = (value, traversal, isCoerced) => {
      const prepared = this.prepare(value, traversal, isCoerced);
      return asText ? this.asText(prepared, traversal) : prepared;
    };
    const captureHooks: CaptureHooks = {
      // A filter on values cannot be asked about one side, so such a value is stored as it is.
      ignores: ({ path }) => ignores && this.applies("ignore", { wantPath: path, gotPath: path }),
      prepare: maps ? prepare : undefined,
      choose: this.has("choice") ? (value, traversal) => this.choose(value, traversal) : undefined,
      hidesPrivate: (value, traversal) => this.applies("publicOnly", oneSided(traversal, value)),
      keepsKeyOrder: (value, traversal) => this.applies("ordered", oneSided(traversal, value)),
    };
    const scrubs = maps && this.scrubs.length > 0;
    if (scrubs || this.has("ignoreMarkup")) {
      const reach = scrubs ? scrubReach : "strings";
      captureHooks.rewriteShape = (shape, value, traversal) =>
        this.rewriteShape(shape, value, traversal, reach);
    }
    if (!scrubs) return captureHooks;
    const scrubber = new Scrubber(this.scrubs, () => {
      const traversal = new Traversal(captureHooks, captureMode);
      return surveyIds(root, traversal, (value) =>
        this.applies("unordered", oneSided(traversal, value)),
      );
    });
    captureHooks.scrub = (text, isMeant) =>
      scrubber.scrub(text, isMeant as (rule: Rule) => boolean);
    return captureHooks;
  }

  /** Applies the rules to the texts that are not values of their own: keys, and markup. */
  private rewriteShape(
    shape: Shape,
    value: object,
    traversal: Traversal,
    reach: ScrubReach,
  ): Shape {
    const scrub =
      reach === "strings"
        ? undefined
        : (text: string): string => this.prepare(text, traversal, true) as string;
    if (shape.kind !== nodeKind) return scrub ? scrubKeys(shape, traversal, scrub) : shape;
    const rules = this.all("ignoreMarkup").filter((rule) =>
      holds(rule, oneSided(traversal, value)),
    );
    return editMarkup(shape, value, rules, {
      scrubText: scrub,
      scrubName: reach === "all" ? scrub : undefined,
    });
  }

  /** A rule for a class beats one for all values. Between equals, fields win, since they show more. */
  private choose(value: object, traversal: Traversal): "view" | "fields" | undefined {
    const effects = this.all("choice")
      .filter(
        (rule) => holds(rule, oneSided(traversal, value)) && (rule.effect.covers?.(value) ?? true),
      )
      .map(({ effect }) => effect);
    const deciding = effects.some(({ covers }) => covers)
      ? effects.filter(({ covers }) => covers)
      : effects;
    return deciding.some(({ by }) => by === "fields") ? "fields" : deciding.at(0)?.by;
  }

  /** A value after its transformers and scrubs. */
  prepare(value: unknown, traversal: Traversal, isCoerced: boolean, place?: RulePlace): unknown {
    if (this.has("transformer") && !isCoerced) value = this.transform(value, traversal, place);
    if (typeof value !== "string" || !traversal.captureHooks?.scrub) return value;
    const at = place ?? oneSided(traversal, value);
    return traversal.captureHooks.scrub(value, (rule) => holds(rule, at));
  }

  /** For a value that a serializer has unwrapped, its text after the scrubs. Any other stays as it is. */
  asText(prepared: unknown, traversal: Traversal): unknown {
    const text = textOfUnwrapped(prepared);
    return text === undefined ? prepared : this.prepare(text, traversal, true);
  }

  /**
   * Runs transformers on a value until none covers the result.
   *
   * @example
   * With one rule from Money to Decimal and one from Decimal to text, a Money becomes text.
   */
  private transform(value: unknown, traversal: Traversal, place?: RulePlace): unknown {
    const depth = traversal.path.length;
    const applied = this.applied.get(traversal) ?? [];
    this.applied.set(traversal, applied);
    while (applied.length > 0 && applied[applied.length - 1].depth >= depth) applied.pop();
    const start = applied.length;
    for (;;) {
      const at = place ?? oneSided(traversal, value);
      const covering = this.all("transformer").filter(
        (rule) =>
          !isOwnOutput(applied, rule, value, depth) && holds(rule, at) && rule.effect.covers(value),
      );
      if (covering.length === 0) break;
      const preferred = covering.filter(({ effect }) => !effect.isFallback);
      const rules = preferred.length > 0 ? preferred : covering;
      refuseSeveral(
        applied.length > start ? rules : [...rules, ...this.covering("comparer", place)],
        traversal.path,
      );
      const [rule] = rules;
      // The input contains itself. Reuse the earlier output, so that the result has the same cycle.
      const enclosing = applied.find((entry) => entry.rule === rule && entry.input === value);
      if (enclosing) return enclosing.output;
      applied.push({ rule, depth, input: value, output: undefined });
      try {
        value = unwrapLoop(rule.effect.map(value));
      } catch (cause) {
        throw new PrintError(
          traversal.path,
          `made the ${describeRule(rule)} throw: ${messageOf(cause)}`,
          { cause },
        );
      }
    }
    for (let i = start; i < applied.length; i++) applied[i].output = value;
    return value;
  }

  private covering(type: Judge["effect"]["type"], place?: RulePlace): Judge[] {
    const values = place?.values;
    if (!place || !values) return [];
    return this.all(type).filter((rule) => holds(rule, place) && rule.effect.covers(...values));
  }

  /** The verdict of a comparer or of the tolerances, if any covers these values. */
  judge(place: Required<RulePlace>): Result | undefined {
    const comparers = this.covering("comparer", place);
    if (comparers.length > 0) {
      refuseSeveral(comparers, place.gotPath);
      return { equal: this.ask(comparers[0], place), by: "comparer" };
    }
    const tolerances = [...this.covering("tolerance", place), ...this.covering("byEquals", place)];
    if (tolerances.length === 0) return undefined;
    const accepting = tolerances.find((rule) => rule.effect.equal(...place.values));
    return { equal: accepting !== undefined, by: (accepting ?? tolerances[0]).name };
  }

  /** Calls a comparer. The first 16 calls, ever fewer later ones, and each "no" are repeated, to catch an inconsistent one. */
  private ask(rule: Judge, { values: [want, got], gotPath }: Required<RulePlace>): boolean {
    const { equal } = rule.effect;
    const verdict: unknown = equal(want, got);
    const calls = ++this.comparerCalls;
    const isChecked = calls <= 16 || (calls & (calls - 1)) === 0 || !verdict;
    let fault: string | undefined;
    if (typeof verdict !== "boolean")
      fault = `returned ${typeof verdict}. It must return true or false`;
    else if (isChecked && equal(want, got) !== verdict) {
      fault = "gave two answers for the same values. It must be deterministic";
    } else if (isChecked && equal(got, want) !== verdict) {
      fault =
        "gave another answer with its arguments swapped. It must be symmetric, as Math.abs(a - b) < 1 is";
    }
    if (fault) throw new Error(`At ${placeText(gotPath)}, the ${describeRule(rule)} ${fault}.`);
    return verdict as boolean;
  }
}

/**
 * A transformer skips its result, the input that it has wrapped, and the primitives in its result,
 * or `(s) => s.split(",")` would never end. Other objects in its result are fresh input.
 */
function isOwnOutput(
  applied: readonly Applied[],
  rule: Rule,
  value: unknown,
  depth: number,
): boolean {
  const last = applied.findLast((entry) => entry.rule === rule);
  return last !== undefined && (last.depth === depth || !isObject(value) || last.input === value);
}
