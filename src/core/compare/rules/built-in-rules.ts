// The everyday rules. Each only checks its arguments and names an effect (effects.ts). Every export of this
// file is public, so a new rule that reuses an effect needs no other file.
import { quoted } from "../../base/text.js";
import { toTest, type ClassOrPredicate } from "../../value/class-test.js";
import { describe } from "../../value/describe.js";
import { timeOf } from "../../value/kinds/scalars.js";
import { hasMethod, refuseAsync } from "../../value/shape.js";
import type { PathPattern } from "./path-pattern.js";
import { ruleAt } from "./primitives.js";
import { Rule } from "./rule.js";

function tolerance<T>(
  name: string,
  covers: (want: unknown, got: unknown) => boolean,
  equal: (want: T, got: T) => boolean,
  type: "tolerance" | "byEquals" = "tolerance",
): Rule {
  return new Rule(name, {
    type,
    covers,
    equal: equal as (want: unknown, got: unknown) => boolean,
  });
}

function needAmount(amount: unknown, label: string, example: string): void {
  if (typeof amount === "number" && amount >= 0) return;
  const shown = typeof amount === "number" ? amount : typeof amount;
  throw new RangeError(
    `${label} must be a number, zero or more, but got ${shown}. For instance: ${example}.`,
  );
}

/**
 * Takes finite numbers as equal if they are within `margin` of each other, or within `fraction`
 * of the one nearer to zero. It reaches into typed arrays too.
 *
 * @example
 * expect({ total: 0.3 }).equal({ total: 0.1 + 0.2 }, approx({ margin: 1e-9 }));
 */
export function approx(amounts: { margin?: number; fraction?: number }): Rule {
  const example = "approx({ margin: 0.01 })";
  const { margin = 0, fraction = 0, ...others } = { ...amounts };
  const [unknown] = Object.keys(others);
  if (unknown !== undefined || (amounts?.margin ?? amounts?.fraction) === undefined) {
    const found = unknown === undefined ? "" : `, but got ${quoted(unknown)}`;
    throw new TypeError(
      `approx() takes a margin, a fraction or both${found}. For instance: ${example}.`,
    );
  }
  needAmount(margin, "The margin of approx()", example);
  needAmount(fraction, "The fraction of approx()", "approx({ fraction: 0.01 })");
  return tolerance<number>(
    "approx",
    (want, got) => Number.isFinite(want) && Number.isFinite(got),
    (want, got) => {
      const gap = Math.abs(want - got);
      return gap <= margin || gap <= fraction * Math.min(Math.abs(want), Math.abs(got));
    },
  );
}

/**
 * Takes dates as equal if they are within `milliseconds` of each other.
 *
 * @example
 * expect({ at: new Date() }).equal(event, approxTime(1000));
 */
export function approxTime(milliseconds: number): Rule {
  needAmount(milliseconds, "The milliseconds of approxTime()", "approxTime(1000)");
  const isDate = toTest(Date, "approxTime");
  /** The class of a valid date that holds nothing but its time. */
  const classOf = (value: unknown): string | undefined => {
    if (!isDate(value)) return undefined;
    const { atom, keys, className } = describe(value as Date, false);
    return atom !== "" && keys.length === 0 ? String(className) : undefined;
  };
  return tolerance<Date>(
    "approxTime",
    (want, got) => classOf(want) !== undefined && classOf(want) === classOf(got),
    (want, got) => Math.abs(timeOf(want) - timeOf(got)) <= milliseconds,
  );
}

/**
 * Compares two real instances of one class by its `equals` method, if it has one.
 *
 * @example
 * equal(new Decimal("1.50"), new Decimal("1.5"), byEquals());
 */
export function byEquals(): Rule {
  type Comparable = { equals(other: unknown): unknown };
  const accepts = (a: Comparable, b: Comparable): boolean =>
    Boolean(refuseAsync(a.equals(b), "Under byEquals(), the method equals()"));
  return tolerance<Comparable>(
    "byEquals",
    (want, got) =>
      hasMethod(want, "equals") &&
      hasMethod(got, "equals") &&
      Object.getPrototypeOf(want) === Object.getPrototypeOf(got) &&
      hasMethod(Object.getPrototypeOf(want), "equals"),
    (want, got) => accepts(want, got) && accepts(got, want),
    "byEquals",
  );
}

