// A process that makes one Vitest run for the migration, and sends back what happened.
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { Plugin } from "vitest/config";
import type { Reporter, TestModule, TestSpecification, Vitest } from "vitest/node";
import { visible } from "../../core/base/text.js";
import { goldenFileName } from "../../protocol/golden-name.js";
import { MIGRATION } from "../../protocol/record.js";
import { isInside } from "../../main/update/disk.js";
import { startEditor, type Editor } from "../../main/update/editor/editor.js";
import { decodeSource, rewriteSource } from "../../main/update/source-file.js";
import { pageAccessProblem } from "../../main/bridge/page-access.js";
import { allowsWrites } from "../../vitest-adapter/page-guards.js";
import { UsageError } from "../../protocol/flags.js";
import { optionsOf, pluginsOf } from "../../main/plugin/options.js";
import { findVitest } from "../../main/plugin/project-vitest.js";
import { addSetupFile, ownFile } from "../../main/plugin/setup-files.js";
import { REASONS } from "../reasons.js";
import type { SnapshotCall } from "./snapshot-call.js";
import type {
  RunnerEvent,
  TestFileFailure,
  RunRequest,
  TestFileResult,
  TestSpec,
  SuiteSurvey,
} from "./protocol.js";
import { search } from "./search.js";
import AutogoldReporter from "../../main/plugin/reporter.js";

const send = (event: RunnerEvent): Promise<unknown> =>
  new Promise((done) => process.send?.(event, undefined, undefined, done));

const plainMessage = (error: unknown): string =>
  stripVTControlCharacters(String((Object(error) as { message?: unknown }).message ?? error));

function failureOf(module: TestModule): TestFileFailure | undefined {
  const [test] = module.children.allTests("failed");
  const suites = [module, ...module.children.allSuites()];
  const errors = suites.flatMap((suite) => suite.errors());
  // When it may write nothing, Vitest fails on obsolete entries, which a local run only lists.
  const grave = errors.filter(({ message }) => !message?.startsWith("Obsolete snapshots found"));
  const error = test?.result().errors?.[0] ?? grave.at(0);
  const [unfinished] = module.children.allTests("pending");
  if (!test && !error && !unfinished && (module.ok() || errors.length > 0)) return undefined;
  return {
    line: error?.stacks?.find(({ file }) => file === module.moduleId)?.line ?? test?.location?.line,
    message: (test ? `${test.fullName}: ` : "") + plainMessage(error ?? "It did not finish."),
  };
}

const specOf = ({ moduleId, project }: TestModule | TestSpecification): TestSpec => ({
  file: moduleId,
  project: project.name,
});

/** A migration writes where its uses say, and a page is not trusted with the disk. */
function vetCalls(module: TestModule, calls: readonly SnapshotCall[]): SnapshotCall[] {
  const { project, moduleId } = module;
  const mayWrite = (file: string): boolean =>
    allowsWrites(project) && !pageAccessProblem(project, moduleId, file);
  return calls.map((call) => {
    const { golden, snapFile, ownFile, isString } = call;
    const stems = [golden?.stem, golden?.namedStem].filter((stem) => typeof stem === "string");
    const isAllowed =
      stems.every((stem) => mayWrite(goldenFileName(stem, 1, golden?.ext))) &&
      snapFile.endsWith(".snap") &&
      mayWrite(snapFile) &&
      // A file of text is not written.
      (ownFile === undefined || isString);
    return isAllowed ? call : { ...call, refusal: REASONS.page };
  });
}

function resultOf(module: TestModule): TestFileResult {
  const calls = (module.meta() as { [MIGRATION]?: SnapshotCall[] })[MIGRATION] ?? [];
  return {
    ...specOf(module),
    root: module.project.config.root,
    hasPlugin: pluginsOf(module.project).length > 0,
    failure: failureOf(module),
    calls: module.project.config.browser.enabled ? vetCalls(module, calls) : calls,
    skipped: Array.from(module.children.allTests("skipped"))
      .filter(({ options }) => options.mode !== "todo")
      .map(({ fullName, location }) => ({ name: fullName, line: location?.line })),
  };
}

