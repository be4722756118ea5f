// Follows one Vitest instance through its runs: tells the workers the mode, and gathers their records.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Reporter, TestModule, TestProject, TestSpecification, Vitest } from "vitest/node";
import { quoted } from "../../core/base/text.js";
import { flagProblem, isIsolated, usesNodeLoader } from "../../vitest-adapter/versions.js";
import {
  CHANNEL,
  isStale,
  type FileRecord,
  type Problem,
  type RunContext,
  type InlineRecord,
  type UpdateMode,
  type AssertionRecord,
} from "../../protocol/record.js";
import { realPath } from "../update/disk.js";
import { startEditor, type Editor } from "../update/editor/editor.js";
import { rehearseSource, type SourceHost } from "../update/plan-sources.js";
import { Bridge } from "../browser/bridge.js";
import { finishRun } from "./finish.js";
import { readFlags, UsageError, type Flags } from "../../protocol/flags.js";
import { compiledForms, LoadedFiles } from "./loaded-files.js";
import { relinker } from "../../vitest-adapter/merge-reports.js";
import { optionsOf, pluginsOf } from "./options.js";
import { relateGoldens } from "./related.js";
import { endAfter } from "./reports.js";
import { addSetupFile } from "./setup-files.js";
import { wantsColor } from "../terminal/terminal.js";
import { rewordThrown, settleThrown } from "../rounds/thrown.js";
import { Watch } from "./watch.js";

export class Session {
  private readonly loadedFiles = new LoadedFiles();
  private readonly bridge = new Bridge();
  private readonly vitest: Vitest;
  private readonly flags: Flags;
  private readonly watch: Watch | undefined;
  private editor: Editor | undefined;
  /** This rerun was set off by our own write, and must not write again. */
  private isEcho = false;
  private relink: ((module: TestModule) => void) | undefined;
  private modules = new Set<TestModule>();
  private usedGoldens = new Set<string>();
  private assertions = new Map<AssertionRecord, TestProject>();
  private warnings: Problem[] = [];
  private readonly problems: Problem[] = [];
  private ended = new WeakSet<TestModule>();
  private moduleCount = 0;
  private update: UpdateMode = "none";
  /** The end of the current run, once a reporter has asked for it. */
  private ending: Promise<boolean> | undefined;
  private hasGatedReports = false;

  constructor(vitest: Vitest) {
    this.vitest = vitest;
    const { config } = vitest;
    const args = (config as { "--"?: string[] })["--"] ?? [];
    const problem = args.some((arg) => arg.startsWith("--update"))
      ? undefined
      : flagProblem(vitest.version, process.argv);
    if (problem) throw new UsageError(problem);
    this.flags = readFlags(args, process.env, config.update);
    if (this.flags.review) checkReview(vitest);
    // `--update` means the same on either side of `--`, for Vitest's own snapshots too.
    if (this.flags.update && !this.flags.review) {
      config.snapshotOptions.updateSnapshot = vitest.snapshot.options.updateSnapshot =
        this.flags.update;
    }
    this.watch = config.watch ? new Watch(vitest) : undefined;
    vitest.onClose(() => this.editor?.close());
  }

  private mode(): UpdateMode {
    const { config, snapshot } = this.vitest;
    if (this.isEcho || config.mergeReports) return "none";
    // Vitest's mode is "new" in a plain run too, which for us writes nothing.
    const isNew = (this.flags.update || config.update || process.env.UPDATE_SNAPSHOT) === "new";
    if (this.flags.review) return isNew ? "new" : "all";
    return snapshot.options.updateSnapshot === "all" ? "all" : isNew ? "new" : "none";
  }

  private getEditor(): Editor {
    return (this.editor ??= startEditor(this.vitest.vite.config.cacheDir));
  }

  private get hint(): string {
    return `To accept got, ${this.watch ? "press u, or " : ""}run: vitest run --update`;
  }

  onInit(): Promise<void> {
    return relateGoldens(this.vitest);
  }

  onRerun(trigger: string | undefined): void {
    this.isEcho = trigger !== undefined && this.watch?.isOwnWrite(trigger) === true;
  }

  onRunStart(specifications: readonly TestSpecification[], reporter: Reporter): void {
    if (this.vitest.config.mergeReports) this.relink = relinker(specifications);
    const update = (this.update = this.mode());
    this.isEcho = false;
    this.ending = undefined;
    this.moduleCount = specifications.length;
    this.ended = new WeakSet();
    if (update !== "none" && !this.hasGatedReports) {
      this.hasGatedReports = true;
      endAfter(this.vitest, reporter, (errors) => this.onRunEnd(errors));
    }
    if (update !== "none" && specifications.some(seemsToHaveSites)) this.getEditor();
    this.loadedFiles.startRun(
      update !== "none",
      specifications.map(({ moduleId }) => moduleId),
    );
    for (const project of this.vitest.projects) {
      const context: RunContext = {
        update,
        review: this.flags.review === true,
        root: project.config.root,
        run: { root: this.vitest.config.root, startedAt: Date.now() },
        dir: optionsOf(project).dir,
        color: wantsColor(),
        token: this.bridge.tokenOf(project),
        hint: this.hint,
      };
      project.provide(CHANNEL as never, context as never);
      for (const plugin of pluginsOf(project))
        plugin.onLoad = (file) => this.loadedFiles.note(file);
      if (needsSetupFile(project, update)) addSetupFile(project, "./setup.mts");
    }
  }

