// Works out, from what ran and how it ended, which goldens a test may still own.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { TestModule, TestProject, TestSuite, Vitest } from "vitest/node";
import { groupBy } from "../../core/base/collect.js";
import { forwardSlashes } from "../../platform/paths.js";
import { relativeIdOf } from "../../vitest-adapter/versions.js";
import { foldCase, nameSiblings } from "../../protocol/golden-name.js";
import { WHOLE_FILE, type Doubt, type Store } from "./unused.js";
import { sourcesOf } from "../plugin/loaded-files.js";
import { optionsOf } from "../plugin/options.js";

/** What a run has learned. */
export interface RunResult {
  readonly modules: readonly TestModule[];
  readonly usedGoldens: ReadonlySet<string>;
  /** An error outside any test, such as a worker's crash, may have lost some claims. */
  readonly hasUnhandledErrors: boolean;
}

/** Such a fixture is torn down after the run has been reported, so what it uses is never heard of. */
const hasWorkerFixture = (module: TestModule): boolean =>
  sourcesOf(module).some((file) => /\bscope\W+worker\b/.test(readFileSync(file, "utf8")));

function doubtOf(modules: readonly TestModule[]): Doubt {
  const folders: string[] = [];
  const stems = new Set<string>();
  function visit(parent: TestModule | TestSuite, path: readonly string[]): void {
    // A suite that was skipped may have defined fewer tests than it does when it runs.
    const isUnsure =
      parent.errors().length > 0 ||
      parent.children.size === 0 ||
      !/^(?:passed|failed)$/.test(parent.state());
    if (isUnsure) return void folders.push(foldCase(path.join("/")));
    const [suites, tests] = [[...parent.children.suites()], [...parent.children.tests()]];
    nameSiblings(suites.map(({ name }) => name)).forEach((name, i) =>
      visit(suites[i], [...path, name]),
    );
    nameSiblings(tests.map(({ name }) => name)).forEach((name, i) => {
      // A test that is meant to fail passes by stopping early.
      if (tests[i].result().state !== "passed" || tests[i].options.fails)
        stems.add(foldCase([...path, name].join("/")));
    });
  }
  for (const module of modules) visit(module, []);
  return { folders, stems, mayClaimLate: () => modules.some(hasWorkerFixture) };
}

/** The folders of goldens in this run, each with what is known of its test files. */
export function storesOf(vitest: Vitest, result: RunResult): Store[] {
  // A merged report has the paths of the machine that made it, so files go by their relative ones.
  const ran = groupBy(
    result.modules.filter((module) => !(module.meta() as { typecheck?: boolean }).typecheck),
    (module) => resolve(module.project.config.root, relativeIdOf(module)),
  );
  const byFolder = groupBy(vitest.projects, (project) =>
    resolve(project.config.root, optionsOf(project).dir),
  );
  return Array.from(byFolder, ([folder, projects]): Store => {
    const roots = [...new Set(projects.map((project) => project.config.root))];
    // Vitest does not tell which projects it left out, and any of them may use this folder.
    const isPartial = vitest.config.project.length > 0;
    return {
      folder,
      roots,
      others: [...byFolder.keys()].filter((other) => other !== folder),
      usedGoldens: result.usedGoldens,
      doubtAbout(file) {
        const modules = ran.get(file) ?? [];
        const isMissing = (project: TestProject): boolean =>
          !modules.some((module) => module.project.name === project.name) &&
          project.matchesTestGlob(forwardSlashes(file));
        const isKnown =
          modules.length > 0 &&
          !isPartial &&
          !result.hasUnhandledErrors &&
          !projects.some(isMissing);
        return isKnown ? doubtOf(modules) : WHOLE_FILE;
      },
      wouldBeTestFile: (path) =>
        !isPartial &&
        projects.some((project) =>
          project.matchesTestGlob(forwardSlashes(path), () => "import.meta.vitest"),
        ),
    };
  });
}