const reporter: Reporter = {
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

const session = new AutogoldReporter();

/** Replaces the user's reporters, which may write files. The plugin's own carries its options. */
const reporting: Plugin = {
  name: "vitest-autogold:migrate",
  config: {
    order: "post",
    handler(config) {
      const own = [config.test?.reporters ?? []]
        .flat()
        .filter((entry) => entry?.constructor.name === AutogoldReporter.name);
      (config.test ??= {}).reporters = [...(own as Reporter[]), session, reporter];
    },
  },
};

async function select(
  vitest: Vitest,
  { select }: RunRequest,
): Promise<[TestSpecification[], SuiteSurvey?]> {
  if (!("specs" in select)) return search(vitest, select);
  const wanted = new Set(select.specs.map(({ file, project }) => `${project}\0${file}`));
  const isWanted = ({ moduleId, project, pool }: TestSpecification): boolean =>
    pool !== "typescript" && wanted.has(`${project.name}\0${moduleId}`);
  return [(await vitest.globTestSpecifications()).filter(isWanted)];
}

/** The plugin's option is a function, which only this process has. */
async function applyFormatOption(vitest: Vitest, files: readonly string[]): Promise<void> {
  let editor: Editor | undefined;
  for (const file of files) {
    const project = vitest.projects.find(
      (one) => isInside(one.config.root, file) && optionsOf(one).format,
    );
    if (!project) continue;
    const source = decodeSource(file, readFileSync(file));
    let content: string | undefined;
    const warning = await rewriteSource(source, source.text, {
      roots: [vitest.config.root],
      format: optionsOf(project).format,
      callees: ["expect"],
      editor: (editor ??= startEditor(vitest.vite.config.cacheDir)),
      // Every block in it may be new.
      formatted: "",
      beforeWrite: (text) => (content = text),
    });
    await send({ type: "formatted", file, content, warning });
  }
}

async function runJob(job: RunRequest): Promise<void> {
  Object.assign(process.env, { TEST: "true", VITEST: "true" });
  process.env.NODE_ENV ??= "test";
  const { createVitest } = await findVitest().load();
  const vitest = await createVitest(
    "test",
    {
      ...job.location,
      watch: false,
      ui: false,
      bail: 0,
      includeTaskLocation: true,
      coverage: { enabled: false },
    },
    { plugins: [reporting] },
  );
  try {
    // A snapshot that is missing must fail, and not be written.
    vitest.snapshot.options.updateSnapshot = "none";
    for (const { config } of [vitest, ...vitest.projects])
      config.snapshotOptions.updateSnapshot = "none";
    await applyFormatOption(vitest, job.toFormat ?? []);
    // Vitest's own `standalone()` would also launch the browser of every project that has one.
    await session.onInit(vitest);
    const [specifications, survey] = await select(vitest, job);
    await send({ type: "selected", specs: specifications.map(specOf), survey });
    for (const project of job.mode === "observe" ? vitest.projects : []) {
      addSetupFile(project, "./migrate-probe.mts");
      if (project.config.browser.enabled) addSetupFile(project, "./browser-host.js");
      project.config.snapshotSerializers.unshift(ownFile("./migrate-serializer.js"));
    }
    if (specifications.length > 0) await vitest.runTestSpecifications(specifications);
    await send({ type: "end" });
  } finally {
    // A pool or a teardown that hangs must not hold up the command.
    await Promise.race([vitest.close(), delay(vitest.config.teardownTimeout)]);
  }
}

process.on("disconnect", () => process.exit(1));
process.once("message", (job: RunRequest) => {
  void runJob(job)
    .catch((error: unknown) =>
      send({
        type: "crash",
        message: visible(plainMessage(error)),
        isUsage: error instanceof UsageError,
      }),
    )
    .finally(() => process.exit());
});
