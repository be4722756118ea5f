// Finds the test files that can reach a snapshot, without running or transforming any.
import { existsSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import picomatch from "picomatch";
import type { TestProject, TestSpecification, Vitest } from "vitest/node";
import { addTo } from "../../core/base/collect.js";
import { quoted } from "../../core/base/text.js";
import { isDependencyOf } from "../../platform/defining-file.js";
import { UsageError } from "../../protocol/flags.js";
import { SNAPSHOT_WORD } from "../matchers.js";
import { filesUnder, SOURCE_FILE } from "../project-files.js";
import type { SuiteFilter, SuiteSurvey, TestSpec } from "./protocol.js";

const SPECIFIER = /\b(?:from|import|require|importActual)\s*\(?\s*["']([^"'\n]+)["']/g;
const CONFIG = /\/vite(?:st)?\b[^/]*config[^/]*\.[cm]?[jt]s$/;

function memoized<T>(compute: (file: string) => T): (file: string) => T {
  const known = new Map<string, T>();
  return (file) => {
    if (!known.has(file)) known.set(file, compute(file));
    return known.get(file) as T;
  };
}

const textOf = memoized((file) =>
  statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, "utf8") : "",
);

const hasSnapshots = memoized((file) => SNAPSHOT_WORD.test(textOf(file)));

const hasOurAssertions = memoized(
  (file) =>
    /["']vitest-autogold["']/.test(textOf(file)) && /\bexpectFile\b|\.equal\(/.test(textOf(file)),
);

/** Gives the project's own modules that a test file loads, with itself and the setup files. */
function reachIn({ vite, config }: TestProject): (testFile: string) => Promise<string[]> {
  const importsOf = memoized(async (file) => {
    const specifiers = new Set(Array.from(textOf(file).matchAll(SPECIFIER), ([, name]) => name));
    const resolved = await Promise.all(
      Array.from(specifiers, (name) =>
        vite.pluginContainer.resolveId(name, file, { ssr: true }).catch(() => null),
      ),
    );
    return resolved
      .map((found) => found?.id ?? "")
      .filter(
        (id) => SOURCE_FILE.test(id) && !id.includes("\0") && !isDependencyOf(config.root, id),
      );
  });
  return async (testFile) => {
    const reached = new Set([
      testFile,
      ...config.setupFiles.filter((file) => !isDependencyOf(config.root, file)),
    ]);
    for (const file of reached) for (const imported of await importsOf(file)) reached.add(imported);
    return [...reached];
  };
}

/** The test file of a `.snap` file that lies where Vitest puts it by default. */
const testFileOf = (snapFile: string): string =>
  posix.join(snapFile, "../..", posix.basename(snapFile, ".snap"));

/** As Vitest's `--project`: a name may have `*`, and a leading `!`. A browser's instances go by their project's too. */
function projectTest(
  patterns: readonly string[],
  vitest: Vitest,
): (project: TestProject) => boolean {
  const fits = (pattern: string, { name }: TestProject): boolean =>
    [name, name.replace(/ \(.*\)$/, "")].some(
      (one) =>
        picomatch.isMatch(one, pattern, {
          bash: true,
          nocase: true,
          nobracket: true,
          noextglob: true,
        }) || one === pattern,
    );
  const [barred, wanted] = [true, false].map((isNegated) =>
    patterns.filter((pattern) => pattern.startsWith("!") === isNegated),
  );
  const unknown = wanted.find(
    (pattern) => !vitest.projects.some((project) => fits(pattern, project)),
  );
  if (unknown !== undefined) {
    const names = vitest.projects.map(({ name }) => quoted(name)).join(", ");
    throw new UsageError(`No project matches ${quoted(unknown)}. The projects are: ${names}.`);
  }
  return (project) =>
    (wanted.length === 0 || wanted.some((pattern) => fits(pattern, project))) &&
    !barred.some((pattern) => fits(pattern.slice(1), project));
}

/** The test files to migrate, and what else the plan must know of the suite. */
export async function search(
  vitest: Vitest,
  { filters, projects }: SuiteFilter,
): Promise<[TestSpecification[], Omit<SuiteSurvey, "hasRootPlugin">]> {
  for (const filter of filters) {
    if ((await vitest.globTestSpecifications([filter])).length > 0) continue;
    throw new UsageError(
      `No test file matches ${quoted(filter)}. Name test files or folders, as for vitest run, or none to migrate them all.`,
    );
  }
  const { root } = vitest.config;
  const isWanted = projectTest(projects, vitest);
  const named = new Set(
    (await vitest.globTestSpecifications([...filters])).map(({ moduleId }) => moduleId),
  );
  const all = (await vitest.globTestSpecifications()).filter(({ pool }) => pool !== "typescript");
  const testFiles = new Set(all.map(({ moduleId }) => moduleId));
  const found = filesUnder(root, new RegExp(`\\.snap$|${CONFIG.source}`));
  const snapFiles = found.filter((file) => file.endsWith(".snap"));
  const owners = new Set(snapFiles.map(testFileOf));

  const reaches = new Map(vitest.projects.map((project) => [project, reachIn(project)]));
  const helpers = new Map<string, string[]>();
  const autogoldSpecs: TestSpec[] = [];
  /** Notes what a test file loads, and tells whether it can reach a snapshot. */
  async function follow(testFile: string, project: TestProject): Promise<boolean> {
    const loaded = (await reaches.get(project)?.(testFile)) ?? [];
    if (testFiles.has(testFile) && loaded.some(hasOurAssertions))
      autogoldSpecs.push({ file: testFile, project: project.name });
    const modules = loaded.filter(hasSnapshots);
    for (const module of modules) if (module !== testFile) addTo(helpers, module, testFile);
    return modules.length > 0 || owners.has(testFile);
  }
  const reaching: TestSpecification[] = [];
  for (const spec of all) if (await follow(spec.moduleId, spec.project)) reaching.push(spec);
  // Another config's test files may use the same helpers.
  for (const owner of owners)
    if (!testFiles.has(owner) && existsSync(owner)) await follow(owner, vitest.projects[0]);

  const ownConfigs = [vitest, ...vitest.projects].flatMap(({ vite: { config } }) => [
    config.configFile,
    ...config.configFileDependencies,
  ]);
  const otherRoots = found
    .filter(
      (file) =>
        CONFIG.test(file) &&
        !ownConfigs.includes(file) &&
        /\/vitest[^/]*$|\btest\s*:/.test(`${textOf(file)}\n${file}`),
    )
    .map((file) => `${posix.dirname(file)}/`);
  const runElsewhere = reaching
    .filter(
      ({ moduleId, project }) =>
        !isWanted(project) || otherRoots.some((other) => moduleId.startsWith(other)),
    )
    .map(({ moduleId }) => moduleId);
  const selected = reaching.filter(
    ({ moduleId, project }) => named.has(moduleId) && isWanted(project),
  );
  return [
    selected,
    {
      root,
      configFile: vitest.vite.config.configFile,
      helpers: Object.fromEntries(helpers),
      runElsewhere,
      snapFiles,
      isWhole: selected.length === reaching.length,
      autogoldSpecs,
    },
  ];
}
