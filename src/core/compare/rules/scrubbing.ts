// Applies the rules that rewrite text to one value. `numbered` must give the same numbers on every run, so it
// first surveys the whole value, to list its ids in an order that does not depend on them.
import { ascending } from "../../base/collect.js";
import { withoutCodes } from "../../base/terminal-codes.js";
import { quoted } from "../../base/text.js";
import { objectKind } from "../../value/kinds/collections.js";
import { ENTRY_KEY, PrintError } from "../../value/path.js";
import { chosenView } from "../../value/capture.js";
import { readOnce } from "../../value/read-once.js";
import { isObject, type Holder, type Key, type Shape } from "../../value/shape.js";
import { unwrapLoop } from "../../value/stand-in.js";
import type { Traversal } from "../../value/traversal.js";
import type { Rule, RuleOf } from "./rule.js";

/** A rule that rewrites text. */
export type Scrub = RuleOf<"ignoreColors" | "scrub" | "numbered">;

/** While other scrubs run, a match is held as noncharacters, which no pattern of the user's touches. */
const MARK = /\ufdd0([\ufdd1-\ufde0]+)\ufdef/g;

const markOf = (index: number): string =>
  `\ufdd0${index.toString(16).replace(/./g, (digit) => String.fromCharCode(0xfdd1 + parseInt(digit, 16)))}\ufdef`;

const indexOf = (digits: string): number =>
  Array.from(digits).reduce((sum, digit) => sum * 16 + digit.charCodeAt(0) - 0xfdd1, 0);

/** A part of a value with its ids blanked out, and those ids in order. */
interface Outline {
  readonly blanked: string;
  readonly ids: readonly number[];
}

export class Scrubber {
  private readonly rules: readonly Scrub[];
  /** Each distinct match, in the order in which it happened to be met. */
  private readonly matches = new Map<string, number>();
  private readonly labels: string[] = [];
  private readonly names = new Map<number, string>();
  private readonly counts = new Map<string, number>();
  private survey: (() => readonly number[]) | undefined;
  private isSurveying = false;

  /** @param survey Lists the ids of the whole value, in the order in which to number them. */
  constructor(rules: Scrubber["rules"], survey: () => readonly number[]) {
    this.rules = rules;
    this.survey = survey;
  }

  scrub(text: string, holds: (rule: Rule) => boolean): string {
    const marked = this.rules.reduce(
      (done, rule) => (holds(rule) ? this.apply(rule.effect, done) : done),
      text,
    );
    if (this.isSurveying || this.matches.size === 0) return marked;
    return marked.replace(MARK, (_, digits: string) => this.nameOf(indexOf(digits)));
  }

  private apply(effect: Scrub["effect"], text: string): string {
    if (effect.type === "ignoreColors") return withoutCodes(text);
    if (effect.type === "scrub") return effect.map(text);
    return text.replace(effect.pattern, (match) => {
      if (match === "") return match;
      const key = `${effect.label} ${match}`;
      if (!this.matches.has(key)) this.matches.set(key, this.labels.push(effect.label) - 1);
      return markOf(this.matches.get(key) ?? 0);
    });
  }

  private nameOf(index: number): string {
    const { survey } = this;
    if (survey) {
      this.survey = undefined;
      this.isSurveying = true;
      try {
        for (const id of survey()) this.nameOf(id);
      } finally {
        this.isSurveying = false;
      }
    }
    let name = this.names.get(index);
    if (name === undefined) {
      const label = this.labels[index];
      const count = (this.counts.get(label) ?? 0) + 1;
      this.counts.set(label, count);
      this.names.set(index, (name = `<${label} ${count}>`));
    }
    return name;
  }
}

function outlineOfText(text: string): Outline {
  const ids = Array.from(text.matchAll(MARK), ([, digits]) => indexOf(digits));
  return { blanked: ids.length > 0 ? text.replace(MARK, "\ufdd0") : text, ids };
}

const joined = (parts: readonly Outline[]): Outline => ({
  blanked: `(${parts.map(({ blanked }) => blanked).join()})`,
  ids: parts.flatMap(({ ids }) => ids),
});

/**
 * The ids in a value, in an order that depends neither on them nor on any order that is not compared.
 * Parts that differ only in their ids come last, by when most of those have their numbers.
 *
 * @example
 * { b: X, a: Y } and { a: Y, b: X } both give Y, X: keys are sorted, since their order does not count.
 */
