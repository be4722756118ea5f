// The part of the summary that lists what `--stabilize` has replaced. A placeholder gives up checking,
// so every kind of it is shown, however many there are of another.
import { groupBy } from "../../core/base/collect.js";
import { plural } from "../../core/base/text.js";
import type { Proposal } from "../update/plan.js";
import type { Terminal } from "./terminal.js";

const MAX_SNAPSHOTS = 5;
const MAX_PATHS = 6;

/** The items of a list share one path: `users[*].id`. */
function pathsText(paths: readonly string[]): string {
  const named = paths.filter((path) => path !== "");
  const distinct = Array.from(
    groupBy(named, (path) => path.replace(/\[\d+\]/g, "[*]")),
    ([general, same]) => (new Set(same).size > 1 ? general : same[0]),
  );
  const more = distinct.length - MAX_PATHS;
  if (distinct.length === 0) return "";
  return ` at ${distinct.slice(0, MAX_PATHS).join(", ")}${more > 0 ? `, and ${more} more` : ""}`;
}

export function placeholderLines(done: readonly Proposal[], { colors, place }: Terminal): string[] {
  const all = done.flatMap((proposal) =>
    (proposal.placeholders ?? []).map((written) => ({ ...written, proposal })),
  );
  if (all.length === 0) return [];
  const kinds = [...groupBy(all, ({ placeholder }) => placeholder)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const width = String(kinds[0][1].length).length;
  const margin = " ".repeat(width + 6);
  const lines = kinds.flatMap(([placeholder, ofKind]) => {
    const snapshots = [...groupBy(ofKind, ({ proposal }) => proposal)];
    const more = snapshots.length - MAX_SNAPSHOTS;
    return [
      `  ${String(ofKind.length).padStart(width)} ×  ${placeholder}`,
      ...snapshots
        .slice(0, MAX_SNAPSHOTS)
        .map(
          ([proposal, own]) =>
            margin + colors.dim(place(proposal)) + pathsText(own.map(({ path }) => path)),
        ),
      ...(more > 0 ? [`${margin}… and ${plural(more, "more snapshot")}`] : []),
    ];
  });
  const heading = `${plural(all.length, "placeholder")} written. These parts varied, and are no longer checked exactly:`;
  return [`${colors.bold("autogold:")} ${colors.yellow(heading)}`, ...lines];
}
