// What is known of a suite: its snapshot sites, and how each was used.
import { groupBy } from "../../core/base/collect.js";
import type { Observed, Use } from "../run/observed.js";
import { findOldSites, siteAt, type OldSite } from "../source/old-sites.js";
import { Syntax } from "../source/syntax.js";

/** A use, and the run of a test file that made it. */
export interface SeenUse extends Use {
  readonly run: Observed;
}

export interface Evidence {
  /** The test files and helper modules that may have snapshots. */
  readonly modules: ReadonlyMap<string, Module>;
  /** Runs that passed. It takes two of a file to tell which values vary. */
  readonly runs: readonly Observed[];
  /** Modules that must stay as they are, each with the reason. */
  readonly barred: ReadonlyMap<string, string>;
  /** Whether another config or project may run this test file too. */
  isRunElsewhere(testFile: string): boolean;
  /** The keys stored for a test file: in the `.snap` files that its runs used, and in its others. */
  storedKeys(testFile: string): { own: readonly string[]; others: readonly string[] };
  /** The test files that import a helper module. */
  importersOf(module: string): readonly string[];
  exists(file: string): boolean;
}

export interface Module {
  readonly syntax: Syntax;
  readonly sites: readonly OldSite[];
}

export function readModule(file: string, text: string): Module {
  const syntax = new Syntax(file, text);
  return { syntax, sites: findOldSites(syntax) };
}

export const fileOfSite = ({ syntax }: OldSite): string => syntax.file.fileName;

/** The uses of each site. Those under `undefined` are of no known site. */
export function usesBySite(
  uses: readonly SeenUse[],
  { modules }: Evidence,
): Map<OldSite | undefined, SeenUse[]> {
  return groupBy(
    uses,
    ({ position }) => position && siteAt(modules.get(position.file)?.sites ?? [], position),
  );
}