export function surveyIds(
  root: unknown,
  traversal: Traversal,
  isUnordered: (value: object) => boolean,
): number[] {
  const late: (readonly number[])[] = [];
  function sorted(parts: Outline[]): Outline[] {
    parts.sort((a, b) => ascending(a.blanked, b.blanked));
    return parts.map((part, i) => {
      const isTied = [parts[i - 1], parts[i + 1]].some(
        (other?: Outline) => other?.blanked === part.blanked,
      );
      if (isTied) late.push(part.ids);
      return isTied ? { ...part, ids: [] } : part;
    });
  }
  function at(key: unknown, read: () => unknown, isCoerced = false): Outline {
    traversal.path.push(key);
    const outline =
      !isCoerced && traversal.captureHooks?.ignores?.(traversal)
        ? joined([])
        : outlineOf(read(), isCoerced);
    traversal.path.pop();
    return outline;
  }
  function outlineOf(given: unknown, isCoerced: boolean): Outline {
    traversal.count(given);
    const value = traversal.captureHooks?.prepare?.(unwrapLoop(given), traversal, isCoerced);
    if (!isObject(value)) return outlineOfText(String(value));
    if (traversal.ancestors.includes(value)) return joined([]);
    const view = chosenView(value, traversal);
    if (view) {
      traversal.push(value);
      const outline = outlineOf(view.value, false);
      traversal.leave();
      return outline;
    }
    const { kind, atom, items, itemKeys, keys, holder } = traversal.enter(value);
    const itemParts = Array.from(items, (item, i) =>
      itemKeys
        ? joined([
            at(ENTRY_KEY, () => itemKeys[i], kind.coerces),
            at(itemKeys[i], () => item, kind.coerces),
          ])
        : at(i, () => item, kind.coerces),
    );
    const fields = keys.map((key) =>
      joined([outlineOfText(String(key)), at(key, () => traversal.read(holder, key))]),
    );
    traversal.leave();
    return joined([
      outlineOfText(atom),
      ...(isUnordered(value) ? sorted(itemParts) : itemParts),
      ...(traversal.captureHooks?.keepsKeyOrder?.(value, traversal) ? fields : sorted(fields)),
    ]);
  }
  return [outlineOf(root, false).ids, ...late].flat();
}

function refuseClash(
  before: readonly unknown[],
  after: readonly unknown[],
  traversal: Traversal,
): void {
  const first = new Map<unknown, unknown>();
  after.forEach((key, i) => {
    if (typeof key !== "string") return;
    if (first.has(key) && first.get(key) !== before[i]) {
      const [a, b] = [first.get(key), before[i]].map((old) => quoted(String(old)));
      throw new PrintError(
        traversal.path,
        `has two keys, ${a} and ${b}, that scrub() turns into the same, ${quoted(key)}. Keep them apart with numbered(), or narrow the scrub with filterPath().`,
      );
    }
    first.set(key, before[i]);
  });
}

/** A shape whose keys are scrubbed. A Map's keys are scrubbed as values, so here they are only checked. */
export function scrubKeys(
  shape: Shape,
  traversal: Traversal,
  scrub: (text: string) => string,
): Shape {
  const scrubKey = (key: unknown, step: unknown): unknown => {
    if (typeof key !== "string" || (shape.className && key[0] === "#")) return key;
    traversal.path.push(step);
    const scrubbed = scrub(key);
    traversal.path.pop();
    return scrubbed;
  };
  const { kind, keys, itemKeys } = shape;
  if (kind.isKeyedCollection && itemKeys)
    refuseClash(
      itemKeys,
      itemKeys.map((key) => scrubKey(key, ENTRY_KEY)),
      traversal,
    );
  if (kind !== objectKind) return shape;
  const scrubbed = keys.map((key) => scrubKey(key, key) as Key);
  if (scrubbed.every((key, i) => key === keys[i])) return shape;
  refuseClash(keys, scrubbed, traversal);
  const holder = Object.create(null) as Holder;
  scrubbed.forEach((key, i) =>
    Object.defineProperty(holder, key, {
      enumerable: true,
      get: () => readOnce(shape.holder, keys[i]),
    }),
  );
  return { ...shape, keys: scrubbed, holder };
}
