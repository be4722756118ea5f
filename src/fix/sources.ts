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
import type { MatcherEdit } from "../syntax/edit-matchers.js";
import type { Splice } from "../syntax/splice.js";
import { allowsWrites } from "../vitest-adapter/page-guards.js";
import type { ServedText } from "../vitest-adapter/serve-instead.js";
import { hasFailed, type MatcherRecord } from "./protocol.js";

/** A record, with what the editor has found at its position. */
export type LocatedRecord = MatcherRecord & Partial<MatcherEdit>;

const NOT_FOUND =
  "The stack trace points here, but the matcher is not called by its name here, so there is no literal to edit.";
const NOT_IMPORTED =
  "The test file does not import this file, so no round could prove an edit in it. Change it by hand.";
const READ_ONLY_PAGE = "Vitest does not let this browser project change files: allowWrite is off.";

export class Sources {
  private readonly host: SourceHost;
  private readonly files = new Map<string, SourceFile>();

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

  private async locateInFile(file: string, runs: MatcherRecord[]): Promise<Partial<MatcherEdit>[]> {
    const { host } = this;
    const { text, mark } = this.read(file);
    if (!host.isAsLoaded(file)) throw new Error(CHANGED);
    const request = { path: file, text, hadMark: mark !== "", compiled: host.compiled(file), runs };
    return (await host.editor().editMatchers(request)).map((one) => one ?? { whyLeft: NOT_FOUND });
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
        (await this.locateInFile(file, runs)).forEach((edit, i) => found.set(runs[i], edit));
      } catch (error) {
        for (const run of runs) found.set(run, { whyLeft: messageOf(error) });
      }
    }
    return records.map((record) => {
      const edit = found.get(record);
      const whyLeft = hasFailed(record) ? (record.whyLeft ?? edit?.whyLeft) : undefined;
      return { ...record, ...edit, whyLeft };
    });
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
