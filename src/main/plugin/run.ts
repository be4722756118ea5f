// One run of Vitest's: tells its workers the mode, gathers what they record, and has the result written.
// Watch mode has many runs in one session, and an update may have many rounds in one run.
import { resolve } from "node:path";
import type { TestModule, TestProject, Vitest } from "vitest/node";
import { commandWith } from "../../protocol/commands.js";
import type { Flags } from "../../protocol/flags.js";
import {
  CHANNEL,
  fileRecordIn,
  isStale,
  placeOf,
  type AssertionRecord,
  type InlineRecord,
  type Problem,
  type RunContext,
  type UpdateMode,
} from "../../protocol/record.js";
import { holdStoredResults } from "../../vitest-adapter/run-end.js";
import { isIsolated } from "../../vitest-adapter/versions.js";
import type { Bridge } from "../bridge/bridge.js";
import { vetRequests } from "../bridge/page-access.js";
import type { LastRound } from "../rounds/last-round.js";
import { replaceUpdateHint } from "../rounds/read-round.js";
import { runInRounds, whyNoRounds, type RoundPlanner } from "../rounds/rounds.js";
import { UpdateRounds, type RoundContext } from "../rounds/update-rounds.js";
import type { ValuePolicy } from "../rounds/value-policy.js";
import { wantsColor } from "../terminal/terminal.js";
import { realPath } from "../../platform/files.js";
import type { Editor } from "../update/editor/editor.js";
import { prefetchEdits, type SourceHost } from "../update/plan-sources.js";
import { finishRun, type FinishedRun } from "./finish.js";
import type { LoadedFiles } from "./loaded-files.js";
import { layoutOf, optionsOf } from "./options.js";
import type { Watch } from "./watch.js";

/** A command that builds on an update, as `autogold fix` does. Its run is an update that writes nothing by itself. */
export interface UpdateCommand {
  /** Adds the command's own rounds to the update's. */
  planner(update: UpdateRounds, host: SourceHost): RoundPlanner;
  /** Takes the place of the update's last step. */
  finish(run: FinishedRun): void;
}

/** What all runs of a session share. */
export interface SessionParts {
  readonly vitest: Vitest;
  readonly flags: Flags;
  readonly loadedFiles: LoadedFiles;
  readonly bridge: Bridge;
  readonly watch: Watch | undefined;
  readonly command: UpdateCommand | undefined;
  readonly valuePolicy: ValuePolicy;
  editor(): Editor;
}

export class Run {
  private readonly rounds: UpdateRounds;
  private readonly whyNoRounds: string | undefined;
  /** What to say in the summary, beside what the tests warn of. */
  readonly warnings: Problem[] = [];
  private readonly session: SessionParts;
  private readonly update: UpdateMode;
  private readonly fileCount: number;
  private readonly startedAt = Date.now();
  private readonly modules = new Set<TestModule>();
  private readonly ended = new WeakSet<TestModule>();
  private readonly usedGoldens = new Set<string>();
  private readonly assertions = new Map<AssertionRecord, TestProject>();
  /** Places that no test may have written, because one test showed that their value varies. */
  private readonly leftPlaces = new Set<string>();
  private readonly problems: Problem[] = [];
  private releaseResults: ((shouldStore: boolean) => Promise<void>) | undefined;
  private ending: Promise<boolean> | undefined;

  constructor(session: SessionParts, update: UpdateMode, fileCount: number) {
    this.session = session;
    this.update = update;
    this.fileCount = fileCount;
    const { vitest, loadedFiles, valuePolicy } = session;
    if (update !== "none")
      this.whyNoRounds = whyNoRounds(vitest, "run this test again with the new value");
    this.rounds = new UpdateRounds(
      {
        isAsLoaded: (file) => loadedFiles.isAsLoaded(file),
        reload: (files) => loadedFiles.reload(vitest, files),
        provide: (ofRound) => this.provide(ofRound),
        whyNoRounds: this.whyNoRounds,
      },
      valuePolicy,
    );
  }

  /** Without rounds, an update still writes the values whose tests have run on. */
  startUpdate(): void {
    const { vitest, command } = this.session;
    this.releaseResults = holdStoredResults(vitest);
    if (this.whyNoRounds) return;
    runInRounds(
      vitest,
      command?.planner(this.rounds, this.sourceHost()) ?? this.rounds,
      this.problems,
    );
  }

  private get hint(): string {
    return `To accept got, ${this.session.watch ? "press u, or " : ""}run: ${commandWith("update")}`;
  }

