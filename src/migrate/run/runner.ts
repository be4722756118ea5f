// A process that makes one Vitest run for the migration, and sends back what happened.
import { readFileSync } from "node:fs";
import type { Reporter, TestSpecification, Vitest } from "vitest/node";
import { visible } from "../../core/base/text.js";
import { addProbe, closeVitest, createVitest } from "../../main/command/create-vitest.js";
import { optionsOf, PLUGIN_NAME } from "../../main/plugin/options.js";
import { findVitest } from "../../main/plugin/project-vitest.js";
import AutogoldReporter from "../../main/plugin/reporter.js";
import { isInside } from "../../main/update/disk.js";
import { startEditor, type Editor } from "../../main/update/editor/editor.js";
import { decodeSource, rewriteSource } from "../../main/update/source-file.js";
import { UsageError } from "../../protocol/flags.js";
import { testFileOfError } from "../../vitest-adapter/old-snapshots.js";
import { forbidSnapshotWrites } from "../../vitest-adapter/update-mode.js";
import type { RunnerEvent, RunRequest, SuiteSurvey } from "./protocol.js";
import {
  besideApi,
  messageWithCauses,
  plainMessage,
  resultOf,
  specOf,
  usersPluginsOf,
  WATCHING_SERIALIZER,
} from "./results.js";
import { search } from "./search.js";

const send = (event: RunnerEvent): Promise<unknown> =>
  new Promise((done) => process.send?.(event, undefined, undefined, done));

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
      root: vitest.config.root,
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
  const session = new AutogoldReporter();
  const vitest = await createVitest(await findVitest().load(), {
    options: { ...job.location, includeTaskLocation: true },
    reporters: [session, reporter],
    plugins: job.isBeside ? [{ name: PLUGIN_NAME, api: besideApi }] : [],
  });
  try {
    forbidSnapshotWrites(vitest);
    await applyFormatOption(vitest, job.toFormat ?? []);
    // Vitest's own `standalone()` would also launch the browser of every project that has one.
    await session.onInit(vitest);
    const [specifications, survey] = await select(vitest, job);
    await send({ type: "selected", specs: specifications.map(specOf), survey });
    for (const project of job.mode === "observe" ? vitest.projects : []) {
      addProbe(project, "./migrate-probe.mts");
      project.config.snapshotSerializers.unshift(WATCHING_SERIALIZER);
      // The probe must be in place before a setup file of the user's adds a serializer.
      for (const { config } of [vitest, project]) config.sequence.setupFiles = "list";
    }
    if (specifications.length > 0) await vitest.runTestSpecifications(specifications);
    await send({ type: "end" });
  } finally {
    await closeVitest(vitest);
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
