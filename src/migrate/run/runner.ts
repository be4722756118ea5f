// A process that makes one Vitest run for the migration, and sends back what happened.
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { Plugin } from "vitest/config";
import type { Reporter, TestModule, TestProject, TestSpecification, Vitest } from "vitest/node";
import { visible } from "../../core/base/text.js";
import { goldenFileName } from "../../protocol/golden-name.js";
import { MIGRATION } from "../../protocol/record.js";
import { isInside } from "../../main/update/disk.js";
import { startEditor, type Editor } from "../../main/update/editor/editor.js";
import { decodeSource, rewriteSource } from "../../main/update/source-file.js";
import { pageAccessProblem } from "../../main/bridge/page-access.js";
import {
  forbidSnapshotWrites,
  isObsoleteError,
  testFileOfError,
} from "../../vitest-adapter/old-snapshots.js";
import { allowsWrites } from "../../vitest-adapter/page-guards.js";
import { UsageError } from "../../protocol/flags.js";
import { optionsOf, PLUGIN_NAME, pluginsOf, type PluginApi } from "../../main/plugin/options.js";
import { findVitest } from "../../main/plugin/project-vitest.js";
import { addSetupFile, ownFile } from "../../main/plugin/setup-files.js";
import { REASONS } from "../reasons.js";
import type { SerializerOption, SnapshotCall } from "./snapshot-call.js";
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

/** An error's message, and those of the errors inside it. Vitest's own may say no more than "see below". */
function messageWithCauses(error: unknown, depth = 0): string {
  const { errors, cause } = Object(error) as { errors?: unknown; cause?: unknown };
  const inner = [
    ...(Array.isArray(errors) ? (errors as unknown[]) : []),
    ...(cause ? [cause] : []),
  ];
  const message = plainMessage(error);
  const causes = (depth < 5 ? inner : [])
    .map((one) => messageWithCauses(one, depth + 1))
    .filter((text) => !message.includes(text));
  return [message, ...causes].join("\n").replaceAll("\n", "\n  ");
}

function failureOf(module: TestModule): TestFileFailure | undefined {
  const [test] = module.children.allTests("failed");
  const suites = [module, ...module.children.allSuites()];
  const errors = suites.flatMap((suite) => suite.errors());
  const error = test?.result().errors?.[0] ?? errors.find((one) => !isObsoleteError(one));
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

/** The migration writes to the paths in these calls, so those that come from a page are checked first. */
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

const WATCHING_SERIALIZER = ownFile("./migrate-serializer.js");

/** Stands for `autogold({ beside: true })` while the goldens are named, before the config has that. */
const besideApi: PluginApi = { options: { beside: true } };

const usersPluginsOf = (project: TestProject): PluginApi[] =>
  pluginsOf(project).filter((api) => api !== besideApi);

/** `undefined` also if projects with other roots have it, since one path to a setup file cannot serve them all. */
function serializerOptionOf(project: TestProject): SerializerOption | undefined {
  const read = ({ vite, vitest, config }: TestProject): SerializerOption => ({
    configFile: vite.config.configFile ?? vitest.vite.config.configFile ?? "",
    root: config.root,
    files: config.snapshotSerializers.filter((file) => file !== WATCHING_SERIALIZER),
  });
  const option = read(project);
  const isShared = project.vitest.projects
    .map(read)
    .some(
      ({ configFile, root, files }) =>
        configFile === option.configFile && root !== option.root && files.length > 0,
    );
  return option.files.length > 0 && !isShared ? option : undefined;
}

function resultOf(module: TestModule): TestFileResult {
  const calls = (module.meta() as { [MIGRATION]?: SnapshotCall[] })[MIGRATION] ?? [];
  return {
    ...specOf(module),
    root: module.project.config.root,
    hasPlugin: usersPluginsOf(module.project).length > 0,
    isBeside:
      usersPluginsOf(module.project).findLast(({ options }) => "beside" in options)?.options
        .beside === true,
    serializerOption: serializerOptionOf(module.project),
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
      await send({ type: "unhandled", file: testFileOfError(error), message: plainMessage(error) });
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
  if (!("specs" in select)) {
    const [specifications, survey] = await search(vitest, select);
    const hasRootPlugin = usersPluginsOf(vitest.getRootProject()).length > 0;
    return [specifications, { ...survey, hasRootPlugin }];
  }
  const wanted = new Set(select.specs.map(({ file, project }) => `${project}\0${file}`));
  const isWanted = ({ moduleId, project, pool }: TestSpecification): boolean =>
    pool !== "typescript" && wanted.has(`${project.name}\0${moduleId}`);
  return [(await vitest.globTestSpecifications()).filter(isWanted)];
}

/** Formats the converted files with the plugin's `format` option. It is a function, which only this process has. */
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
    { plugins: [reporting, job.isBeside && { name: PLUGIN_NAME, api: besideApi }] },
  );
  try {
    forbidSnapshotWrites(vitest);
    await applyFormatOption(vitest, job.toFormat ?? []);
    // Vitest's own `standalone()` would also launch the browser of every project that has one.
    await session.onInit(vitest);
    const [specifications, survey] = await select(vitest, job);
    await send({ type: "selected", specs: specifications.map(specOf), survey });
    for (const project of job.mode === "observe" ? vitest.projects : []) {
      addSetupFile(project, "./migrate-probe.mts");
      if (project.config.browser.enabled) addSetupFile(project, "./browser-host.js");
      project.config.snapshotSerializers.unshift(WATCHING_SERIALIZER);
      // The probe must be in place before a setup file of the user's adds a serializer.
      for (const { config } of [vitest, project]) config.sequence.setupFiles = "list";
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
        message: visible(messageWithCauses(error)),
        isUsage: error instanceof UsageError,
      }),
    )
    .finally(() => process.exit());
});
