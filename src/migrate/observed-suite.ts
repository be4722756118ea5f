// Gathers what a plan is made from: the sources as they were, and the runs of them that passed.
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { Problem } from "../protocol/record.js";
import { isInside, realPath } from "../main/update/disk.js";
import { problemOf } from "../main/update/plan.js";
import { decodeSource, type SourceFile } from "../main/update/source-file.js";
import { placeFrom } from "../main/terminal/terminal.js";
import { isDependencyOf } from "../platform/defining-file.js";
import { readModule, type PlanInput, type SnapshotModule } from "./plan/plan-input.js";
import { filesUnder, SOURCE_FILE } from "./project-files.js";
import { REASONS } from "./reasons.js";
import type { TestFileFailure, TestFileResult, TestSpec, SuiteSurvey } from "./run/protocol.js";
import type { OldSite } from "./source/old-sites.js";
import { keysOf } from "./source/snap-file.js";

export const readIfThere = (file: string): string =>
  statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, "utf8") : "";

const ES_MODULE = /\.m?[jt]sx?$/;

export const describePlace = placeFrom(process.cwd());

export class ObservedSuite {
  readonly survey: SuiteSurvey;
  readonly specs: readonly TestSpec[];
  readonly runs: TestFileResult[] = [];
  /** Files that stay as they are, each with the reason. */
  readonly failed = new Map<string, Problem>();
  /** As they were before their first run. */
  readonly sources = new Map<string, SourceFile>();
  readonly barredSerializers = new Map<string, string>();
  /** Every module that has been read. */
  private readonly parsed = new Map<string, SnapshotModule>();
  /** The selected test files, and their helpers. */
  private readonly modules = new Map<string, SnapshotModule>();
  private readonly keys = new Map<string, string[]>();
  private fileSites: OldSite[] | undefined;

  constructor(survey: SuiteSurvey, specs: readonly TestSpec[]) {
    this.survey = survey;
    this.specs = specs;
    const testFiles = new Set(specs.map(({ file }) => file));
    const helpers = Object.keys(survey.helpers).filter(
      (file) =>
        ES_MODULE.test(file) &&
        isInside(survey.root, file) &&
        survey.helpers[file].some((user) => testFiles.has(user)),
    );
    for (const file of [...new Set([...testFiles, ...helpers])].sort()) {
      try {
        this.modules.set(file, this.read(file));
      } catch (error) {
        this.failed.set(file, problemOf(file, error));
      }
    }
  }

  /** Reads a file once, so that each plan sees it as it was before any write. */
  private read(file: string): SnapshotModule {
    if (!this.parsed.has(file)) {
      const source = decodeSource(realPath(file), readFileSync(file));
      this.sources.set(file, source);
      this.parsed.set(file, readModule(file, source.text));
    }
    return this.parsed.get(file) as SnapshotModule;
  }

  private editableModule(file: string): SnapshotModule | undefined {
    const { root } = this.survey;
    if (!ES_MODULE.test(file) || !isInside(root, file) || isDependencyOf(root, file))
      return undefined;
    try {
      return this.read(file);
    } catch {
      return undefined;
    }
  }

  /** Searches the whole folder, since another config's test files may share a file too. */
  private findFileSites(): OldSite[] {
    const { root, helpers } = this.survey;
    const files = [
      ...this.modules.keys(),
      ...Object.keys(helpers),
      ...filesUnder(root, SOURCE_FILE),
    ];
    return [...new Set(files)]
      .flatMap((file) => {
        const text = readIfThere(file);
        const module = this.modules.get(file);
        if (module) return module.sites;
        return text.includes("toMatchFileSnapshot") ? readModule(file, text).sites : [];
      })
      .filter(({ kind }) => kind === "file");
  }

  /** Keeps a test file out of all later plans. */
  noteFailure(file: string, { message, line }: TestFileFailure, verdict: string): void {
    this.failed.set(file, { file, line, message: `${verdict}\n${message}` });
  }

  /** Whether it is one of the selected test files, and no other imports it. */
  isTestFile(file: string): boolean {
    return this.specs.some((spec) => spec.file === file) && this.importersOf(file).length === 0;
  }

  importersOf(module: string): readonly string[] {
    return this.survey.helpers[module] ?? [];
  }

  /** How many snapshots the files that failed still have. */
  countFailedSites(): number {
    return [...this.failed.keys()].reduce(
      (sum, file) => sum + (this.modules.get(file)?.sites.length ?? 0),
      0,
    );
  }

  private keysIn(snapFile: string): string[] {
    if (!this.keys.has(snapFile)) this.keys.set(snapFile, keysOf(readIfThere(snapFile)));
    return this.keys.get(snapFile) ?? [];
  }

  planInput(): PlanInput {
    const { survey, failed } = this;
    const runs = this.runs.filter(({ file }) => !failed.has(file));
    const passed = new Set(runs.map(({ file }) => file));
    const barred = new Map<string, string>();
    for (const file of this.modules.keys()) {
      const absent = this.importersOf(file).find((user) => !passed.has(user));
      if (absent) barred.set(file, REASONS.shared(describePlace({ file: absent })));
    }
    const snapFilesOf = (some: readonly TestFileResult[]): Set<string> =>
      new Set(some.flatMap(({ calls }) => calls.map(({ snapFile }) => snapFile)));
    const seen = snapFilesOf(this.runs);
    return {
      modules: new Map([...this.modules].filter(([file]) => !failed.has(file))),
      runs,
      barred,
      exists: existsSync,
      describePlace,
      barredSerializers: this.barredSerializers,
      editableModule: (file) => (failed.has(file) ? undefined : this.editableModule(file)?.syntax),
      allFileSites: () => (this.fileSites ??= this.findFileSites()),
      importersOf: (module) => this.importersOf(module),
      isRunElsewhere: (file) => survey.runElsewhere.includes(file),
      storedKeys: (file) => ({
        own: [...snapFilesOf(runs.filter((run) => run.file === file))].flatMap((snapFile) =>
          this.keysIn(snapFile),
        ),
        others: survey.snapFiles
          .filter(
            (snapFile) => !seen.has(snapFile) && basename(snapFile).startsWith(basename(file)),
          )
          .flatMap((snapFile) => this.keysIn(snapFile)),
      }),
    };
  }
}
