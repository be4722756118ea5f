// Runs global setups again inside one of Vitest's runs, so that a round starts as a plain run does.
import type { TestProject, TestSpecification, Vitest } from "vitest/node";
import { missingMember } from "./capabilities.js";

interface ProjectInternals {
  /** Unset until the project's setup has started. */
  _globalSetups: unknown[] | undefined;
  _teardownGlobalSetup(): Promise<void>;
  /** In Vitest 5, the project that runs the setup for its browsers. */
  _instanceParent?: TestProject;
  runner: { clearCache(): void } | { moduleCache: Map<string, unknown> };
}

interface VitestInternals {
  initializeGlobalSetup(specifications: TestSpecification[]): Promise<void>;
  _onUserTestsRerun: ((specifications: TestSpecification[]) => unknown)[];
}

const internalsOf = (project: TestProject): ProjectInternals =>
  project as unknown as ProjectInternals;

/** Of these projects, their parents and the root, those that have a global setup. They are in the order of Vitest's teardowns. */
function withGlobalSetup(vitest: Vitest, projects: readonly TestProject[]): TestProject[] {
  const family = projects.flatMap((one) => [internalsOf(one)._instanceParent ?? one, one]);
  return [...new Set([...family, vitest.getRootProject()])]
    .filter(({ config }) => config.globalSetup.length > 0)
    .reverse();
}

/** The first private member that `GlobalSetups` needs for this run, and that Vitest lacks. */
export function missingForGlobalSetups(vitest: Vitest): string | undefined {
  const projects = withGlobalSetup(vitest, vitest.projects);
  if (projects.length === 0) return undefined;
  if (vitest.config.watch) return missingMember(vitest, "watchedRounds");
  const ofProjects = projects.map((project) => missingMember(project, "projectSetup"));
  return missingMember(vitest, "globalSetup") ?? ofProjects.find(Boolean);
}

async function tearDown(project: TestProject): Promise<void> {
  const internals = internalsOf(project);
  try {
    await internals._teardownGlobalSetup();
  } finally {
    // Even a teardown that failed must not run a second time when Vitest closes.
    internals._globalSetups = undefined;
  }
  const { runner } = internals;
  if ("clearCache" in runner) runner.clearCache();
  else runner.moduleCache.clear();
}

const variablesChangedSince = (old: NodeJS.ProcessEnv): string[] =>
  Object.keys({ ...old, ...process.env }).filter((name) => old[name] !== process.env[name]);

export class GlobalSetups {
  private readonly vitest: Vitest;
  private readonly variablesAtStart = { ...process.env };
  private readonly configuredVariables: Map<TestProject, object>;

  /** Make this before the run's first global setup. */
  constructor(vitest: Vitest) {
    this.vitest = vitest;
    this.configuredVariables = new Map(vitest.projects.map((one) => [one, { ...one.config.env }]));
  }

  /** Whether `restart` would run any setup anew for these files. Watch mode keeps its setups, as it does between runs. */
  restartsFor(specifications: readonly TestSpecification[]): boolean {
    return !this.vitest.config.watch && this.projectsOf(specifications).length > 0;
  }

  private projectsOf(specifications: readonly TestSpecification[]): TestProject[] {
    const { vitest } = this;
    const own = vitest.projects.filter((one) => specifications.some((it) => it.project === one));
    return withGlobalSetup(vitest, own);
  }

  async restart(specifications: TestSpecification[]): Promise<void> {
    const { vitest } = this;
    const internals = vitest as unknown as VitestInternals;
    if (vitest.config.watch)
      for (const callback of internals._onUserTestsRerun ?? []) await callback(specifications);
    if (!this.restartsFor(specifications)) return;
    for (const project of this.projectsOf(specifications)) await tearDown(project);
    const isAnyUp = withGlobalSetup(vitest, vitest.projects).some(
      (project) => internalsOf(project)._globalSetups,
    );
    // A setup may skip its work if it finds its own variable. One that is still up may need its own.
    if (!isAnyUp) this.restoreVariables();
    await internals.initializeGlobalSetup(specifications);
    if (vitest.version.startsWith("3.")) this.passVariablesOn();
  }

  private restoreVariables(): void {
    for (const name of variablesChangedSince(this.variablesAtStart)) {
      const value = this.variablesAtStart[name];
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }

  /** The pool of Vitest 3.2 keeps the first round's variables. Its workers also take those of their config. */
  private passVariablesOn(): void {
    const changed = Object.fromEntries(
      variablesChangedSince(this.variablesAtStart).flatMap((name) =>
        process.env[name] === undefined ? [] : [[name, process.env[name]]],
      ),
    );
    for (const [{ config }, configured] of this.configuredVariables)
      if (!config.browser.enabled) config.env = { ...changed, ...configured };
  }
}
