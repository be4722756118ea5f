// Without isolation, a worker runs many test files, and evaluates the modules that they share once.
// So each call of `configure` is kept with what decides which files it holds for.
import type { RunnerTestFile } from "vitest";
import { toJson } from "../platform/json.js";
import { hasTrait } from "../core/compare/rules/effects.js";
import { parseOptions, type Options } from "../core/compare/rules/options.js";
import { framesOf, isBuiltIn, noteCaller } from "../platform/stack.js";
import { hasSharedState, sharedState } from "../platform/shared-state.js";
import { isPastSetup } from "../vitest-adapter/runner.js";
import { moduleBeingEvaluated } from "../vitest-adapter/worker-modules.js";
import { currentAttempt, currentFile, importsOf } from "./attempt.js";
import { GOLDEN_SETTINGS, type GoldenSettings, type Option } from "./options.js";

interface Calls {
  /** The test or the test file during which they were made. */
  readonly during: object | undefined;
  readonly file: RunnerTestFile | undefined;
  readonly wasPastSetup: boolean;
  /** The module that made them as it was evaluated: they hold for each file that imports it. */
  readonly module: object | undefined;
  readonly options: Option[];
}

/** By the stack that made them. When a setup file or a hook runs again, its calls replace the old. */
const configured = (): Map<string, Calls> => sharedState("options", () => new Map<string, Calls>());

/**
 * Adds options to every assertion. In a setup file it holds for all tests; anywhere else, from then
 * on, for the test files that run or import that code.
 *
 * @example
 * configure(ignore("**.createdAt"), transformer(Decimal, String));
 */
export function configure(...options: Option[]): void {
  parseOptions(options, GOLDEN_SETTINGS, "configure");
  const frames = framesOf(noteCaller(configure, 30)).filter((frame) => !isBuiltIn(frame));
  const end = frames.findIndex(
    ({ script }, i) => i > 0 && /\/node_modules\/(?:@?vitest|vite-node)\//.test(script),
  );
  const own = end < 0 ? frames : frames.slice(0, end);
  const key = toJson(own.map(({ script, line, column }) => [script, line, column]));
  const file = currentFile();
  const during = (file && currentAttempt()) ?? file;
  const earlier = configured().get(key);
  if (earlier && earlier.during === during) return void earlier.options.push(options);
  configured().set(key, {
    during,
    file,
    wasPastSetup: file !== undefined && isPastSetup(file),
    module: moduleBeingEvaluated(own.at(-1)?.script ?? ""),
    options: [options],
  });
}

/** Calls from setup files hold for every test file. It takes the end of the setup to show that they came before it. */
const isFromSetup = ({ file, wasPastSetup }: Calls): boolean =>
  !file || (!wasPastSetup && isPastSetup(file));

const NO_OPTIONS: Options<GoldenSettings> = { rules: [], settings: {} };

/** An assertion's own options, after those of `configure`. Only its scrubs go before them. */
export function resolveOptions(own: readonly Option[], caller: string): Options<GoldenSettings> {
  const calls = hasSharedState("options") ? [...configured().values()] : [];
  if (own.length + calls.length === 0) return NO_OPTIONS;
  const testFile = currentFile();
  const shared = calls.filter(
    (one) =>
      isFromSetup(one) ||
      one.file === testFile ||
      (one.module && testFile && importsOf(testFile).has(one.module)),
  );
  // A rule that is listed twice keeps its first place.
  const ownScrubs = parseOptions(own, GOLDEN_SETTINGS, caller).rules.filter((rule) =>
    hasTrait(rule, "rewritesText"),
  );
  const all = [ownScrubs, shared.map(({ options }) => options), own];
  return parseOptions(all, GOLDEN_SETTINGS, caller);
}
