import { parseOptions, type Nested, type Options } from "../compare/options.js";
import type { SettingChecks } from "../value/settings.js";
import type { Rule } from "../compare/rule.js";
import { EXTENSION } from "../record/golden-name.js";
import { noteCaller, positionOf } from "../value/call-site.js";
import { currentFile } from "./attempt.js";

/** Where `expectFile` keeps a golden. */
export interface GoldenSettings {
  /** Names the file `@name.golden`. The tests of one test file may share it. */
  name?: string;
  /** An extension to add, so that editors know the content: `"html"` gives `….golden.html`. */
  ext?: string;
  /** A folder to use instead, from the project's root. Its files are never pruned. */
  dir?: string;
}

/** A rule, a settings object, or an array of those. */
export type Option = Nested<Rule | GoldenSettings>;

const isText = (value: unknown): value is string =>
  typeof value === "string" && /^[^\0]+$/.test(value);

const GOLDEN_SETTINGS: SettingChecks<GoldenSettings> = {
  name: ["a string that is not empty", isText],
  ext: [
    'an extension such as "html" or "d.ts"',
    (value) => isText(value) && EXTENSION.test(value.replace(/^\./, "")),
  ],
  dir: ['a folder such as "fixtures"', isText],
};

interface Configured {
  readonly options: readonly Option[];
  /** The test file that made the call, if it was not a setup file. */
  readonly onlyFor: string | undefined;
}

/** By call site: without isolation, a setup file runs again for each test file in a worker. */
function configured(): Map<string, Configured> {
  const host = globalThis as Record<symbol, Map<string, Configured> | undefined>;
  return (host[Symbol.for("vitest-autogold.options")] ??= new Map<string, Configured>());
}

/**
 * Sets options for every assertion. Call it from a setup file; in a test file, it holds for that
 * file from then on.
 *
 * @example
 * configure(ignore("**.createdAt"), transformer(Decimal, String));
 */
export function configure(...options: Option[]): void {
  parseOptions(options, GOLDEN_SETTINGS, "configure");
  const site = positionOf(noteCaller(configure));
  const testFile = currentFile()?.filepath;
  configured().set(JSON.stringify(site), {
    options,
    onlyFor: site?.file === testFile ? testFile : undefined,
  });
}

const NO_OPTIONS: Options<GoldenSettings> = { rules: [], settings: {} };

/** An assertion's own options, after those of `configure`. */
export function resolveOptions(own: readonly Option[], caller: string): Options<GoldenSettings> {
  const calls = configured();
  if (own.length + calls.size === 0) return NO_OPTIONS;
  const testFile = currentFile()?.filepath;
  const shared = [...calls.values()].filter(
    ({ onlyFor }) => onlyFor === undefined || onlyFor === testFile,
  );
  return parseOptions([shared.map(({ options }) => options), own], GOLDEN_SETTINGS, caller);
}
