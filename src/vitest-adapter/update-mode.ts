// Where Vitest keeps the mode of its own snapshots, and the arguments that it does not read itself.
import type { Vitest } from "vitest/node";

type SnapshotMode = Vitest["snapshot"]["options"]["updateSnapshot"];

/** In watch mode, the key `u` sets this to "all" for one run. */
export const snapshotModeOf = ({ snapshot }: Vitest): SnapshotMode =>
  snapshot.options.updateSnapshot;

export function setSnapshotMode({ config, snapshot }: Vitest, mode: SnapshotMode): void {
  config.snapshotOptions.updateSnapshot = snapshot.options.updateSnapshot = mode;
}

export const argumentsAfterDashes = ({ config }: Vitest): string[] =>
  (config as { "--"?: string[] })["--"] ?? [];
