// Carries out `--clean` and `--fail-on-unused`, as far as planning goes.
import { dirname } from "node:path";
import type { Vitest } from "vitest/node";
import type { Problem } from "../../protocol/record.js";
import { isInside, realPath, removeAndPrune } from "../update/disk.js";
import { problemOf, type Plan } from "../update/plan.js";
import { findUnused, type Store } from "./unused.js";
import type { Flags } from "../../protocol/flags.js";
import { storesOf, type RunResult } from "./ownership.js";

export interface Cleaning {
  /** Unclaimed goldens that a test which did not pass may own. */
  readonly kept: string[];
  /** Unused goldens that fail the run. */
  readonly unused: string[];
  readonly warnings: Problem[];
}

/** Tests that this run knows nothing of may keep their goldens in a folder outside it. */
function isForeign({ folder, roots }: Store, { config, vite }: Vitest): boolean {
  const { configFile } = vite.config;
  const homes = [...roots, configFile ? dirname(configFile) : config.root, config.root];
  return !homes.some((home) => isInside(realPath(home), realPath(folder)));
}

/** Adds the removal of unused goldens to the plan, or lists them to fail on. */
export async function planCleaning(
  vitest: Vitest,
  flags: Flags,
  result: RunResult,
  plan: Plan,
): Promise<Cleaning> {
  const cleaning: Cleaning = { kept: [], unused: [], warnings: [] };
  if (!flags.clean && !flags.failOnUnused) return cleaning;
  for (const store of storesOf(vitest, result)) {
    const { folder } = store;
    if (isForeign(store, vitest)) {
      const message =
        "This folder lies outside the project, or is a link out of it, so it was not searched for unused goldens: other projects may use it.";
      cleaning.warnings.push({ file: folder, message });
      continue;
    }
    try {
      const { kept, orphans } = findUnused(store);
      for (const file of kept) cleaning.kept.push(file);
      for (const file of orphans) {
        const apply = (): undefined => void removeAndPrune(file, folder);
        if (flags.clean) plan.files.push({ file, proposals: [{ action: "remove", file }], apply });
        else cleaning.unused.push(file);
      }
    } catch (error) {
      plan.problems.push(problemOf(folder, error));
    }
  }
  if (vitest.config.watch) {
    // Asking whether a path is a test file's makes Vitest list it as one, even if it is gone.
    // A rerun finds no test file until the list is made again.
    vitest.clearSpecificationsCache();
    await vitest.globTestSpecifications();
  }
  return cleaning;
}
