// Vitest's `--changed`, `related` and `--sinceLastRun` follow imports, and no module imports a golden.
// This adds the test files that use, or may use, a changed file as a golden.
import { existsSync, readFileSync } from "node:fs";
import type { TestProject, TestSpecification, Vitest } from "vitest/node";
import { groupBy } from "../../core/base/collect.js";
import { isDependencyOf } from "../../platform/defining-file.js";
import { reachedFrom } from "../../platform/graph.js";
import { forwardSlashes, relativePath, resolvePath } from "../../platform/paths.js";
import { folderOfTestFile, GOLDEN_FILE } from "../../protocol/golden-name.js";
import { CHANNEL, type FileRecord } from "../../protocol/record.js";
import {
  addToRecordedDependencies,
  importsOf,
  runAllUnlessSupported,
  widenSelection,
} from "../../vitest-adapter/changed-files.js";
import { goldensUnder, ownFolderOf } from "./own-folder.js";

/** The project's own modules that its tests load. */
interface ImportGraph {
  /** For each module, the modules that import it. */
  readonly importers: Map<string, string[]>;
  /** The modules that could not be compiled, whose imports are therefore not known. */
  readonly broken: Set<string>;
}

/** Each test file counts as an importer of the setup files. */
async function importGraphOf(project: TestProject, testFiles: string[]): Promise<ImportGraph> {
  const graph: ImportGraph = { importers: new Map(), broken: new Set() };
  async function add(file: string, importers: readonly string[]): Promise<void> {
    const known = graph.importers.get(file);
    if (known) return void known.push(...importers);
    if (isDependencyOf(project.config.root, file) || !existsSync(file)) return;
    graph.importers.set(file, [...importers]);
    const imported = await importsOf(project, file).catch(() => void graph.broken.add(file));
    await Promise.all((imported ?? []).map((other) => add(other, [file])));
  }
  await Promise.all([
    ...testFiles.map((file) => add(file, [])),
    ...project.config.setupFiles.map((file) => add(file, testFiles)),
  ]);
  return graph;
}

/** Of `files`, those whose text has the word, and all that import one of them at any remove. */
function reachingWord(word: RegExp, files: Iterable<string>, graph: ImportGraph): Set<string> {
  const hasWord = (file: string): boolean =>
    graph.broken.has(file) || word.test(readFileSync(file, "utf8"));
  return reachedFrom([...files].filter(hasWord), (file) => graph.importers.get(file) ?? []);
}

/**
 * The test files that may use a changed file whose owner is not known. With the setting `file` a
 * golden may have any name, so that is every test file from which `expectFile` can be reached.
 *
 * If tests import all the changed files, those are source code, and running every test that has a
 * golden would defeat `--changed`. Generated code can be both source and golden, though, so a test
 * file still runs if the word `file` occurs on its way to `expectFile`.
 */
async function possibleUsers(
  changed: readonly string[],
  all: readonly TestSpecification[],
): Promise<TestSpecification[]> {
  const projects = await Promise.all(
    Array.from(
      groupBy(all, ({ project }) => project),
      async ([project, specifications]) => {
        const testFiles = specifications.map(({ moduleId }) => moduleId);
        return { specifications, graph: await importGraphOf(project, testFiles) };
      },
    ),
  );
  const isSource = (file: string): boolean =>
    !GOLDEN_FILE.test(file) && projects.some(({ graph }) => graph.importers.has(file));
  const isAllSource = changed.every(isSource);
  return projects.flatMap(({ specifications, graph }) => {
    const callers = reachingWord(/\bexpectFile\b/, graph.importers.keys(), graph);
    const users = isAllSource ? reachingWord(/\bfile\b/, callers, graph) : callers;
    return specifications.filter(({ moduleId }) => users.has(moduleId));
  });
}

async function usersOfGoldens(
  changed: readonly string[],
  all: readonly TestSpecification[],
): Promise<TestSpecification[]> {
  const goldens = changed.filter((file) => GOLDEN_FILE.test(file));
  const owned = new Set<string>();
  const owners = all.filter(({ project, moduleId }) => {
    const folder = ownFolderOf(project, moduleId);
    const own = goldens.filter((golden) => golden.startsWith(folder));
    for (const golden of own) owned.add(golden);
    // With `{ dir: "testdata/x" }`, the goldens of a.test.ts lie in the folder of x/a.test.ts.
    const ending = `/${folderOfTestFile(relativePath(project.config.root, moduleId))}/`;
    return own.length > 0 || goldens.some((golden) => golden.includes(ending));
  });
  const others = changed.filter((file) => !owned.has(file));
  return others.length > 0 ? [...owners, ...(await possibleUsers(others, all))] : owners;
}

/** Its whole folder counts, because a golden that a worker's fixture checks is never reported. */
function goldensOfLastRun({ project, moduleId, testModule }: TestSpecification): string[] {
  const record = (testModule?.meta() as Record<string, FileRecord | undefined> | undefined)?.[
    CHANNEL
  ];
  const used = (record?.usedGoldens ?? []).map((path) =>
    forwardSlashes(resolvePath(project.config.root, path)),
  );
  return [...new Set([...used, ...goldensUnder(ownFolderOf(project, moduleId))])];
}

/** @returns A warning, if this Vitest cannot be told of the goldens. */
export function relateGoldens(vitest: Vitest): string[] {
  const warning = runAllUnlessSupported(vitest);
  if (warning) return [warning];
  // Where Vitest records what each test file really used, nothing has to be worked out.
  if (!addToRecordedDependencies(vitest, goldensOfLastRun)) widenSelection(vitest, usersOfGoldens);
  return [];
}
