// A process that makes one Vitest run for the migration, and sends back what happened.
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import type { Plugin } from "vitest/config";
import type { Reporter, TestModule, TestProject, TestSpecification, Vitest } from "vitest/node";
import { CHANNEL, MIGRATION, type FileRecord } from "../../record/record.js";
import type { Use } from "./observed.js";
import { visible } from "../../base/text.js";
import AutogoldReporter from "../../vitest/reporter.js";
import { findVitest } from "../../vitest/project-vitest.js";
import type { Event, Failure, Job, ModuleResult } from "./protocol.js";

const HAS_SNAPSHOTS =
  /\b(?:toMatch(?:Inline|File)?|toThrowErrorMatching(?:Inline)?|match)Snapshot\b/;

const sibling = (name: string): string =>
  fileURLToPath(new URL(name, import.meta.url)).replaceAll("\\", "/");

const send = (event: Event): Promise<unknown> =>
  new Promise((done) => process.send?.(event, undefined, undefined, done));

const firstMissing = (path: string): string =>
  existsSync(dirname(path)) ? path : firstMissing(dirname(path));

const plainMessage = (error: unknown): string =>
  stripVTControlCharacters(String((Object(error) as { message?: unknown }).message ?? error));

function hasPlugin(project: TestProject): boolean {
  return [project, project.vitest].some(({ vite }) =>
    vite.config.plugins.some(({ name }) => name === "vitest-autogold"),
  );
}

function failureOf(module: TestModule): Failure | undefined {
  const [test] = module.children.allTests("failed");
  const suites = [module, ...module.children.allSuites()];
  const errors = suites.flatMap((suite) => suite.errors());
  // When it may write nothing, Vitest fails on obsolete entries, which a local run only lists.
  const grave = errors.filter(({ message }) => !message?.startsWith("Obsolete snapshots found"));
  const error = test?.result().errors?.[0] ?? grave.at(0);
  const [unfinished] = module.children.allTests("pending");
  if (!test && !error && !unfinished && (module.ok() || errors.length > 0)) return undefined;
  return {
    line: error?.stacks?.find(({ file }) => file === module.moduleId)?.line,
    message: (test ? `${test.fullName}: ` : "") + plainMessage(error ?? "It did not finish."),
  };
}

function resultOf(module: TestModule): ModuleResult {
  const meta = module.meta() as { [CHANNEL]?: FileRecord; [MIGRATION]?: Use[] };
  const { root } = module.project.config;
  return {
    file: module.moduleId,
    root,
    hasPlugin: hasPlugin(module.project),
    failure: failureOf(module),
    uses: meta[MIGRATION] ?? [],
    skipped: Array.from(module.children.allTests("skipped"))
      .filter(({ options }) => options.mode !== "todo")
      .map(({ fullName, location }) => ({ name: fullName, line: location?.line })),
    newGoldens: (meta[CHANNEL]?.claims ?? [])
      .map((claim) => resolve(root, claim))
      .filter((file) => !existsSync(file))
      .map((file) => ({ file, top: firstMissing(file) })),
  };
}

const reporter: Reporter = {
  // Goldens are written when the run ends, so the command hears of each before it exists.
  async onTestModuleEnd(module) {
    await send({ type: "module", ...resultOf(module) });
  },
  async onTestRunEnd(_modules, errors) {
    for (const error of errors) {
      const { VITEST_TEST_PATH: file } = error as { VITEST_TEST_PATH?: string };
      await send({ type: "unhandled", file, message: plainMessage(error) });
    }
  },
};

/** Replaces the user's reporters, which may write files. The plugin's own carries its options. */
const reporting: Plugin = {
  name: "vitest-autogold:migrate",
  config: {
    order: "post",
    handler(config) {
      const own = [config.test?.reporters ?? []]
        .flat()
        .filter((entry) => entry?.constructor.name === AutogoldReporter.name);
      (config.test ??= {}).reporters = [...(own as Reporter[]), new AutogoldReporter(), reporter];
    },
  },
};

async function select(vitest: Vitest, { select }: Job): Promise<TestSpecification[]> {
  const filters = "filters" in select ? select.filters : [];
  const unmatched: string[] = [];
  for (const filter of filters) {
    if ((await vitest.globTestSpecifications([filter])).length === 0) unmatched.push(filter);
  }
  const exact = "files" in select ? new Set(select.files) : undefined;
  const found = (await vitest.globTestSpecifications([...filters])).filter(
    ({ moduleId, pool }) =>
      pool !== "typescript" &&
      (exact?.has(moduleId) ?? HAS_SNAPSHOTS.test(readFileSync(moduleId, "utf8"))),
  );
  const filesOf = (some: TestSpecification[]): string[] =>
    [...new Set(some.map(({ moduleId }) => moduleId))].sort();
  const inBrowser = filesOf(found.filter(({ project }) => project.config.browser.enabled));
  const chosen =
    unmatched.length > 0 ? [] : found.filter(({ moduleId }) => !inBrowser.includes(moduleId));
  await send({
    type: "selected",
    root: vitest.config.root,
    files: filesOf(chosen),
    inBrowser,
    unmatched,
    total: chosen.length,
  });
  return chosen;
}

async function sourcesOf(vitest: Vitest): Promise<string[]> {
  const loaded = vitest.projects
    .flatMap(({ vite }) => Object.values(vite.environments))
    .flatMap(({ moduleGraph }) => [...moduleGraph.fileToModulesMap.keys()])
    .filter((file) => !file.includes("/node_modules/") && !file.includes("\0"));
  const tests = (await vitest.globTestSpecifications()).map(({ moduleId }) => moduleId);
  return [...new Set([...tests, ...loaded])];
}

async function runJob(job: Job): Promise<void> {
  Object.assign(process.env, { TEST: "true", VITEST: "true" });
  process.env.NODE_ENV ??= "test";
  const { createVitest } = await findVitest().load();
  const vitest = await createVitest(
    "test",
    {
      ...job.location,
      update: job.mode === "record" ? "new" : "none",
      watch: false,
      ui: false,
      bail: 0,
      includeTaskLocation: true,
      coverage: { enabled: false },
    },
    { plugins: [reporting] },
  );
  try {
    // Our blanks are filled under "new", but a snapshot of Vitest's that is missing must fail.
    vitest.snapshot.options.updateSnapshot = "none";
    for (const { config } of [vitest, ...vitest.projects])
      config.snapshotOptions.updateSnapshot = "none";
    for (const { config } of job.mode === "observe" ? vitest.projects : []) {
      config.setupFiles.unshift(sibling("./migrate-probe.mts"));
      config.snapshotSerializers.unshift(sibling("./migrate-serializer.js"));
    }
    if (job.mode === "record") vitest.provide(MIGRATION as never, true as never);
    // Early releases of 4.1 have it only under its former name.
    await (vitest.standalone ?? vitest.init).call(vitest);
    const specifications = await select(vitest, job);
    if (specifications.length > 0) await vitest.runTestSpecifications(specifications);
    await send({ type: "end", sources: await sourcesOf(vitest) });
  } finally {
    // A pool or a teardown that hangs must not hold up the command.
    await Promise.race([vitest.close(), delay(vitest.config.teardownTimeout)]);
  }
}

process.on("disconnect", () => process.exit(1));
process.once("message", (job: Job) => {
  void runJob(job)
    .catch((error: unknown) => send({ type: "crash", message: visible(plainMessage(error)) }))
    .finally(() => process.exit());
});
