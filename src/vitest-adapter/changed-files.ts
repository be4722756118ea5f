// How Vitest picks the test files for `--changed`, `related` and `--sinceLastRun`. It has no public
// way to learn that a test depends on a file that it does not import.
import type { TestProject, TestSpecification, Vitest } from "vitest/node";
import { lackMessage, missingMember } from "./capabilities.js";

type Specifications = TestSpecification[];

interface Selector {
  filterTestsBySource(all: Specifications): Promise<Specifications>;
}

const recordsDependencies = ({ config }: Vitest): boolean =>
  Boolean(
    (config.experimental as { recordDependencies?: boolean } | undefined)?.recordDependencies,
  );

const picksByChanges = ({ config }: Vitest): boolean => Boolean(config.changed || config.related);

/** Has all test files run if Vitest cannot be told of more dependencies, since one left out might fail. Gives the warning. */
export function runAllUnlessSupported(vitest: Vitest): string | undefined {
  const feature = recordsDependencies(vitest) ? "recordedDependencies" : "changedFiles";
  const missing = picksByChanges(vitest) ? missingMember(vitest, feature) : undefined;
  if (!missing) return undefined;
  Object.assign(vitest.config, { changed: false, related: undefined });
  return lackMessage(vitest, missing, "tell which tests use a changed golden, and all of them ran");
}

/**
 * After Vitest has picked the test files that import the changed files, lets `more` name others.
 *
 * @param more Gets the changed files and all test files, and resolves to those that must run too.
 */
export function widenSelection(
  vitest: Vitest,
  more: (changed: readonly string[], all: Specifications) => Promise<Specifications>,
): void {
  if (!picksByChanges(vitest)) return;
  const selector = (vitest as unknown as { specifications: Selector }).specifications;
  const select = (Object.getPrototypeOf(selector) as Selector).filterTestsBySource.bind(selector);
  selector.filterTestsBySource = async (all) => {
    const picked = await select(all);
    const { config } = vitest;
    // For `--changed`, Vitest has by now put the changed files here.
    const changed = config.related;
    if (!changed || picked.length === all.length) return picked;
    const added = await more(changed, all);
    if (added.every((specification) => picked.includes(specification))) return picked;
    // Vitest picks again, so that the counts that it prints are right.
    config.related = [...changed, ...added.map(({ moduleId }) => moduleId)];
    try {
      return await select(all);
    } finally {
      config.related = changed;
    }
  };
}

interface DependenciesCache {
  /** By project name and test file: the files that it loaded in this run. */
  readonly recordedFiles: Map<string, Map<string, string[]>>;
  update(specifications: Specifications, startTime: number): Promise<void>;
}

/**
 * Vitest 5 can record which files each test file loaded, and `--sinceLastRun` goes by that record.
 * This adds more files to it at the end of each run.
 *
 * @returns Whether Vitest keeps such a record in this run.
 */
export function addToRecordedDependencies(
  vitest: Vitest,
  more: (specification: TestSpecification) => string[],
): boolean {
  if (!recordsDependencies(vitest) || missingMember(vitest, "recordedDependencies")) return false;
  const cache = (vitest.cache as unknown as { _dependencies: DependenciesCache })._dependencies;
  const update = (Object.getPrototypeOf(cache) as DependenciesCache).update.bind(cache);
  cache.update = (specifications, startTime) => {
    for (const specification of specifications) {
      const { project, moduleId } = specification;
      const recorded = cache.recordedFiles.get(project.name)?.get(moduleId);
      if (recorded) for (const file of more(specification)) recorded.push(file);
    }
    return update(specifications, startTime);
  };
  return true;
}

/** The files that a module imports, found by compiling it. 3.2 may run on Vite 5, which has no environments. */
export async function importsOf({ vite }: TestProject, file: string): Promise<string[]> {
  const ssr = (vite.environments as typeof vite.environments | undefined)?.ssr;
  await (ssr ? ssr.transformRequest(file) : vite.transformRequest(file, { ssr: true }));
  const modules = [...((ssr ?? vite).moduleGraph.getModulesByFile(file) ?? [])];
  return modules.flatMap(({ importedModules }) =>
    [...importedModules].flatMap((imported) => imported.file ?? []),
  );
}
