// Turns what Vitest knows of a finished test file into the plain data that the runner sends back.
import { stripVTControlCharacters } from "node:util";
import type { TestModule, TestProject, TestSpecification } from "vitest/node";
import { pageAccessProblem } from "../../main/bridge/page-access.js";
import { errorsByTask } from "../../main/plugin/failures.js";
import { pluginsOf, type PluginApi } from "../../main/plugin/options.js";
import { ownFile } from "../../main/plugin/setup-files.js";
import { goldenFileName } from "../../protocol/golden-name.js";
import { MIGRATION } from "../../protocol/record.js";
import { allowsWrites } from "../../vitest-adapter/page-guards.js";
import { REASONS } from "../reasons.js";
import type { TestFileFailure, TestFileResult, TestSpec } from "./protocol.js";
import type { SerializerOption, SnapshotCall } from "./snapshot-call.js";

export const plainMessage = (error: unknown): string =>
  stripVTControlCharacters(String((Object(error) as { message?: unknown }).message ?? error));

/** An error's message, and those of the errors inside it. Vitest's own may say no more than "see below". */
export function messageWithCauses(error: unknown, depth = 0): string {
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
  // The runner reports unhandled errors by themselves.
  const error = errorsByTask(module, [])
    .get(test?.id ?? module.id)
    ?.at(0);
  const [unfinished] = module.children.allTests("pending");
  if (!test && !error && !unfinished && (module.ok() || module.errors().length > 0))
    return undefined;
  return {
    line: error?.stacks?.find(({ file }) => file === module.moduleId)?.line ?? test?.location?.line,
    message: (test ? `${test.fullName}: ` : "") + plainMessage(error ?? "It did not finish."),
  };
}

export const specOf = ({ moduleId, project }: TestModule | TestSpecification): TestSpec => ({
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

export const WATCHING_SERIALIZER: string = ownFile("./migrate-serializer.js");

/** Stands for `autogold({ beside: true })` while the goldens are named, before the config has that. */
export const besideApi: PluginApi = { options: { beside: true } };

export const usersPluginsOf = (project: TestProject): PluginApi[] =>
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

export function resultOf(module: TestModule): TestFileResult {
  const calls = (module.meta() as { [MIGRATION]?: SnapshotCall[] })[MIGRATION] ?? [];
  return {
    ...specOf(module),
    root: module.project.config.root,
    hasPlugin: usersPluginsOf(module.project).length > 0,
    hasFormat: usersPluginsOf(module.project).some(({ options }) => options.format),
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
