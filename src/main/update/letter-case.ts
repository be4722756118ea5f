// On a disk that ignores case, a test finds its golden under any spelling, and fails only on Linux.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { foldCase } from "../../protocol/golden-name.js";
import { groupBy } from "../../core/base/collect.js";
import { isInside, rename } from "./disk.js";
import { namesIn } from "./folders.js";
import type { FilePlan } from "./plan.js";

export interface Misspelled {
  /** The path as the test spells it. */
  readonly wanted: string;
  /** The same with its last part as it is on disk. */
  readonly found: string;
}

/** The files and folders on the way to these goldens whose case on disk is another, outermost first. */
export function findMisspelled(usedGoldens: Iterable<string>, root: string): Misspelled[] {
  const paths = new Set<string>();
  function addWayTo(path: string): void {
    const folder = dirname(path);
    if (folder === path || !(paths.has(folder) || isInside(root, folder))) return;
    paths.add(path);
    if (!paths.has(folder)) addWayTo(folder);
  }
  for (const path of usedGoldens) addWayTo(path);
  return [...groupBy([...paths].sort(), dirname)].flatMap(([folder, children]) => {
    const names = namesIn(folder);
    const spelled = new Set(names.map((name) => name.normalize("NFC")));
    const byFolded = groupBy(names, foldCase);
    return children.flatMap((wanted) => {
      const name = basename(wanted);
      if (spelled.has(name.normalize("NFC"))) return [];
      const [onDisk] = byFolded.get(foldCase(name)) ?? [];
      // If tests use both spellings, no name would suit them all.
      return onDisk && existsSync(wanted) && !paths.has(join(folder, onDisk))
        ? [{ wanted, found: join(folder, onDisk) }]
        : [];
    });
  });
}

export function planRename({ wanted, found }: Misspelled): FilePlan {
  return {
    file: wanted,
    proposals: [{ action: "rename", file: wanted }],
    apply() {
      // Some disks take a change of case alone for no change at all.
      const between = `${found}.autogold-renamed`;
      rename(found, between);
      try {
        rename(between, wanted);
      } catch (error) {
        rename(between, found);
        throw error;
      }
      return Promise.resolve(
        "Only its case has changed, which Git overlooks on this disk. If it is committed, run `git rm -r --cached` on the old name, and add it again.",
      );
    },
  };
}
