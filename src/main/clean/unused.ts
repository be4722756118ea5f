// Finds the goldens that no test uses. It only reads the disk; ownership.ts supplies what the run knows.
//
// Say that a.test.ts has a test "x" that passed and a test "y" that was skipped, and that b.test.ts
// has been deleted. The store `testdata` is then sorted like this:
//
//   a.test.ts/x.golden      used, so it is not reported
//   a.test.ts/x@2.golden    an orphan: "x" passed without it
//   a.test.ts/y.golden      kept: "y" may own it
//   a.test.ts/@log.golden   kept: any test of the file may use a named golden, "y" too
//   a.test.ts/input.json    not named like a golden, so it is not reported
//   b.test.ts/x.golden      an orphan: its folder is named like a test file, and there is none
//   fixtures/x.golden       in no test file's folder, so it is not reported
import { readdirSync, statSync, type Dirent } from "node:fs";
import { join, resolve, sep } from "node:path";
import { ascending } from "../../core/base/collect.js";
import { realPath } from "../../platform/files.js";
import { foldCase, stemOf, testFileOfFolder } from "../../protocol/golden-name.js";

/**
 * The tests of one file that may own a golden although they did not use it, because they were
 * skipped or failed. Paths start at the file's folder of goldens, and are in `foldCase`.
 */
export interface PossibleOwners {
  /** The folders of suites whose tests are not all known. `""` is the whole file. */
  readonly suites: readonly string[];
  /** Tests, each as the path of its golden with no ending. */
  readonly tests: ReadonlySet<string>;
  /** Whether the file may check a named golden after its results have been reported. */
  mayCheckLate?(): boolean;
}

export const WHOLE_FILE: PossibleOwners = { suites: [""], tests: new Set() };

/** A folder such as `testdata`, and what the run knows of the test files that keep goldens in it. */
export interface GoldenStore {
  readonly folder: string;
  /** The store's subfolders are named by the paths of test files from one of these folders. */
  readonly roots: readonly string[];
  /** It is not at a project's root, but next to tests. It may then be another tool's, too. */
  readonly isBeside: boolean;
  /** The folders of all the run's stores, some of which may lie inside this one. */
  readonly allStores: ReadonlySet<string>;
  wasUsed(golden: string): boolean;
  /** The goldens that tests used, as absolute paths. */
  readonly usedGoldens: ReadonlySet<string>;
  /** For a file that exists. If the run does not know all about it, `WHOLE_FILE`. */
  possibleOwnersIn(testFile: string): PossibleOwners;
  /** For a file that does not exist: whether it would be a test file if it did. */
  wouldBeTestFile(path: string): boolean;
}

export interface UnusedGoldens {
  /** No test can own these. */
  readonly orphans: string[];
  /** No test used these, but one that was skipped or failed may own them. */
  readonly kept: string[];
}

const hasAnyOwner = ({ suites, tests }: PossibleOwners): boolean => suites.length + tests.size > 0;

