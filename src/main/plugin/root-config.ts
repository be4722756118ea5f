// Vitest runs `configureVitest` only for projects that have the plugin, and the root of a monorepo
// is no project. From there, a reporter is the way in.
import type { TestUserConfig } from "vitest/config";
import { CHANNEL, DEFAULT_DIR, type RunContext } from "../../protocol/record.js";
import type { PluginOptions } from "./options.js";
import AutogoldReporter from "./reporter.js";
import { hasAnySession } from "./session.js";

const UNREACHED =
  "With --reporter, Vitest before 5 does not run the plugin of a root config that has projects. Add autogold() to a project's config too, or use the autogold command.";

const OUR_FLAG = /^(?:-u$|--update|--clean$|--review$|--fail-on-u)/;
const OUR_VARIABLE = /^AUTOGOLD_(?:UPDATE|CLEAN|REVIEW|FAIL_ON_U\w+)=(?!(?:0|false|none)?$)/i;

/** A check that never ran must not look like one that passed. */
function failIfUnreached(): void {
  if (hasAnySession() || !process.argv.some((arg) => arg.startsWith("--reporter"))) return;
  const asked = [
    ...process.argv.filter((arg) => OUR_FLAG.test(arg)),
    ...Object.entries(process.env)
      .map((entry) => entry.join("="))
      .filter((setting) => OUR_VARIABLE.test(setting)),
  ];
  if (asked.length === 0) return;
  process.exitCode ||= 1;
  console.error(`autogold: ${asked.join(" ")} was not carried out. ${UNREACHED}`);
}

/** The reporters that Vitest chooses if a config names none, as it will not once ours is named. */
async function defaultReporters(): Promise<string[]> {
  const { configDefaults } = await import("vitest/config");
  if (configDefaults.reporters.length > 0) return configDefaults.reporters;
  // Vitest 4 lists no default, and makes this choice later.
  const { isAgent } = await import("std-env");
  const extra = process.env.GITHUB_ACTIONS === "true" ? ["github-actions"] : [];
  return [isAgent ? "agent" : "default", ...extra];
}

/** Adds our reporter to a config that has projects, before Vitest resolves it. */
export async function reachProjects(
  test: TestUserConfig | undefined,
  { dir }: PluginOptions,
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
    color: false,
    hint: `To accept got, run: vitest run --update\n${UNREACHED}`,
  };
  test.provide = { ...provided, [CHANNEL]: context };
  process.off("exit", failIfUnreached).on("exit", failIfUnreached);
}

/** `--reporter` replaces a config's reporters. Vitest 5 shows its server the list that results. */
export function restoreReporter(test: TestUserConfig | undefined): void {
  if (!test?.projects || !Array.isArray(test.reporters)) return;
  if (!test.reporters.some((reporter) => reporter instanceof AutogoldReporter))
    test.reporters.push(new AutogoldReporter());
}