  /** Hands each project's workers what they need to know, through Vitest's provided context. */
  provide(ofRound?: RoundContext): void {
    const { vitest, flags, bridge } = this.session;
    // Other commands run files again anyway. Without isolation, a test may outlive its file.
    const runsAgain = Boolean(ofRound ?? flags.stabilize ?? this.session.command);
    for (const project of vitest.projects) {
      const context: RunContext = {
        update: this.update,
        review: flags.review === true || this.session.command !== undefined,
        root: project.config.root,
        run: { root: vitest.config.root, startedAt: this.startedAt },
        ...layoutOf(project),
        color: wantsColor(),
        expandsDiffs: vitest.config.expandSnapshotDiff,
        token: bridge.tokenOf(project),
        hint: this.hint,
        hasRounds: this.update !== "none" && !this.whyNoRounds,
        stabilizes: flags.stabilize !== undefined && this.update !== "none",
        tracesOrigins: this.update !== "none" && (runsAgain || !isIsolated(project)),
        ...ofRound,
      };
      project.provide(CHANNEL as never, context as never);
    }
  }

  onModuleCollected(module: TestModule): void {
    this.modules.add(module);
  }

  /** Takes a file's record out of its meta: the assertions are large, and no other reporter needs them. */
  onModuleEnd(module: TestModule): void {
    const { vitest, watch } = this.session;
    const { project } = module;
    const isFromPage = project.config.browser.enabled && !vitest.config.mergeReports;
    const isKnown = this.ended.has(module);
    if (isKnown && isFromPage) return;
    this.modules.add(module);
    this.ended.add(module);
    const own = fileRecordIn(module.meta()) ?? { usedGoldens: [] };
    // A merged report has only these of all rounds, so they go back into the meta.
    own.usedGoldens = this.rounds.usedGoldensOf(module);
    const last = this.rounds.lastRoundOf(module);
    const requests = { ...last, usedGoldens: own.usedGoldens };
    const [allowed, refusals] = isFromPage ? vetRequests(module, requests) : [requests, []];
    for (const path of allowed.usedGoldens) {
      const golden = resolve(project.config.root, path);
      this.usedGoldens.add(golden);
      watch?.noteUsedGolden(golden, module.moduleId);
    }
    for (const warning of own.warnings ?? []) this.warnings.push(warning);
    if (!isKnown && !vitest.config.mergeReports)
      this.take(module, { ...last, ...allowed, problems: [...refusals, ...last.problems] });
    for (const key of ["assertions", "warnings", "vitestSnapshots"] as const) delete own[key];
  }

  private take(module: TestModule, last: LastRound): void {
    const { assertions, varying, problems, warnings } = last;
    replaceUpdateHint(module, this.hint);
    for (const assertion of assertions) this.assertions.set(assertion, module.project);
    for (const assertion of varying) this.leftPlaces.add(placeOf(assertion));
    this.problems.push(...problems);
    this.warnings.push(...warnings);
    const inFile = assertions.filter(
      (one): one is InlineRecord => one.type === "site" && one.file === module.moduleId,
    );
    if (this.modules.size < this.fileCount && inFile.some(isStale))
      prefetchEdits(inFile, this.sourceHost());
  }

  /** Resolves to whether all that was asked for was done. Several reporters may wait for it. */
  end(errors: readonly unknown[]): Promise<boolean> {
    return (this.ending ??= this.finish(errors));
  }

  private async finish(errors: readonly unknown[]): Promise<boolean> {
    // A reporter that waits for us may come before the terminal's, which must have its say first.
    await Promise.resolve();
    // A module that was cut short has not been reported as ended.
    for (const module of this.modules) this.onModuleEnd(module);
    const { vitest, flags, watch, command } = this.session;
    const { wasInterrupted } = this.rounds;
    const isKept = (assertion: AssertionRecord): boolean =>
      !wasInterrupted && !(this.leftPlaces.size > 0 && this.leftPlaces.has(placeOf(assertion)));
    const modules = [...this.modules];
    const finished: FinishedRun = {
      vitest,
      // After Ctrl-C, no golden is removed, moved or renamed either.
      flags: wasInterrupted ? { ...flags, clean: false } : flags,
      update: wasInterrupted ? "none" : this.update,
      usedGoldens: this.usedGoldens,
      problems: wasInterrupted ? [] : this.problems,
      mayLackGoldens: errors.length > 0 || !modules.every((one) => this.rounds.repeats(one)),
      modules,
      assertions: [...this.assertions.keys()].filter(isKept),
      warnings: this.warnings,
      onWrite: (file) => watch?.noteWrite(file),
      host: this.sourceHost(),
    };
    command?.finish(finished);
    const isDone = command !== undefined || (await finishRun(finished));
    // A command's results are those of a text that it may never write.
    await this.releaseResults?.(!command && !wasInterrupted);
    return isDone;
  }

  private sourceHost(): SourceHost {
    const { vitest, loadedFiles } = this.session;
    return {
      root: realPath(vitest.config.root),
      editor: () => this.session.editor(),
      isAsLoaded: (file) => loadedFiles.isAsLoaded(file),
      textAsLoaded: (file) => loadedFiles.textAsLoaded(file),
      compiled: (file) => loadedFiles.compiledForms(vitest.projects, file),
      projectOf: (assertion) => {
        const project = this.assertions.get(assertion) ?? vitest.getRootProject();
        return { root: project.config.root, format: optionsOf(project).format };
      },
    };
  }
}
