// Chooses the file of a golden, from its settings or from the titles of the running test and its suites.
import type { RunnerTask, RunnerTestFile, RunnerTestSuite } from "vitest";
import { quoted } from "../core/base/text.js";
import { askMain } from "../platform/ask-main.js";
import { hasDisk, isPage } from "../platform/host.js";
import { forwardSlashes, relativePath, resolvePath } from "../platform/paths.js";
import { boundsProblem } from "../protocol/golden-bounds.js";
import {
  cleanTitle,
  GOLDEN_FILE,
  goldenFileName,
  goldenFolderOf,
  nameSiblings,
} from "../protocol/golden-name.js";
import { isRunning, projectRoot } from "./attempt.js";
import type { GoldenSettings } from "./options.js";
import { rootOf, type Scope } from "./scope.js";

const names = new WeakMap<RunnerTask, string>();

function nameOf(task: RunnerTask, parent: RunnerTestSuite): string {
  if (!names.has(task)) {
    const siblings = parent.tasks.filter(({ type }) => type === task.type);
    nameSiblings(siblings.map(({ name }) => name)).forEach((name, i) =>
      names.set(siblings[i], name),
    );
  }
  return names.get(task) ?? cleanTitle(task.name);
}

function stemOf(task: RunnerTask): string {
  const name = nameOf(task, task.suite ?? task.file);
  return task.suite && task.suite !== task.file ? `${stemOf(task.suite)}/${name}` : name;
}

const SCRIPT_FOLDER = /\.[cm]?[jt]sx?\//;

/** Whether `--clean` would take this folder for a test file's, or for one inside that. */
function isInTestFileFolder(dir: string, scope: Scope): boolean {
  const { context } = scope;
  const [folder, store] = [dir, context.dir].map(
    (path) => `${forwardSlashes(resolvePath(projectRoot(scope), path))}/`,
  );
  if (folder.startsWith(store)) return SCRIPT_FOLDER.test(folder.slice(store.length));
  const afterStores = `/${relativePath(projectRoot(scope), folder)}/`.split(`/${context.dir}/`);
  return (
    context.beside === true &&
    afterStores.slice(1).some((rest) => SCRIPT_FOLDER.test(`${rest.split("/")[0]}/`))
  );
}

/** In a test file's folder, cleaning goes by titles, and would not see who owns the golden. */
function refusePrunedFolder(
  setting: "dir" | "file",
  given: string,
  dir: string,
  scope: Scope,
): void {
  if (!isInTestFileFolder(dir, scope)) return;
  throw new TypeError(
    `The setting "${setting}" of expectFile() is ${quoted(given)}, in the folder of a test file, where --clean could remove the golden. Use a folder of its own, such as "${scope.context.dir}/shared".`,
  );
}

export interface GoldenPath {
  /** From the project's root, with forward slashes. */
  readonly path: string;
  readonly file: string;
  /** With `beside`, where this golden was before that was turned on. */
  readonly former?: GoldenPath;
}

function exactPath(given: string, scope: Scope, { filepath }: RunnerTestFile): GoldenPath {
  const root = rootOf(scope);
  const file = resolvePath(resolvePath(filepath, ".."), forwardSlashes(given));
  if (GOLDEN_FILE.test(file)) refusePrunedFolder("file", given, resolvePath(file, ".."), scope);
  return { path: relativePath(root, file), file };
}

/**
 * Throws if an update may not write to the path that the setting `file` gives. Reading is not limited:
 * a copy of the project that has no `.git`, as in a container, must pass too.
 */
export function refuseOutOfBounds(given: string, scope: Scope, testFile: RunnerTestFile): void {
  const { file } = exactPath(given, scope, testFile);
  const root = rootOf(scope);
  const problem = hasDisk
    ? boundsProblem(file, testFile.filepath, {
        project: root,
        run: scope.context.run?.root ?? root,
      })
    : askMain("boundsProblem", file);
  if (problem)
    throw new TypeError(
      `The setting "file" of expectFile() is ${quoted(given)}, which ${problem}.`,
    );
}

/** The path of a golden, but for its count and its extension. With no `name`, it is the test's. */
export function goldenStem(
  scope: Scope,
  testFile: RunnerTestFile,
  settings: GoldenSettings,
): string {
  const { attempt, context } = scope;
  const { name } = settings;
  const dir = settings.dir && forwardSlashes(settings.dir).replace(/(?<=.)\/+$/, "");
  if (dir !== undefined) refusePrunedFolder("dir", dir, dir, scope);
  const folder = goldenFolderOf(testFile.name, dir === undefined ? context : { dir });
  // With `dir: "src/testdata"`, the goldens of a.test.ts would look like those of src/a.test.ts.
  if (context.beside && dir?.endsWith(`/${context.dir}`) && name === undefined)
    refusePrunedFolder("dir", dir, folder, scope);
  if (name !== undefined)
    return dir === undefined ? `${folder}/@${cleanTitle(name)}` : `${dir}/${cleanTitle(name)}`;
  if (attempt && isRunning(attempt)) return `${folder}/${stemOf(attempt.test)}`;
  const problem = attempt
    ? `ran after the test that started it had ended. Await it in that test`
    : isPage
      ? "cannot tell which test it is in, as a browser cannot among concurrent tests. Call it inside a test that runs alone"
      : "cannot tell which test it is in. Call it inside a test, with the package imported at the top of the file";
  throw new Error(`expectFile() ${problem}, or name its golden: expectFile(got, { name: "…" }).`);
}

/** Names the golden of the assertion that is being made. */
export function nextGoldenPath(
  scope: Scope,
  testFile: RunnerTestFile,
  settings: GoldenSettings,
): GoldenPath {
  if (settings.file !== undefined) return exactPath(settings.file, scope, testFile);
  const { attempt, context } = scope;
  const stem = goldenStem(scope, testFile, settings);
  const count = settings.name === undefined && attempt ? ++attempt.goldens : 1;
  const path = goldenFileName(stem, count, settings.ext);
  const at = (path: string): GoldenPath => ({ path, file: resolvePath(projectRoot(scope), path) });
  if (!context.beside || settings.dir !== undefined) return at(path);
  const inFolder = path.slice(goldenFolderOf(testFile.name, context).length);
  const former = goldenFolderOf(testFile.name, { dir: context.dir }) + inFolder;
  return former === path ? at(path) : { ...at(path), former: at(former) };
}
