// Follows one Vitest instance from its start to its end: reads the flags once, and starts a `Run` for
// each of Vitest's runs.
import { existsSync, readFileSync } from "node:fs";
import type { Reporter, TestModule, TestProject, TestSpecification, Vitest } from "vitest/node";
import { quoted } from "../../core/base/text.js";
import { hasSharedState, sharedState } from "../../platform/shared-state.js";
import { commandWith } from "../../protocol/commands.js";
import {
  misspelledFlags,
  picksChanges,
  readFlags,
  UsageError,
  type Flags,
} from "../../protocol/flags.js";
import type { UpdateMode } from "../../protocol/record.js";
import { relinker } from "../../vitest-adapter/merge-reports.js";
import { restorePool } from "../../vitest-adapter/run-again.js";
import { endAfter, overlookModulePromise } from "../../vitest-adapter/run-end.js";
import {
  argumentsAfterDashes,
  setSnapshotMode,
  snapshotModeOf,
} from "../../vitest-adapter/update-mode.js";
import { flagProblem, isIsolated, usesNodeLoader } from "../../vitest-adapter/versions.js";
import { Bridge } from "../bridge/bridge.js";
import { whyNoRounds } from "../rounds/rounds.js";
import { EXACT_VALUES, type ValuePolicy } from "../rounds/value-policy.js";
import { startEditor, type Editor } from "../update/editor/editor.js";
import { warmUpFormatter } from "../update/format/formatter.js";
import { LoadedFiles } from "./loaded-files.js";
import { optionsOf, pluginsOf } from "./options.js";
import { relateGoldens } from "./related.js";
import { Run, type SessionParts, type UpdateCommand } from "./run.js";
import { addSetupFile } from "./setup-files.js";
import { Watch } from "./watch.js";

export class Session implements SessionParts {
  readonly loadedFiles = new LoadedFiles();
  readonly bridge = new Bridge();
  readonly vitest: Vitest;
  readonly flags: Flags;
  readonly watch: Watch | undefined;
  /** Set by a command that builds on an update, before the run starts. */
  command: UpdateCommand | undefined;
  valuePolicy: ValuePolicy = EXACT_VALUES;
  private startedEditor: Editor | undefined;
  /** The coming run was set off by our own write, and must not write again. */
  private followsOwnWrite = false;
  private relink: ((module: TestModule) => void) | undefined;
  private run: Run | undefined;
  /** What the next run is to say about how the session was started. */
  private readonly warnings: string[] = [];
  private doReportersWait = false;

  constructor(vitest: Vitest) {
    this.vitest = vitest;
    const { config } = vitest;
    const args = argumentsAfterDashes(vitest);
    const problem = args.some((arg) => arg.startsWith("--update"))
      ? undefined
      : flagProblem(vitest, process.argv);
    if (problem) throw new UsageError(problem);
    this.flags = readFlags(args, process.env, config.update);
    this.warnings.push(...swallowedFilter(vitest), ...misspelledFlags(args));
    if (picksChanges(this.flags)) checkReview(vitest, this.flags);
    // `--update` means the same on either side of `--`, for Vitest's own snapshots too.
    if (this.flags.update && !picksChanges(this.flags)) setSnapshotMode(vitest, this.flags.update);
    this.watch = config.watch ? new Watch(vitest) : undefined;
    vitest.onClose(() => this.startedEditor?.close());
    overlookModulePromise(vitest);
  }

  private updateMode(): UpdateMode {
    const { config } = this.vitest;
    if (this.followsOwnWrite || config.mergeReports) return "none";
    if (this.command) return "all";
    // Vitest's mode is "new" in a plain run too, which for us writes nothing.
    const isNew = (this.flags.update || config.update || process.env.UPDATE_SNAPSHOT) === "new";
    if (picksChanges(this.flags)) return isNew ? "new" : "all";
    return (snapshotModeOf(this.vitest) ?? this.flags.update) === "all"
      ? "all"
      : isNew
        ? "new"
        : "none";
  }

  editor(): Editor {
    return (this.startedEditor ??= startEditor(this.vitest.vite.config.cacheDir));
  }

  async onInit(): Promise<void> {
    const { stabilize } = this.flags;
    if (stabilize) {
      this.requireRounds("run tests again for --stabilize");
      // This brings most of core/ with it, which the main process does not otherwise need.
      const { sampledValues } = await import("../stabilize/sampled-values.js");
      this.valuePolicy = sampledValues(stabilize);
    }
    this.warnings.push(...relateGoldens(this.vitest));
  }

  /** @param loss What cannot be done without rounds, to follow the word "cannot". */
  private requireRounds(loss: string): void {
    const problem = whyNoRounds(this.vitest, loss);
    if (problem) throw new UsageError(problem);
  }