/** @param folders The folders between the test file's folder and the golden. */
function mayOwn(owners: PossibleOwners, folders: readonly string[], stem: string): boolean {
  if (stem.startsWith("@")) return hasAnyOwner(owners) || owners.mayCheckLate?.() === true;
  const path = foldCase([...folders, stem].join("/"));
  return (
    owners.tests.has(path) ||
    owners.suites.some((suite) => suite === "" || path.startsWith(`${suite}/`))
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

/** A test may reach a golden through a link or, on a disk that ignores case, by another spelling. */
export function usageTest(usedGoldens: ReadonlySet<string>): (golden: string) => boolean {
  let real: Set<string> | undefined;
  return (golden) =>
    usedGoldens.has(golden) ||
    (real ??= new Set(Array.from(usedGoldens, realPath))).has(realPath(golden));
}

/** Whether all files at any depth are named like goldens. What a file manager leaves does not count. */
function holdsOnlyGoldens(folder: string): boolean {
  return entriesOf(folder).every((entry) =>
    entry.isDirectory()
      ? holdsOnlyGoldens(join(folder, entry.name))
      : stemOf(entry.name) !== undefined || entry.name === ".DS_Store",
  );
}

/**
 * Whether we wrote a folder next to tests that is named like a test file which does not exist.
 * Go's tools keep a `testdata` too, and a tool that handles JavaScript may name a case `x.test.js`.
 * So the folder must hold only goldens, and each of its neighbours must be a test file's folder
 * too, unless a test of this run uses the store.
 */
function isOurLeftover(store: GoldenStore, name: string): boolean {
  const isTestFolder = (entry: Dirent): boolean =>
    entry.isDirectory() && store.wouldBeTestFile(join(store.roots[0], entry.name));
  return (
    holdsOnlyGoldens(join(store.folder, name)) &&
    (hasUsedGolden(store, store.folder) || entriesOf(store.folder).every(isTestFolder))
  );
}

function hasUsedGolden({ usedGoldens }: GoldenStore, folder: string): boolean {
  for (const golden of usedGoldens) if (golden.startsWith(folder + sep)) return true;
  return false;
}

/**
 * For the folder of a test file, who may still own its goldens: an empty list if the test file has
 * been deleted. For any other folder, `undefined`.
 *
 * @param names The folder's path from the store.
 */
function ownersOfFolder(
  store: GoldenStore,
  names: readonly string[],
): PossibleOwners[] | undefined {
  const testFilesFrom = (start: number): string[] =>
    store.roots.map((root) => resolve(root, testFileOfFolder(names.slice(start).join("/"))));
  const ownersIn = (files: readonly string[]): PossibleOwners[] =>
    files.filter((file) => statOf(file)?.isFile()).map((file) => store.possibleOwnersIn(file));
  const testFiles = testFilesFrom(0);
  const owners = ownersIn(testFiles);
  if (owners.length > 0) return owners;
  const wasDeleted =
    names.at(-1)?.includes(".") &&
    !testFiles.some(statOf) &&
    testFiles.some((file) => store.wouldBeTestFile(file)) &&
    (!store.isBeside || isOurLeftover(store, names[0]));
  // With `dir: "testdata/x"`, the goldens of a.test.ts look like those of a deleted x/a.test.ts.
  // They are not, if one of them was used, and they may not be, if a.test.ts has not wholly passed.
  if (!wasDeleted || hasUsedGolden(store, join(store.folder, ...names))) return undefined;
  const namesakes = ownersIn(names.slice(1).flatMap((_, i) => testFilesFrom(i + 1)));
  return namesakes.some(hasAnyOwner) ? [WHOLE_FILE] : [];
}

/** Links are neither followed nor reported, and nor is any file outside a test file's folder. */
export function findUnused(store: GoldenStore): UnusedGoldens {
  const unused: UnusedGoldens = { orphans: [], kept: [] };

  function sortGoldens(folder: string, suites: string[], owners: PossibleOwners[]): void {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) sortGoldens(path, [...suites, entry.name], owners);
      const stem = entry.isFile() ? stemOf(entry.name) : undefined;
      if (stem === undefined || store.wasUsed(path)) continue;
      const isOwned = owners.some((some) => mayOwn(some, suites, stem));
      (isOwned ? unused.kept : unused.orphans).push(path);
    }
  }

  function findTestFolders(folder: string, parents: readonly string[]): void {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (!entry.isDirectory() || store.allStores.has(path)) continue;
      const names = [...parents, entry.name];
      const owners = ownersOfFolder(store, names);
      if (owners) sortGoldens(path, [], owners);
      // Next to tests, a test file's folder is always at the top of the store.
      else if (!store.isBeside) findTestFolders(path, names);
    }
  }

  if (statOf(store.folder)?.isDirectory()) findTestFolders(store.folder, []);
  return unused;
}
