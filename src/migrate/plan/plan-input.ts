// What a plan is made from. A site is a snapshot assertion in the source, and a call is one run of a site.
import { groupBy } from "../../core/base/collect.js";
import type { ObservedRun, SnapshotCall } from "../run/snapshot-call.js";
import { findOldSites, siteAt, type OldSite } from "../source/old-sites.js";
import { ModuleSyntax } from "../source/module-syntax.js";

/** A call, and the run of a test file that made it. */
export interface ObservedCall extends SnapshotCall {
  readonly run: ObservedRun;
}

export interface PlanInput {
  /** The test files and helper modules that may have snapshots. */
  readonly modules: ReadonlyMap<string, SnapshotModule>;
  /** Runs that passed. It takes two of a file to tell which values vary. */
  readonly runs: readonly ObservedRun[];
  /** Modules that must stay as they are, each with the reason. */
  readonly barred: ReadonlyMap<string, string>;
  /** Whether another config or project may run this test file too. */
  isRunElsewhere(testFile: string): boolean;
  /** The keys stored for a test file: in the `.snap` files that its runs used, and in its others. */
  storedKeys(testFile: string): { own: readonly string[]; others: readonly string[] };
  /** The test files that import a helper module. */
  importersOf(module: string): readonly string[];
  exists(file: string): boolean;
  /** Every `toMatchFileSnapshot` of the project, also in files that were not selected or that failed. */
  allFileSites(): readonly OldSite[];
  /** A file as it was before the migration, if it is an ES module of this project. */
  editableModule(file: string): ModuleSyntax | undefined;
  /** Serializers that must not become rules, by the id of their source, each with the reason. */
  readonly barredSerializers: ReadonlyMap<string, string>;
  /** A place as the report shows it. */
  describePlace(place: { file: string; line?: number }): string;
}

export interface SnapshotModule {
  readonly syntax: ModuleSyntax;
  readonly sites: readonly OldSite[];
}

export function readModule(file: string, text: string): SnapshotModule {
  const syntax = new ModuleSyntax(file, text);
  return { syntax, sites: findOldSites(syntax) };
}

export const fileOfSite = ({ syntax }: OldSite): string => syntax.file.fileName;

/** The calls of each site. Those under `undefined` are of no known site. */
export function callsBySite(
  calls: readonly ObservedCall[],
  { modules }: PlanInput,
): Map<OldSite | undefined, ObservedCall[]> {
  return groupBy(
    calls,
    ({ position }) => position && siteAt(modules.get(position.file)?.sites ?? [], position),
  );
}
