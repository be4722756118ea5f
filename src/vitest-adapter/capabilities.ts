// The private members of Vitest that each feature needs in the main process. Any of them may move in a
// minor release, so a feature asks here before it patches, and patches only in a run that needs it.
import type { TestProject, Vitest } from "vitest/node";

/** Each member is a path from the `Vitest` instance, or for `projectSetup`, from a project. `|` parts the names of different versions. */
const MEMBERS = {
  rounds: [
    "pool",
    "report",
    "isCancelling",
    "_onCancelListeners",
    "snapshot.add",
    "state.idMap",
    "state.errorsSet",
    "state.getReportedEntity",
    "state.getCountOfFailedTests",
  ],
  globalSetup: ["initializeGlobalSetup"],
  projectSetup: ["_globalSetups", "_teardownGlobalSetup", "runner.clearCache|runner.moduleCache"],
  watchedRounds: ["_onUserTestsRerun"],
  snapshotMode: ["snapshot.options.updateSnapshot", "config.snapshotOptions"],
  changedFiles: ["specifications.filterTestsBySource"],
  recordedDependencies: ["cache._dependencies.update", "cache._dependencies.recordedFiles"],
  storedResults: ["cache._update"],
} satisfies Record<string, string[]>;

function has(owner: unknown, [name, ...rest]: string[]): boolean {
  if (!(name in Object(owner))) return false;
  return rest.length === 0 || has(Reflect.get(owner as object, name), rest);
}

/** The first member that a feature needs and this Vitest lacks. */
export function missingMember(
  owner: Vitest | TestProject,
  feature: keyof typeof MEMBERS,
): string | undefined {
  const isThere = (member: string): boolean =>
    member.split("|").some((path) => has(owner, path.split(".")));
  return MEMBERS[feature].find((member) => !isThere(member))?.split("|")[0];
}

/** @param loss What cannot be done, to follow the word "cannot". */
export function lackMessage({ version }: Vitest, member: string, loss: string): string {
  return `Vitest ${version} has no ${member}, so vitest-autogold cannot ${loss}. Upgrade vitest-autogold, or go back to an earlier Vitest.`;
}
