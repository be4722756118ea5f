// Finds the goldens that no test uses, for cleaning and for renames, and has goldens moved for `beside`.
import { dirname } from "node:path";
import type { Vitest } from "vitest/node";
import { realPath } from "../../platform/files.js";
import type { Problem, UpdateMode } from "../../protocol/record.js";
import { allowsWrites } from "../../vitest-adapter/page-guards.js";
import { isInside } from "../update/disk.js";
import { problemOf, type Plan } from "../update/plan.js";
import { planMoves } from "./plan-moves.js";
import { findUnused, type GoldenStore } from "./unused.js";
import type { Flags } from "../../protocol/flags.js";
import { storesOf, type RunResult } from "./ownership.js";

export interface Cleaning {
  /** Unused goldens that stay, because a test that was skipped or failed may own them. */
  readonly kept: string[];
  /** Unused goldens that fail the run. */
  readonly unused: string[];
  readonly warnings: Problem[];
}

/** The goldens that no test can own, each with the folder of its store. */
export type Orphans = Map<string, string>;

/** Whether a store lies outside the project, where other projects may keep goldens too. */
function isForeign({ folder, roots }: GoldenStore, { config, vite }: Vitest): boolean {
  const { configFile } = vite.config;
  const tops = [...roots, configFile ? dirname(configFile) : config.root, config.root];
  return !tops.some((top) => isInside(realPath(top), realPath(folder)));
}

/** @param needsOrphans Search for them even if no flag asks for it. Nothing is then said of the search. */
export async function planCleaning(
  vitest: Vitest,
  flags: Flags,
  run: RunResult & { readonly update: UpdateMode },
  plan: Plan,
  needsOrphans: boolean,
): Promise<Cleaning & { orphans: Orphans }> {
  const orphans: Orphans = new Map();
  const cleaning: Cleaning = { kept: [], unused: [], warnings: [] };
  // What a page says of its goldens must not move or remove a file if the page may not write.
  const trusted = {
    ...run,
    modules: run.modules.filter(({ project }) => allowsWrites(project)),
  };
  if (run.update !== "none") for (const move of planMoves(vitest, trusted)) plan.files.push(move);
  const isAskedFor = flags.clean || flags.failOnUnused;
  if (!isAskedFor && !needsOrphans) return { ...cleaning, orphans };
  for (const store of storesOf(vitest, flags.clean ? trusted : run)) {
    const { folder } = store;
    if (isForeign(store, vitest)) {
      const message =
        "This folder lies outside the project, or is a link out of it, so it was not searched for unused goldens: other projects may use it.";
      if (isAskedFor) cleaning.warnings.push({ file: folder, message });
      continue;
    }
    try {
      const found = findUnused(store);
      for (const file of isAskedFor ? found.kept : []) cleaning.kept.push(file);
      for (const file of found.orphans) orphans.set(file, folder);
    } catch (error) {
      if (isAskedFor) plan.problems.push(problemOf(folder, error));
    }
  }
  if (vitest.config.watch) {
    // Asking whether a path is a test file's makes Vitest list it as one, even if it is gone.
    // A rerun finds no test file until the list is made again.
    vitest.clearSpecificationsCache();
    await vitest.globTestSpecifications();
  }
  return { ...cleaning, orphans };
}
