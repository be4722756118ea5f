// Plans all that happens to golden files at the end of a run: writes, renames and cleaning.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { TestModule, Vitest } from "vitest/node";
import { plural } from "../../core/base/text.js";
import { commandWith } from "../../protocol/commands.js";
import { snapshotOf } from "../../protocol/error-marks.js";
import type { Flags } from "../../protocol/flags.js";
import {
  checksum,
  type AssertionRecord,
  type GoldenRecord,
  type Problem,
  type UpdateMode,
} from "../../protocol/record.js";
import { failuresOf } from "../plugin/failures.js";
import { placeFrom } from "../terminal/terminal.js";
import { removeAndPrune } from "../update/disk.js";
import { planGoldens } from "../update/plan-goldens.js";
import type { SourceHost } from "../update/plan-sources.js";
import type { FilePlan, Plan } from "../update/plan.js";
import type { RunResult } from "./ownership.js";
import { planCleaning, type Cleaning, type Orphans } from "./plan-cleaning.js";

interface StoreRun extends RunResult {
  readonly vitest: Vitest;
  readonly flags: Flags;
  readonly update: UpdateMode;
  readonly assertions: readonly AssertionRecord[];
  readonly host: SourceHost;
}

const isNewGolden = (record: AssertionRecord): record is GoldenRecord =>
  record.type === "golden" && record.found === checksum(undefined);

/** The missing goldens whose tests failed for it, as they do in a plain run, each with the text it lacks. */
function missingInFailures(modules: readonly TestModule[]): [file: string, text: string][] {
  return modules.flatMap((module) =>
    failuresOf(module).flatMap((error): [string, string][] => {
      const snapshot = snapshotOf(error);
      if (!snapshot || snapshot.line !== undefined || snapshot.changes !== undefined) return [];
      const file = resolve(module.project.config.root, snapshot.path);
      return existsSync(file) ? [] : [[file, (error as { actual?: string }).actual ?? ""]];
    }),
  );
}

/** Gives the old file of each missing golden that was renamed, and makes its record an update of that file. */
async function adoptOldFiles(
  { vitest, assertions, host }: StoreRun,
  missing: ReadonlyMap<string, string>,
  orphans: Orphans,
): Promise<Map<string, string>> {
  if (missing.size === 0 || orphans.size === 0) return new Map();
  const { asRenamed, findOldFiles } = await import("../update/renamed-goldens.js");
  const oldFiles = findOldFiles(missing, [...orphans.keys()], host.root);
  for (const record of assertions.filter(isNewGolden)) {
    const from = oldFiles.get(record.file);
    // The record is changed in place, since the run finds a record's project by its identity.
    if (from)
      Object.assign(record, asRenamed(record, from, vitest.config.expandSnapshotDiff === true));
  }
  return oldFiles;
}

/** @param store Set if the old file is to be removed. It goes only once the new one is written. */
function asRename(write: FilePlan, from: string, store: string | undefined): FilePlan {
  return {
    ...write,
    proposals: write.proposals.map((proposal) => ({ ...proposal, action: "replace", from })),
    async apply() {
      const warning = await write.apply(new Set(write.proposals));
      if (store !== undefined) removeAndPrune(from, store);
      return warning;
    },
  };
}

const MAX_HINTS = 3;

/** Names the likely old file of each golden that is still missing. A moved folder gets a few, and a count. */
function renameHints(
  pairs: readonly [file: string, from: string][],
  { vitest, update }: StoreRun,
): Problem[] {
  const place = placeFrom(vitest.config.root);
  // An update leaves a missing golden whose mismatch was thrown and whose value then varied.
  const remedy =
    update === "none"
      ? `To carry it over and see what has changed, run: ${commandWith("update")}`
      : "To keep its placeholders, move it here and update again.";
  return pairs.slice(0, MAX_HINTS).map(([file, from], i) => {
    const others = i === MAX_HINTS - 1 ? pairs.length - MAX_HINTS : 0;
    const more = others > 0 ? ` So it is with ${plural(others, "more golden")}.` : "";
    const message = `It seems to have been renamed from ${place({ file: from })}.${more} ${remedy}`;
    return { file, message };
  });
}

export async function planStores(run: StoreRun, plan: Plan): Promise<Cleaning> {
  const { vitest, flags, host } = run;
  const missing = new Map([
    ...missingInFailures(run.modules),
    ...run.assertions.filter(isNewGolden).map(({ file, content = "" }) => [file, content] as const),
  ]);
  const moves: Plan = { files: [], problems: plan.problems };
  const { orphans, ...cleaning } = await planCleaning(vitest, flags, run, moves, missing.size > 0);
  const oldFiles = await adoptOldFiles(run, missing, orphans);

  const writes: Plan = { files: [], problems: plan.problems };
  const goldens = run.assertions.filter((record) => record.type === "golden");
  planGoldens(goldens, host.root, writes);
  for (const write of writes.files) {
    const from = oldFiles.get(write.file);
    const store = flags.clean && from !== undefined ? orphans.get(from) : undefined;
    plan.files.push(from === undefined ? write : asRename(write, from, store));
  }
  for (const move of moves.files) plan.files.push(move);

  const written = new Set(writes.files.map(({ file }) => file));
  const unwritten = [...oldFiles].filter(([file]) => !written.has(file)).sort();
  cleaning.warnings.push(...renameHints(unwritten, run));
  // An old file holds placeholders and a value to compare with, so only its rename may remove it.
  const claimed = new Set(oldFiles.values());
  for (const [file, store] of orphans) {
    const apply = (): undefined => void removeAndPrune(file, store);
    if (flags.clean && !claimed.has(file))
      plan.files.push({ file, proposals: [{ action: "remove", file }], apply });
    else if (!flags.clean && flags.failOnUnused) cleaning.unused.push(file);
  }
  return cleaning;
}
