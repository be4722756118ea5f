// Finds the goldens that no test uses. It only reads.
import { readdirSync, statSync, type Dirent } from "node:fs";
import { join, resolve, sep } from "node:path";
import { foldCase, stemOf, testFileOfFolder } from "../../protocol/golden-name.js";
import { ascending } from "../../core/base/collect.js";
import { realPath } from "../update/disk.js";

/** What the tests of one file that did not run to a pass may own. Paths are from its folder. */
export interface Doubt {
  /** Suites whose tests are not all known. `""` is the whole file. */
  readonly folders: readonly string[];
  /** Tests, as the paths of their goldens with no ending. */
  readonly stems: ReadonlySet<string>;
  /** Whether its code may use a named golden after it has been reported. */
  mayClaimLate?(): boolean;
}

export const WHOLE_FILE: Doubt = { folders: [""], stems: new Set() };

/** One folder of goldens, and what the run knows of the test files that keep theirs in it. */
export interface Store {
  readonly folder: string;
  /** The roots of the projects that use it. */
  readonly roots: readonly string[];
  /** The folders of the run's other stores, which may lie inside this one. */
  readonly others: readonly string[];
  /** The goldens that tests used, as absolute paths. */
  readonly usedGoldens: ReadonlySet<string>;
  /** For a file that exists. If the run does not know all about it, `WHOLE_FILE`. */
  doubtAbout(testFile: string): Doubt;
  /** For a file that does not exist: whether it would be a test file if it did. */
  wouldBeTestFile(path: string): boolean;
}

export interface Unused {
  /** No test can claim these. */
  readonly orphans: string[];
  /** No test claimed these, but one that did not run to a pass may own them. */
  readonly kept: string[];
}

const isDoubtful = ({ folders, stems }: Doubt): boolean => folders.length + stems.size > 0;

function mayOwn(doubt: Doubt, suites: readonly string[], stem: string): boolean {
  if (stem.startsWith("@")) return isDoubtful(doubt) || doubt.mayClaimLate?.() === true;
  const { folders, stems } = doubt;
  const path = foldCase([...suites, stem].join("/"));
  return (
    stems.has(path) || folders.some((folder) => folder === "" || path.startsWith(`${folder}/`))
  );
}

const entriesOf = (folder: string): Dirent[] =>
  readdirSync(folder, { withFileTypes: true }).sort((a, b) => ascending(a.name, b.name));

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTDIR") return undefined;
    throw error;
  }
}

/** A test may reach a file through a link or, on a disk that ignores case, by another spelling. */
function claimTest(usedGoldens: ReadonlySet<string>): (file: string) => boolean {
  let real: Set<string> | undefined;
  return (file) =>
    usedGoldens.has(file) ||
    (real ??= new Set(Array.from(usedGoldens, realPath))).has(realPath(file));
}

/**
 * For the folder of a test file, what may still own its goldens; `undefined` for any other folder.
 *
 * @param names The folder's path from the store.
 */
function doubtsAbout(store: Store, names: readonly string[]): Doubt[] | undefined {
  const sourcesFrom = (start: number): string[] =>
    store.roots.map((root) => resolve(root, testFileOfFolder(names.slice(start).join("/"))));
  const doubtsOf = (sources: readonly string[]): Doubt[] =>
    sources.filter((source) => statOf(source)?.isFile()).map((file) => store.doubtAbout(file));
  const sources = sourcesFrom(0);
  const own = doubtsOf(sources);
  if (own.length > 0) return own;
  const wasDeleted =
    names.at(-1)?.includes(".") &&
    !sources.some(statOf) &&
    sources.some((source) => store.wouldBeTestFile(source));
  if (!wasDeleted) return undefined;
  // With `dir: "testdata/x"`, the goldens of a.test.ts look like those of a deleted x/a.test.ts.
  const folder = join(store.folder, ...names) + sep;
  for (const claim of store.usedGoldens) if (claim.startsWith(folder)) return undefined;
  const namesakes = doubtsOf(names.slice(1).flatMap((_, i) => sourcesFrom(i + 1)));
  return namesakes.some(isDoubtful) ? [WHOLE_FILE] : [];
}

/** Links are neither followed nor reported, and nor is any file outside a test file's folder. */
export function findUnused(store: Store): Unused {
  const unused: Unused = { orphans: [], kept: [] };
  const isClaimed = claimTest(store.usedGoldens);

  function visitGoldens(folder: string, suites: readonly string[], doubts: readonly Doubt[]): void {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) visitGoldens(path, [...suites, entry.name], doubts);
      const stem = entry.isFile() ? stemOf(entry.name) : undefined;
      if (stem === undefined || isClaimed(path)) continue;
      const isOwned = doubts.some((doubt) => mayOwn(doubt, suites, stem));
      (isOwned ? unused.kept : unused.orphans).push(path);
    }
  }

  function visitFolders(folder: string, parents: readonly string[]): void {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (!entry.isDirectory() || store.others.includes(path)) continue;
      const names = [...parents, entry.name];
      const doubts = doubtsAbout(store, names);
      if (doubts) visitGoldens(path, [], doubts);
      else visitFolders(path, names);
    }
  }

  if (statOf(store.folder)?.isDirectory()) visitFolders(store.folder, []);
  return unused;
}
