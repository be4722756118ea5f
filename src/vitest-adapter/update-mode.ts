// Where Vitest keeps the mode of its own snapshots, and the arguments that it does not read itself.
import type { Vitest } from "vitest/node";
import { lackMessage, missingMember } from "./capabilities.js";

type SnapshotMode = Vitest["snapshot"]["options"]["updateSnapshot"];

/** In watch mode, the key `u` sets this to "all" for one run. If the member has moved, only `--update` counts. */
export function snapshotModeOf(vitest: Vitest): SnapshotMode | undefined {
  if (!missingMember(vitest, "snapshotMode")) return vitest.snapshot.options.updateSnapshot;
  return vitest.config.update === true || vitest.config.update === "all" ? "all" : undefined;
}

/** If the member has moved, Vitest's own snapshots keep the mode that they have. */
export function setSnapshotMode(vitest: Vitest, mode: SnapshotMode): void {
  if (missingMember(vitest, "snapshotMode")) return;
  vitest.config.snapshotOptions.updateSnapshot = vitest.snapshot.options.updateSnapshot = mode;
}

/** Makes a missing snapshot of Vitest's fail in every project, where a plain run would write it. */
export function forbidSnapshotWrites(vitest: Vitest): void {
  const missing = missingMember(vitest, "snapshotMode");
  if (missing) throw new Error(lackMessage(vitest, missing, "keep it from writing snapshots"));
  setSnapshotMode(vitest, "none");
  for (const { config } of vitest.projects) config.snapshotOptions.updateSnapshot = "none";
}

export const argumentsAfterDashes = ({ config }: Vitest): string[] =>
  (config as { "--"?: string[] })["--"] ?? [];
