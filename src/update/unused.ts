// Finds the goldens that no test uses. It only reads.
import { readdirSync, statSync, type Dirent } from "node:fs";
import { join, resolve } from "node:path";
import { foldCase, stemOf, testFileOfFolder } from "../record/golden-name.js";
import { stampOf } from "./disk.js";

/** What the tests of one file that did not run to a pass may own. Paths are from its folder. */
export interface Doubt {
  /** Suites whose tests are not all known. `""` is the whole file. */
  readonly folders: readonly string[];
  /** Tests, as the paths of their goldens with no ending. */
  readonly stems: ReadonlySet<string>;
}

export const WHOLE_FILE: Doubt = { folders: [""], stems: new Set() };

/** One folder of goldens, and what the run knows of the test files that keep theirs in it. */
export interface Store {
  readonly folder: string;
  /** The roots of the projects that use it. */
  readonly roots: readonly string[];
  /** The goldens that tests used, as absolute paths. */
  readonly claims: ReadonlySet<string>;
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

function mayOwn({ folders, stems }: Doubt, suites: readonly string[], stem: string): boolean {
  if (stem.startsWith("@")) return folders.length + stems.size > 0;
  const path = foldCase([...suites, stem].join("/"));
  return (
    stems.has(path) || folders.some((folder) => folder === "" || path.startsWith(`${folder}/`))
  );
}

const entriesOf = (folder: string): Dirent[] =>
  readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Links are neither followed nor reported, and nor is any file outside a test file's folder. */
export function findUnused(store: Store): Unused {
  const unused: Unused = { orphans: [], kept: [] };
  const claimsByFold = new Map(Array.from(store.claims, (claim) => [foldCase(claim), claim]));
  // On a disk that ignores case, a test may have reached the file by another spelling.
  const isClaimed = (file: string): boolean => {
    const claim = store.claims.has(file) ? file : claimsByFold.get(foldCase(file));
    return claim === file || (claim !== undefined && stampOf(claim) === stampOf(file));
  };

  function visitGoldens(folder: string, suites: readonly string[], doubts: readonly Doubt[]): void {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) visitGoldens(path, [...suites, entry.name], doubts);
      const stem = entry.isFile() ? stemOf(entry.name) : undefined;
      if (stem === undefined || isClaimed(path)) continue;
      (doubts.some((doubt) => mayOwn(doubt, suites, stem)) ? unused.kept : unused.orphans).push(
        path,
      );
    }
  }

  function visitFolders(folder: string, parents: readonly string[]): void {
    for (const entry of entriesOf(folder)) {
      if (!entry.isDirectory()) continue;
      const names = [...parents, entry.name];
      const sources = store.roots.map((root) => resolve(root, testFileOfFolder(names.join("/"))));
      const files = sources.filter((source) => statOf(source)?.isFile());
      const wasDeleted = (): boolean =>
        entry.name.includes(".") &&
        !sources.some(statOf) &&
        sources.some((source) => store.wouldBeTestFile(source));
      const path = join(folder, entry.name);
      if (files.length > 0 || wasDeleted())
        visitGoldens(
          path,
          [],
          files.map((file) => store.doubtAbout(file)),
        );
      else visitFolders(path, names);
    }
  }

  if (statOf(store.folder)?.isDirectory()) visitFolders(store.folder, []);
  return unused;
}
