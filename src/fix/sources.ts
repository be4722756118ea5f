// The source files in which `autogold fix` has met a failing matcher, and the edits that it plans in each.
import { readFileSync } from "node:fs";
import MagicString from "magic-string";
import type { TestModule } from "vitest/node";
import { groupBy } from "../core/base/collect.js";
import { messageOf } from "../core/base/text.js";
import { sourcesOf } from "../main/plugin/loaded-files.js";
import { realPath, refuseDependency } from "../main/update/disk.js";
import type { SourceHost } from "../main/update/plan-sources.js";
import { CHANGED, decodeSource, type SourceFile } from "../main/update/source-file.js";
import type { FileText, MatcherEdit } from "../syntax/edit-matchers.js";
import type { Splice } from "../syntax/splice.js";
import { allowsWrites } from "../vitest-adapter/page-guards.js";
import type { ServedText } from "../vitest-adapter/serve-instead.js";
import { hasFailed, type MatcherRecord } from "./protocol.js";

/** A record, with what the editor has found at its position. */
export type LocatedRecord = MatcherRecord & Partial<MatcherEdit>;

export const editedFileOf = ({ file, elsewhere }: LocatedRecord): string => elsewhere?.file ?? file;

const NOT_FOUND =
  "The matcher that failed is called from other code, or by another name, so it has no literal here.";
const NOT_IMPORTED =
  "The test file does not import this file, so no round could prove an edit in it. Change it by hand.";
const READ_ONLY_PAGE = "Vitest does not let this browser project change files: allowWrite is off.";

export class Sources {
  private readonly host: SourceHost;
  private readonly files = new Map<string, SourceFile>();
  /** The matchers that some edit replaces with another. */
  private readonly replaced = new Set<string>();

  constructor(host: SourceHost) {
    this.host = host;
  }

  /** The file as the first round ran it. @throws If it must not be edited. */
  read(file: string): SourceFile {
    const known = this.files.get(file);
    if (known) return known;
    const path = realPath(file);
    refuseDependency(path, this.host.root);
    const source = decodeSource(path, readFileSync(path));
    this.files.set(file, source);
    return source;
  }

  private textOf(file: string): FileText {
    const { text } = this.read(file);
    if (!this.host.isAsLoaded(file)) throw new Error(CHANGED);
    return { path: file, text };
  }

  /** Those of some files that may be edited. */
  private textsOf(files: Iterable<string>): FileText[] {
    return [...new Set(files)].flatMap((file) => {
      try {
        return [this.textOf(file)];
      } catch {
        return [];
      }
    });
  }

  /** @param others The files that may hold the expected value of a helper in this one. */
  private async locateInFile(
    file: string,
    runs: MatcherRecord[],
    others: readonly string[],
  ): Promise<Partial<MatcherEdit>[]> {
    const { host, replaced } = this;
    for (const { becomes, matcher } of runs) if (becomes) replaced.add(matcher);
    const edits = await host.editor().editMatchers({
      ...this.textOf(file),
      hadMark: this.read(file).mark !== "",
      compiled: host.compiled(file),
      runs,
      callers: this.textsOf(others.filter((other) => other !== file)),
      replaced: [...replaced],
    });
    return edits.map((one) => one ?? { whyLeft: NOT_FOUND });
  }

  /** The records of one round of a test file, each with its call, and if it failed, its edit or a `whyLeft`. */
  async locate(module: TestModule, records: readonly MatcherRecord[]): Promise<LocatedRecord[]> {
    const { project } = module;
    const imported = new Set(sourcesOf(module));
    const mayWrite = !project.config.browser.enabled || allowsWrites(project);
    const found = new Map<MatcherRecord, Partial<MatcherEdit>>();
    for (const [file, runs] of groupBy(records, (record) => record.file)) {
      if (!runs.some(hasFailed) && !this.files.has(file)) continue;
      try {
        if (!imported.has(file)) throw new Error(NOT_IMPORTED);
        if (!mayWrite) throw new Error(READ_ONLY_PAGE);
        const callers = runs.filter(hasFailed).flatMap((run) => run.callers.map((one) => one.file));
        const others = [module.moduleId, ...callers].filter((other) => imported.has(other));
        const edits = await this.locateInFile(file, runs, others);
        edits.forEach((edit, i) => found.set(runs[i], edit));
      } catch (error) {
        for (const run of runs) found.set(run, { whyLeft: messageOf(error) });
      }
    }
    return records.map((record) => {
      const edit = found.get(record);
      const whyLeft = hasFailed(record) ? (record.whyLeft ?? edit?.whyLeft) : undefined;
      return { ...record, ...edit, whyLeft, doubt: record.doubt ?? edit?.doubt };
    });
  }

  /** Those of some failures whose edits change what a skipped test of a file may read. */
  async readBySkipped(
    module: TestModule,
    failures: readonly LocatedRecord[],
  ): Promise<LocatedRecord[]> {
    const skipped = [...module.children.allTests("skipped")];
    const lines = skipped.flatMap(({ location }) => location?.line ?? []);
    const imported = new Set(lines.length > 0 ? sourcesOf(module) : []);
    const near = failures.filter((failure) => imported.has(editedFileOf(failure)));
    const files = near.length > 0 ? this.textsOf([module.moduleId, ...near.map(editedFileOf)]) : [];
    if (files[0]?.path !== module.moduleId) return [];
    const places = near.map((one) => ({ path: editedFileOf(one), offset: one.splices![0].start }));
    const isRead = await this.host.editor().readBySkipped({ files, lines, places });
    return near.filter((_, i) => isRead[i]);
  }

  /**
   * The code to run in place of a file's. Its map leads back to the text on disk, so the positions
   * of all rounds, and those of our snapshots too, are positions in that one text.
   */
  withSplices(file: string, code: string, splices: readonly Splice[]): ServedText | undefined {
    const { text, mark } = this.read(file);
    if (code !== mark + text && code !== text) return undefined;
    const edited = new MagicString(code);
    const shift = code.length - text.length;
    for (const { start, end, text: fresh } of splices) {
      if (start === end) edited.appendLeft(start + shift, fresh);
      else edited.update(start + shift, end + shift, fresh);
    }
    const map = edited.generateMap({ source: file, includeContent: true, hires: "boundary" });
    return { code: edited.toString(), map };
  }
}