/**
 * Waives the order of the arrays, Maps and Sets at these paths; with no path, of all of them.
 *
 * @example
 * expect({ tags: ["a", "b"] }).equal({ tags: ["b", "a"] }, unordered("tags"));
 */
export function unordered(...paths: PathPattern[]): Rule {
  return ruleAt("unordered", paths, unordered);
}

/**
 * Makes the order of keys count in the objects at these paths; with no path, in all of them.
 *
 * @example
 * expectFile(packageJson, ordered("exports"));
 */
export function ordered(...paths: PathPattern[]): Rule {
  return ruleAt("ordered", paths, ordered);
}

const globalOf = ({ source, flags }: RegExp): RegExp =>
  new RegExp(source, `${flags.replace(/[gy]/g, "")}g`);

/** Spelled as it always was, since older-readings.ts sorts by a pattern's text. */
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;

/**
 * A scrub that keeps relations: the first distinct match in a value becomes `<id 1>` wherever it
 * occurs, the next `<id 2>`, and so on.
 *
 * @example
 * expectFile({ users, orders }, numbered("uuid"), numbered(/cus_\w+/, "customer"));
 */
export function numbered(pattern: RegExp | "uuid", label = "id"): Rule {
  if ((pattern !== "uuid" && !toTest(RegExp, "numbered")(pattern)) || typeof label !== "string") {
    throw new TypeError(
      'numbered() takes a regular expression or "uuid", and may take a label. For instance: numbered(/cus_\\w+/, "customer").',
    );
  }
  const everywhere = globalOf(pattern === "uuid" ? UUID : pattern);
  return new Rule("numbered", {
    type: "numbered",
    id: `${String(everywhere)} ${label}`,
    pattern: everywhere,
    label,
  });
}

/**
 * Rewrites every match of a pattern, as `replaceAll` does: in strings, keys, markup and `raw` text.
 * Scrubs run in the order given.
 *
 * @example
 * expectFile(log, scrub(/\d+ms/, "<time>"));
 */
export function scrub(
  pattern: RegExp,
  replacement: string | ((match: string, ...groups: string[]) => string),
): Rule {
  const isReplacement = typeof replacement === "string" || typeof replacement === "function";
  if (!toTest(RegExp, "scrub")(pattern) || !isReplacement) {
    throw new TypeError(
      'scrub() takes a regular expression and its replacement. For instance: scrub(/\\d+ms/, "<time>").',
    );
  }
  const everywhere = globalOf(pattern);
  const replace =
    typeof replacement === "string"
      ? replacement
      : (match: string, ...groups: string[]): string =>
          refuseAsync(replacement(match, ...groups), "The replacement of scrub()");
  return new Rule("scrub", {
    type: "scrub",
    id: `${String(everywhere)} ${String(replacement)}`,
    map: (text) => text.replace(everywhere, replace as string),
  });
}

/**
 * Leaves a terminal's codes, such as colours, out of text and `raw` text, on both sides and before any scrub.
 *
 * @example
 * expectFile(stdout, ignoreColors());
 */
export function ignoreColors(): Rule {
  return new Rule("ignoreColors", { type: "ignoreColors" });
}

/**
 * Takes a missing property, `undefined`, `null` and empty collections as alike.
 *
 * @example
 * equal({ tags: [] }, {}, equateEmpty());
 */
export function equateEmpty(): Rule {
  return new Rule("equateEmpty", { type: "equateEmpty" });
}

/**
 * Leaves `#private` fields out.
 *
 * @example
 * expectFile(client, publicOnly());
 */
export function publicOnly(): Rule {
  return new Rule("publicOnly", { type: "publicOnly" });
}

function choice(name: string, by: "view" | "fields", type: ClassOrPredicate | undefined): Rule {
  return new Rule(name, {
    type: "choice",
    by,
    covers: type === undefined ? undefined : toTest(type, name),
  });
}

/**
 * Sees the values of a class, or all that have one, by their view: the value of a ref or a signal, a
 * collection's items, or the result of `toJSON()`.
 *
 * @example
 * expectFile(order, byView(Money));
 */
export function byView(type?: ClassOrPredicate): Rule {
  return choice("byView", "view", type);
}

/**
 * Stores the values of a class, or all values, by their fields, even if a dependency defines their view.
 *
 * @example
 * expectFile(parse(query), byFields(Location));
 */
export function byFields(type?: ClassOrPredicate): Rule {
  return choice("byFields", "fields", type);
}
