// The options of assertions: rules, and the settings of `expectFile`.
import type { Nested } from "../core/compare/rules/options.js";
import type { Rule } from "../core/compare/rules/rule.js";
import { EXTENSION } from "../protocol/golden-name.js";
import type { SettingChecks } from "../core/base/settings.js";

/** Where `expectFile` keeps a golden, and how it reports a mismatch. */
export interface GoldenSettings {
  /** Names the file `@name.golden`. The tests of one test file may share it. */
  name?: string | undefined;
  /** An extension to add, so that editors know the content: `"html"` gives `….golden.html`. */
  ext?: string;
  /** A folder to use instead, from the project's root. Cleaning removes its goldens only inside `testdata`, and only unnamed ones. */
  dir?: string;
  /** The golden's whole path, from the test file's folder. It must lie in the repository, and is never pruned. */
  file?: string;
  /** Leads the report of a mismatch. */
  message?: string | undefined;
}

/** A rule, a settings object, or an array of those. */
export type Option = Nested<Rule | GoldenSettings>;

const isText = (value: unknown): value is string =>
  typeof value === "string" && /^[^\0]+$/.test(value);

export const GOLDEN_SETTINGS: SettingChecks<GoldenSettings> = {
  name: ["a string that is not empty", isText],
  ext: [
    'an extension such as "html" or "d.ts"',
    (value) => isText(value) && EXTENSION.test(value.replace(/^\./, "")),
  ],
  dir: ['a folder such as "fixtures"', isText],
  file: ['a path such as "./out/page.html"', isText],
  message: ["a string", (value) => typeof value === "string"],
};
