// Where Vitest keeps the mode of its own snapshots, and the arguments that it does not read itself.
import type { Vitest } from "vitest/node";

type SnapshotMode = Vitest["snapshot"]["options"]["updateSnapshot"];

/** In watch mode, the key `u` sets this to "all" for one run. */
export const snapshotModeOf = ({ snapshot }: Vitest): SnapshotMode =>
  snapshot.options.updateSnapshot;

export function setSnapshotMode({ config, snapshot }: Vitest, mode: SnapshotMode): void {
  config.snapshotOptions.updateSnapshot = snapshot.options.updateSnapshot = mode;
}

/** Makes a missing snapshot of Vitest's fail in every project, where a plain run would write it. */
export function forbidSnapshotWrites(vitest: Vitest): void {
  setSnapshotMode(vitest, "none");
  for (const { config } of vitest.projects) config.snapshotOptions.updateSnapshot = "none";
}

export const argumentsAfterDashes = ({ config }: Vitest): string[] =>
  (config as { "--"?: string[] })["--"] ?? [];
