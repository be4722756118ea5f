// Reads the options of `equal`, `diff` and the assertions: rules and settings, in any order and nesting.
import { addSettings, type SettingChecks } from "../../base/settings.js";
import { describeRule, Rule } from "./rule.js";

/** An option, or an array of them at any depth. */
export type Nested<T> = T | readonly Nested<T>[];

export interface Options<S> {
  readonly rules: readonly Rule[];
  readonly settings: S;
}

function checkRule(rule: Rule): Rule {
  const { paths, values } = rule.filters;
  if (rule.effect.type === "ignore" && paths.length + values.length === 0) {
    throw new TypeError(
      `${describeRule(rule)} would ignore everything. Give it paths, as in ignore("id"), or narrow it with filterPath() or filterValues().`,
    );
  }
  return rule;
}

/** Sorts a call's options into rules and settings. A later setting replaces an earlier one. */
export function parseOptions<S extends object>(
  options: readonly unknown[],
  checks: SettingChecks<S>,
  caller: string,
): Options<S> {
  const rules = new Set<Rule>();
  const settings = {} as S;
  for (const option of options.flat(Infinity)) {
    if (option instanceof Rule) {
      rules.add(checkRule(option));
    } else if (Object.prototype.toString.call(option) === "[object Object]") {
      addSettings(settings, option as object, checks, caller);
    } else {
      const hint = typeof option === "function" ? " Call the function to make its rule." : "";
      throw new TypeError(
        `${caller}() takes rules, settings objects and arrays of them as options, but got ${option === null ? "null" : typeof option}.${hint}`,
      );
    }
  }
  return { rules: [...rules], settings };
}
