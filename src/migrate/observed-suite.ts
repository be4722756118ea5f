// Gathers what a plan is made from: the sources as they were, and the runs of them that passed.
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Problem } from "../protocol/record.js";
import { isInside, realPath } from "../main/update/disk.js";
import { problemOf } from "../main/update/plan.js";
import { decodeSource, type SourceFile } from "../main/update/source-file.js";
import { placeFrom } from "../main/terminal/terminal.js";
import { readModule, type PlanInput, type SnapshotModule } from "./plan/plan-input.js";
import { REASONS } from "./reasons.js";
import type { TestFileResult, TestSpec, SuiteSurvey } from "./run/protocol.js";
import { keysOf } from "./source/snap-file.js";

export const readIfThere = (file: string): string =>
  existsSync(file) ? readFileSync(file, "utf8") : "";

export class ObservedSuite {
  readonly survey: SuiteSurvey;
  readonly specs: readonly TestSpec[];
  readonly runs: TestFileResult[] = [];
  /** Files that stay as they are, each with the reason. */
  readonly failed = new Map<string, Problem>();
  /** As they were before their first run. */
  readonly sources = new Map<string, SourceFile>();
  private readonly modules = new Map<string, SnapshotModule>();
  private readonly keys = new Map<string, string[]>();

  constructor(survey: SuiteSurvey, specs: readonly TestSpec[]) {
    this.survey = survey;
    this.specs = specs;
    const testFiles = new Set(specs.map(({ file }) => file));
    const helpers = Object.keys(survey.helpers).filter(
      (file) =>
        /\.m?[jt]sx?$/.test(file) &&
        isInside(survey.root, file) &&
        survey.helpers[file].some((user) => testFiles.has(user)),
    );
    for (const file of [...new Set([...testFiles, ...helpers])].sort()) {
      try {
        const source = decodeSource(realPath(file), readFileSync(file));
        this.sources.set(file, source);
        this.modules.set(file, readModule(file, source.text));
      } catch (error) {
        this.failed.set(file, problemOf(file, error));
      }
    }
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
      if (absent) barred.set(file, REASONS.shared(placeFrom(process.cwd())({ file: absent })));
    }
    const snapFilesOf = (some: readonly TestFileResult[]): Set<string> =>
      new Set(some.flatMap(({ calls }) => calls.map(({ snapFile }) => snapFile)));
    const seen = snapFilesOf(this.runs);
    return {
      modules: new Map([...this.modules].filter(([file]) => !failed.has(file))),
      runs,
      barred,
      exists: existsSync,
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