  onModuleQueued(module: TestModule): void {
    this.bridge.open(module);
  }

  onModuleCollected(module: TestModule): void {
    this.relink?.(module);
    this.modules.add(module);
  }

  /** Takes a module's record. Its visits are large, and no other reporter has a use for them. */
  onModuleEnd(module: TestModule): void {
    this.modules.add(module);
    const own = (module.meta() as Record<string, FileRecord | undefined>)[CHANNEL] ?? {
      usedGoldens: [],
    };
    const isFromPage = module.project.config.browser.enabled && !this.vitest.config.mergeReports;
    if (this.ended.has(module) && isFromPage) return;
    this.ended.add(module);
    const [record, problems] = isFromPage ? this.bridge.close(module, own) : [own, []];
    this.problems.push(...problems);
    for (const claim of record.usedGoldens) {
      const golden = resolve(module.project.config.root, claim);
      this.usedGoldens.add(golden);
      this.watch?.noteUsedGolden(golden, module.moduleId);
    }
    const assertions = this.vitest.config.mergeReports ? [] : (record.assertions ?? []);
    for (const assertion of assertions) this.assertions.set(assertion, module.project);
    rewordThrown(module, assertions, this.hint);
    const sites = assertions.filter(
      (assertion): assertion is InlineRecord =>
        assertion.type === "site" && assertion.file === module.moduleId,
    );
    if (this.modules.size < this.moduleCount && sites.some(isStale))
      rehearseSource(sites, this.sourceHost(this.assertions));
    for (const warning of record.warnings ?? []) this.warnings.push(warning);
    delete own.assertions;
    delete own.warnings;
  }

  /** Resolves to whether all that was asked for was done. */
  onRunEnd(errors: readonly unknown[]): Promise<boolean> {
    return (this.ending ??= this.finish(errors));
  }

  private async finish(errors: readonly unknown[]): Promise<boolean> {
    // A reporter that waits for us may come before the terminal's, which must have its say first.
    await Promise.resolve();
    // A module that was cut short has not been reported as ended.
    for (const module of this.modules) this.onModuleEnd(module);
    const { vitest, flags, modules, usedGoldens, assertions, warnings, update } = this;
    this.modules = new Set();
    this.usedGoldens = new Set();
    this.assertions = new Map();
    this.warnings = [];
    const settled = settleThrown([...assertions.keys()], modules, errors);
    return finishRun({
      vitest,
      flags,
      update,
      usedGoldens,
      problems: this.problems.splice(0),
      hasUnhandledErrors: errors.length > 0,
      modules: [...modules],
      assertions: settled.assertions,
      warnings: [...swallowedFilter(vitest), ...warnings, ...settled.warnings],
      onWrite: (file) => this.watch?.noteWrite(file),
      host: this.sourceHost(assertions),
    });
  }

  private sourceHost(assertions: ReadonlyMap<AssertionRecord, TestProject>): SourceHost {
    const { vitest, loadedFiles } = this;
    return {
      root: realPath(vitest.config.root),
      editor: () => this.getEditor(),
      isAsLoaded: (file) => loadedFiles.isAsLoaded(file),
      textAsLoaded: (file) => loadedFiles.textAsLoaded(file),
      compiled: (file) => compiledForms(vitest.projects, file),
      projectOf: (assertion) => {
        const project = assertions.get(assertion) ?? vitest.getRootProject();
        return { root: project.config.root, format: optionsOf(project).format };
      },
    };
  }
}

/** Only a guess, to start the editor early. If it is wrong, the editor starts when it is needed. */
function seemsToHaveSites({ moduleId }: TestSpecification): boolean {
  return existsSync(moduleId) && readFileSync(moduleId).includes(".equal(");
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

function checkReview({ config }: Vitest): void {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new UsageError(
      "--review needs a terminal to ask at. Without one, run with --update and read the changes in version control.",
    );
  }
  if (config.watch)
    throw new UsageError(
      "--review does not work in watch mode, which has keys of its own. Run: vitest run -- --review",
    );
}

function swallowedFilter({ config }: Vitest): Problem[] {
  const value: unknown = config.update;
  if (typeof value !== "string" || /^(?:all|new|none|true)$/.test(value)) return [];
  const message = `Vitest took ${quoted(value)} as the value of --update, not as a filter, so every test was updated. Put filters first: vitest run some.test.ts --update`;
  return [{ file: config.root, message }];
}

const SESSION = Symbol.for("vitest-autogold.session");

/** Whether any copy of this package has started a session in this process. */
export function hasAnySession(): boolean {
  return SESSION in globalThis;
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
  Reflect.set(globalThis, SESSION, true);
  return [session, true];
}
