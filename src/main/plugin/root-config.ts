// Makes the plugin work from the root config of a monorepo. Vitest calls `configureVitest` only for
// projects that have the plugin, and the root is no project, so we add a reporter to start our session.
import type { TestUserConfig } from "vitest/config";
import { flagsAsWritten } from "../../protocol/flags.js";
import { CHANNEL, DEFAULT_DIR, type RunContext } from "../../protocol/record.js";
import { defaultReporters } from "../../vitest-adapter/reporters.js";
import type { PluginOptions } from "./options.js";
import AutogoldReporter from "./reporter.js";
import { hasAnySession } from "./session.js";

const UNREACHED =
  "With --reporter, Vitest before 5 does not run the plugin of a root config that has projects. Add autogold() to a project's config too, or use the autogold command.";

/** Fails a run that was given one of our flags but never started our session. It must not look like a success. */
function failIfUnreached(): void {
  if (hasAnySession() || !process.argv.some((arg) => arg.startsWith("--reporter"))) return;
  const asked = flagsAsWritten(process.argv, process.env);
  if (asked.length === 0) return;
  process.exitCode ||= 1;
  console.error(`autogold: ${asked.join(" ")} was not carried out. ${UNREACHED}`);
}

/** Adds our reporter to a config that has projects, before Vitest resolves it. */
export async function reachProjects(
  test: TestUserConfig | undefined,
  { dir, beside }: PluginOptions,
): Promise<void> {
  if (!test?.projects || !process.env.VITEST) return;
  const { reporters = [] } = test;
  const given = Array.isArray(reporters) ? reporters : [reporters];
  test.reporters = [
    ...(given.length > 0 ? given : await defaultReporters()),
    new AutogoldReporter(),
  ];

  // Every project inherits this, so tests find their goldens even if the reporter is dropped.
  const provided = test.provide as Record<string, RunContext | undefined> | undefined;
  const context: RunContext = {
    update: "none",
    review: false,
    dir: dir ?? provided?.[CHANNEL]?.dir ?? DEFAULT_DIR,
    beside: beside ?? provided?.[CHANNEL]?.beside,
    color: false,
    hint: `To accept got, run: vitest run --update\n${UNREACHED}`,
  };
  test.provide = { ...provided, [CHANNEL]: context };
  process.off("exit", failIfUnreached).on("exit", failIfUnreached);
}

/** `--reporter` replaces a config's reporters, ours too. In Vitest 5, `configureServer` can add ours again. */
export function restoreReporter(test: TestUserConfig | undefined): void {
  if (!test?.projects || !Array.isArray(test.reporters)) return;
  if (!test.reporters.some((reporter) => reporter instanceof AutogoldReporter))
    test.reporters.push(new AutogoldReporter());
}
