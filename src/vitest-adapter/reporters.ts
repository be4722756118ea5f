// Vitest's list of reporters, which it has no public way to read or change once a config is resolved.
import type { Reporter, Vitest } from "vitest/node";

/** The reporters that Vitest chooses if a config names none. Once ours is named, it chooses none. */
export async function defaultReporters(): Promise<string[]> {
  const { configDefaults } = await import("vitest/config");
  if (configDefaults.reporters.length > 0) return configDefaults.reporters;
  // Vitest 4 lists no default, and makes this choice later.
  const { isAgent } = await import("std-env");
  const extra = process.env.GITHUB_ACTIONS === "true" ? ["github-actions"] : [];
  return [isAgent ? "agent" : "default", ...extra];
}

/** A resolved config lists each built-in reporter as a pair of its name and its options. */
const indexOfBuiltIn = ({ config }: Vitest, names: RegExp): number =>
  config.reporters.findIndex((entry) => Array.isArray(entry) && names.test(String(entry[0])));

/** Whether one of the built-in reporters is in use that write for a program to read. */
export const hasMachineReporter = (vitest: Vitest): boolean =>
  indexOfBuiltIn(vitest, /^(?:json|junit|tap)/) >= 0;

/**
 * Some reporters print each error's message as its test ends, and again in their summary. If one is in
 * use, this puts `before` and `after` on either side of it. Vitest calls reporters in the order of the list.
 */
export function surroundRepeatingReporter(vitest: Vitest, before: Reporter, after: Reporter): void {
  const names = vitest.version.startsWith("3.") ? /^(?:default|verbose|basic)$/ : /^verbose$/;
  const { reporters } = vitest.config;
  const at = indexOfBuiltIn(vitest, names);
  if (at >= 0) reporters.splice(at, 1, before, reporters[at], after);
}