  onRerun(trigger: string | undefined): void {
    this.followsOwnWrite = trigger !== undefined && this.watch?.isOwnWrite(trigger) === true;
  }

  onRunStart(specifications: readonly TestSpecification[], reporter: Reporter): void {
    const { vitest, loadedFiles } = this;
    if (vitest.config.mergeReports) this.relink = relinker(specifications);
    const update = this.updateMode();
    this.followsOwnWrite = false;
    const run = (this.run = new Run(this, update, specifications.length));
    for (const message of this.warnings.splice(0))
      run.warnings.push({ file: vitest.config.root, message });
    run.provide();
    loadedFiles.startRun(
      update !== "none",
      specifications.map(({ moduleId }) => moduleId),
    );
    for (const project of vitest.projects) {
      for (const plugin of pluginsOf(project)) plugin.onLoad = (file) => loadedFiles.note(file);
      if (needsSetupFile(project, update)) addSetupFile(project, "./setup.mts");
    }
    if (update === "none") return restorePool(vitest);
    if (this.command) this.requireRounds("try its edits");
    run.startUpdate();
    this.startEditorEarly(specifications);
    if (!this.doReportersWait) endAfter(vitest, reporter, (errors) => this.onRunEnd(errors));
    this.doReportersWait = true;
  }

  /** Whether a file has inline values is only a guess. If it is wrong, the editor starts when it is needed. */
  private startEditorEarly(specifications: readonly TestSpecification[]): void {
    for (const { moduleId: file, project } of specifications) {
      const text = existsSync(file) ? readFileSync(file, "utf8") : "";
      if (!text.includes(".equal(")) continue;
      this.editor();
      warmUpFormatter(file, text, optionsOf(project).format);
      return;
    }
  }

  onModuleQueued(module: TestModule): void {
    this.bridge.listenTo(module.project);
  }

  onModuleCollected(module: TestModule): void {
    this.relink?.(module);
    this.run?.onModuleCollected(module);
  }

  async onModuleEnd(module: TestModule): Promise<void> {
    this.run?.onModuleEnd(module);
    if (!module.ok()) (await import("./wrong-expect.js")).explainWrongExpect(module);
  }

  /** Resolves to whether all that was asked for was done. */
  async onRunEnd(errors: readonly unknown[]): Promise<boolean> {
    return (await this.run?.end(errors)) ?? true;
  }
}

/**
 * Without isolation a worker imports the package once, so each test file needs another way in. An
 * update needs Vitest's own formatter of stacks, which must be taken before the user's code runs.
 */
function needsSetupFile(project: TestProject, update: UpdateMode): boolean {
  // Node's own loader would run the file only once, and refuses TypeScript in node_modules.
  return (
    (!isIsolated(project) || (update !== "none" && !project.config.browser.enabled)) &&
    !usesNodeLoader(project)
  );
}

function checkReview({ config }: Vitest, { accept }: Flags): void {
  if (!accept && !(process.stdin.isTTY && process.stdout.isTTY)) {
    throw new UsageError(
      `--review needs a terminal to ask at. Without one, take the ids of changes from a plain run, and run: ${commandWith("accept", "ID,ID")}`,
    );
  }
  const flag = accept ? "accept" : "review";
  if (config.watch)
    throw new UsageError(
      `--${flag} does not work in watch mode, which has keys of its own. Run: ${commandWith(flag, accept?.join())}`,
    );
}

/** In `vitest run --update some.test.ts`, Vitest 4.1 takes the filter for the value of the flag. */
function swallowedFilter({ config }: Vitest): string[] {
  const value: unknown = config.update;
  if (typeof value !== "string" || /^(?:all|new|none|true)$/.test(value)) return [];
  return [
    `Vitest took ${quoted(value)} as the value of --update, not as a filter, so every test was updated. Put filters first: vitest run some.test.ts --update`,
  ];
}

const SESSION = Symbol.for("vitest-autogold.session");

/** Whether any copy of this package has started a session in this process. */
export function hasAnySession(): boolean {
  return hasSharedState("session");
}

/**
 * The one session of a Vitest instance, however many copies of the plugin it has. It hangs on the
 * config, which a restart replaces.
 *
 * @returns The session, and whether this call made it.
 */
export function sessionOf(vitest: Vitest): [Session, isNew: boolean] {
  const existing = Reflect.get(vitest.config, SESSION) as Session | undefined;
  if (existing) return [existing, false];
  const session = new Session(vitest);
  Object.defineProperty(vitest.config, SESSION, { value: session });
  sharedState("session", () => true);
  return [session, true];
}
