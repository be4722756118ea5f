// Works out, from what ran and how it ended, which goldens a test may still own.
import { readdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { TestModule, TestProject, TestSuite, Vitest } from "vitest/node";
import { foldCase, nameSiblings } from "../record/golden-name.js";
import { isInside } from "../update/disk.js";
import { WHOLE_FILE, type Doubt, type Store } from "../update/unused.js";
import { groupBy } from "../value/collect.js";
import { optionsOf } from "./options.js";

/** What a run has learned. */
export interface RunResult {
  readonly modules: readonly TestModule[];
  readonly claims: ReadonlySet<string>;
  /** An error outside any test, such as a worker's crash, may have lost some claims. */
  readonly hasUnhandledErrors: boolean;
}

function doubtOf(modules: readonly TestModule[]): Doubt {
  const folders: string[] = [];
  const stems = new Set<string>();
  function visit(parent: TestModule | TestSuite, path: readonly string[]): void {
    const isUnsure =
      parent.errors().length > 0 ||
      parent.children.size === 0 ||
      !/^(?:passed|failed|skipped)$/.test(parent.state());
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
  return { folders, stems };
}

/**
 * Whether `--project` may have left out a project with this root. Vitest does not list the ones
 * that it left out, so this counts the definitions that could have that root.
 */
function mayHideSibling(vitest: Vitest, root: string): boolean {
  const { config } = vitest;
  if (config.project.length === 0) return false;
  const definitions = config.projects ?? [];
  const inline = definitions.filter(
    (entry) =>
      typeof entry !== "string" &&
      resolve(config.root, rootIn(entry) ?? (isOpaque(entry) ? root : ".")) === resolve(root),
  );
  const files = definitions.some((entry) => typeof entry === "string")
    ? readdirSync(root).filter(
        (name) =>
          /^vite(?:st)?\.(?:.+\.)?config\./.test(name) &&
          resolve(root, name) !== resolve(vitest.vite.config.configFile ?? ""),
      )
    : [];
  // In one folder, vitest.config takes the place of vite.config.
  const configs = new Set(
    files.map((name) => name.replace(/^vitest/, "vite").replace(/\.\w+$/, "")),
  );
  const running = vitest.projects.filter(
    (project) => project.config.root === root && !project.config.browser.enabled,
  );
  // Where one config file sets a root other than its own folder, the next may do the same.
  const isConfiguredElsewhere = running.some(
    ({
      vite: {
        config: { configFile },
      },
    }) =>
      configFile &&
      configFile !== vitest.vite.config.configFile &&
      resolve(dirname(configFile)) !== resolve(root),
  );
  return isConfiguredElsewhere || inline.length + configs.size > running.length;
}

const isOpaque = (entry: object): boolean => typeof entry === "function" || "then" in entry;

function rootIn(entry: object): string | undefined {
  const { root, test } = entry as { root?: string; test?: { root?: string } };
  return test?.root ?? root;
}

/** The folders of goldens in this run, each with what is known of its test files. */
export function storesOf(vitest: Vitest, result: RunResult): Store[] {
  // A merged report has the paths of the machine that made it, so files go by their relative ones.
  const ran = groupBy(
    result.modules.filter((module) => !(module.meta() as { typecheck?: boolean }).typecheck),
    (module) => resolve(module.project.config.root, module.relativeModuleId),
  );
  const slashed = (path: string): string => path.replaceAll("\\", "/");
  const byFolder = groupBy(vitest.projects, (project) =>
    resolve(project.config.root, optionsOf(project).dir),
  );
  return Array.from(byFolder, ([folder, projects]): Store => {
    const roots = [...new Set(projects.map((project) => project.config.root))];
    const isPartial =
      result.hasUnhandledErrors || roots.some((root) => mayHideSibling(vitest, root));
    const mayBeShared =
      vitest.config.project.length > 0 && !roots.every((root) => isInside(root, folder));
    return {
      folder,
      roots,
      others: [...byFolder.keys()].filter((other) => other !== folder),
      claims: result.claims,
      doubtAbout(file) {
        const modules = ran.get(file) ?? [];
        const isMissing = (project: TestProject): boolean =>
          !modules.some((module) => module.project.name === project.name) &&
          project.matchesTestGlob(slashed(file));
        const isKnown =
          modules.length > 0 && !isPartial && !mayBeShared && !projects.some(isMissing);
        return isKnown ? doubtOf(modules) : WHOLE_FILE;
      },
      wouldBeTestFile: (path) =>
        !mayBeShared &&
        projects.some((project) =>
          project.matchesTestGlob(slashed(path), () => "import.meta.vitest"),
        ),
    };
  });
}
