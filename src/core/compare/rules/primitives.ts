// The rules that all others are made of.
import { noteCaller } from "../../../platform/stack.js";
import { toTest, type ClassOrPredicate, type InstanceOf } from "../../value/class-test.js";
import type { Path } from "../../value/path.js";
import { refuseAsync } from "../../value/shape.js";
import type { Effect } from "./effects.js";
import { pathTest, type PathPattern } from "./path-pattern.js";
import type { Reporter } from "./reporter.js";
import { Rule, type Filters } from "./rule.js";

function needFunction(value: unknown, caller: string, example: string): void {
  if (typeof value !== "function") {
    throw new TypeError(
      `${caller}() needs a function such as ${example}, but got ${typeof value}.`,
    );
  }
}

/** A rule that holds at the given paths, or everywhere if there are none. */
export function ruleAt(
  type: "ignore" | "ordered" | "unordered",
  paths: readonly PathPattern[],
  caller: (...args: never[]) => unknown,
): Rule {
  const tests = paths.length === 0 ? [] : [pathTest(paths, type, "exact")];
  return new Rule(type, { type }, noteCaller(caller), { paths: tests, values: [] });
}

/**
 * Leaves the values at these paths out of the comparison, whether they differ or are missing.
 * With no path, it must be narrowed by `filterPath` or `filterValues`.
 *
 * @example
 * expect(want).equal(got, ignore("id", "orders.*.createdAt", "**.etag"));
 */
export function ignore(...paths: PathPattern[]): Rule {
  return ruleAt("ignore", paths, ignore);
}

/**
 * Decides equality where both sides are of a class, or pass a predicate. It must give the same
 * answer each time, and for either order of its arguments.
 *
 * @example
 * equal(want, got, comparer(URL, (a, b) => a.pathname === b.pathname));
 */
export function comparer<C extends ClassOrPredicate>(
  type: C,
  equal: (a: InstanceOf<C>, b: InstanceOf<C>) => boolean,
): Rule {
  const test = toTest(type, "comparer");
  needFunction(equal, "comparer", "(a, b) => a.id === b.id");
  const effect: Effect = {
    type: "comparer",
    covers: (want, got) => test(want) && test(got),
    equal: (a, b) => refuseAsync(equal(a as InstanceOf<C>, b as InstanceOf<C>), "A comparer()"),
  };
  return new Rule("comparer", effect, noteCaller(comparer));
}

/**
 * Replaces each value of a class, or that passes a predicate, before it is compared or stored.
 * In an assertion only `got` is mapped, because `want` is the stored result.
 *
 * @example
 * transformer(Decimal, (d) => expect.instance("Decimal", d.toString()));
 */
export function transformer<C extends ClassOrPredicate>(
  type: C,
  map: (value: InstanceOf<C>) => unknown,
): Rule {
  const covers = toTest(type, "transformer");
  needFunction(map, "transformer", "(value) => value.toString()");
  const effect: Effect = {
    type: "transformer",
    covers,
    map: (value) => refuseAsync(map(value as InstanceOf<C>), "It"),
  };
  return new Rule("transformer", effect, noteCaller(transformer));
}

function narrow(rule: Rule, caller: string, added: Partial<Filters>): Rule {
  if (!(rule instanceof Rule) || rule.effect.type === "reporter") {
    throw new TypeError(
      `${caller}() takes one rule to narrow as its second argument, such as ignore() or approx({ margin: 0.1 }).`,
    );
  }
  return new Rule(rule.name, rule.effect, rule.site, {
    paths: [...rule.filters.paths, ...(added.paths ?? [])],
    values: [...rule.filters.values, ...(added.values ?? [])],
  });
}

/**
 * Narrows a rule to the value at a path and all that is inside it, or to the values whose keys
 * from the root pass a predicate.
 *
 * @example
 * filterPath("stats", approx({ fraction: 0.01 }));
 * filterPath((path) => String(path.at(-1)).endsWith("At"), ignore());
 */
export function filterPath(
  path: PathPattern | ((path: readonly unknown[]) => boolean),
  rule: Rule,
): Rule {
  if (typeof path !== "function") {
    return narrow(rule, "filterPath", { paths: [pathTest([path], "filterPath", "inside")] });
  }
  const holds = (keys: Path): boolean =>
    refuseAsync(path([...keys]), "The predicate of filterPath()");
  return narrow(rule, "filterPath", {
    paths: [(want, got) => holds(got) && (want === got || holds(want))],
  });
}

/**
 * Narrows a rule to the pairs of values that pass a predicate.
 *
 * @example
 * filterValues((a, b) => a instanceof Date && b instanceof Date, ignore());
 */
export function filterValues(test: (a: unknown, b: unknown) => boolean, rule: Rule): Rule {
  needFunction(test, "filterValues", "(a, b) => typeof a === typeof b");
  return narrow(rule, "filterValues", {
    values: [(a, b) => refuseAsync(test(a, b), "The predicate of filterValues()")],
  });
}

/**
 * Lets you watch the comparison, step by step.
 *
 * @example
 * const keys: unknown[] = [];
 * equal(want, got, reporter({
 *   pushStep: (step) => keys.push(step.key),
 *   report: (result) => result.equal || console.log(keys.slice(1).join(".")),
 *   popStep: () => keys.pop(),
 * }));
 */
export function reporter(watcher: Reporter): Rule {
  const methods = ["pushStep", "report", "popStep"] as const;
  if (
    !methods.some((method) => typeof (watcher as Reporter | undefined)?.[method] === "function")
  ) {
    throw new TypeError(
      "reporter() takes an object with the methods pushStep, report and popStep.",
    );
  }
  return new Rule("reporter", { type: "reporter", reporter: watcher });
}
