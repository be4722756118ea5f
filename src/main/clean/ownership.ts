// Works out, from which tests ran and how they ended, which goldens a test may still own.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { TestModule, TestProject, TestSuite, Vitest } from "vitest/node";
import { groupBy } from "../../core/base/collect.js";
import { isAngularRun } from "../../platform/angular.js";
import { forwardSlashes } from "../../platform/paths.js";
import { foldCase, nameSiblings } from "../../protocol/golden-name.js";
import { mayLeaveOutProjects } from "../../vitest-adapter/projects.js";
import { relativeIdOf } from "../../vitest-adapter/versions.js";
import { sourcesOf } from "../plugin/loaded-files.js";
import { storePlacesOf } from "./store-places.js";
import { usageTest, WHOLE_FILE, type GoldenStore, type PossibleOwners } from "./unused.js";

/** What a run has learned. */
export interface RunResult {
  readonly modules: readonly TestModule[];
  readonly usedGoldens: ReadonlySet<string>;
  /** After an error outside any test, such as a worker's crash, or a file that did not repeat in a later round. */
  readonly mayLackGoldens: boolean;
}

const COMPUTED_SCOPE = /\.extend\b[^]*\bscope\s*(?::\s*[^\s"'`]|[,}])/;

/**
 * A fixture with `scope: "worker"` is torn down after the run has been reported, so we never hear of
 * a golden that it checks then. Vitest does not tell which files have one, so this looks in the test
 * file and the modules that it imports. A scope that is no literal counts if that string is anywhere.
 */
function mayHaveWorkerFixture(module: TestModule): boolean {
  const texts = sourcesOf(module).map((file) => readFileSync(file, "utf8"));
  const anyHas = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  return (
    anyHas(/scope\W+["'`]worker["'`]/i) ||
    (anyHas(/["'`]worker["'`]/) && texts.some((text) => COMPUTED_SCOPE.test(text)))
  );
}

/** @param modules The runs of one test file, one for each project. */
function possibleOwnersOf(modules: readonly TestModule[]): PossibleOwners {
  const owners = { suites: [] as string[], tests: new Set<string>() };
  function addOwnersIn(parent: TestModule | TestSuite, path: readonly string[]): void {
    // A suite that was skipped may have defined fewer tests than it does when it runs.
    const mayLackTests =
      parent.errors().length > 0 ||
      parent.children.size === 0 ||
      !/^(?:passed|failed)$/.test(parent.state());
    if (mayLackTests) return void owners.suites.push(foldCase(path.join("/")));
    const [suites, tests] = [[...parent.children.suites()], [...parent.children.tests()]];
    nameSiblings(suites.map(({ name }) => name)).forEach((name, i) =>
      addOwnersIn(suites[i], [...path, name]),
    );
    nameSiblings(tests.map(({ name }) => name)).forEach((name, i) => {
      // A test that is meant to fail passes by stopping early.
      if (tests[i].result().state !== "passed" || tests[i].options.fails)
        owners.tests.add(foldCase([...path, name].join("/")));
    });
  }
  for (const module of modules) addOwnersIn(module, []);
  let mayCheckLate: boolean | undefined;
  return { ...owners, mayCheckLate: () => (mayCheckLate ??= modules.some(mayHaveWorkerFixture)) };
}

/** A merged report has the paths of the machine that made it, so this goes by the relative path. */
const testFileOf = (module: TestModule): string =>
  resolve(module.project.config.root, relativeIdOf(module));

function wouldBeTestFileOf(project: TestProject, path: string): boolean {
  // Angular's builder gives Vitest a list of the files that exist, in place of its own patterns.
  if (isAngularRun()) return /\.(?:spec|test)\.ts$/.test(path);
  // With `includeSource`, Vitest asks for the file's text to see whether it holds tests.
  return project.matchesTestGlob(forwardSlashes(path), () => "import.meta.vitest");
}

/** The folders of goldens in this run, each with what is known of its test files. */
export function storesOf(vitest: Vitest, result: RunResult): GoldenStore[] {
  const modules = result.modules.filter(
    (module) => !(module.meta() as { typecheck?: boolean }).typecheck,
  );
  const runsByFile = groupBy(modules, testFileOf);
  // Vitest does not tell which projects it left out, and any of them may use any golden.
  const isPartial = mayLeaveOutProjects(vitest);
  const places = storePlacesOf(vitest.projects, [...runsByFile.keys()]);
  const byFolder = groupBy(places, ({ folder }) => folder);
  const shared = {
    allStores: new Set(byFolder.keys()),
    usedGoldens: result.usedGoldens,
    wasUsed: usageTest(result.usedGoldens),
  };
  return Array.from(byFolder, ([folder, sharers]): GoldenStore => {
    const projects = [...new Set(sharers.map(({ project }) => project))];
    return {
      ...shared,
      folder,
      roots: [...new Set(sharers.map(({ root }) => root))],
      isBeside: sharers.every(({ isBeside }) => isBeside),
      possibleOwnersIn(file) {
        const runs = runsByFile.get(file) ?? [];
        const hasYetToRunIt = (project: TestProject): boolean =>
          !runs.some((module) => module.project.name === project.name) &&
          project.matchesTestGlob(forwardSlashes(file));
        const isKnown =
          runs.length > 0 && !isPartial && !result.mayLackGoldens && !projects.some(hasYetToRunIt);
        return isKnown ? possibleOwnersOf(runs) : WHOLE_FILE;
      },
      wouldBeTestFile: (path) =>
        !isPartial && projects.some((project) => wouldBeTestFileOf(project, path)),
    };
  });
}
