// What a run knows of the source files that it has loaded: whether each is still as it was, and how it was compiled.
import { existsSync, readFileSync, statSync } from "node:fs";
import type { TestModule, TestProject, Vitest } from "vitest/node";
import { reachedFrom } from "../../platform/graph.js";
import { isDependency } from "../../platform/stack.js";
import { moduleGraphsOf } from "../../vitest-adapter/versions.js";
import { stampOf } from "../update/disk.js";
import type { Compiled } from "../../syntax/call-positions.js";

/** Remembers what each source file was when a run loaded it. */
export class LoadedFiles {
  private readonly stamps = new Map<string, { stamp: string; runStart: number; text?: string }>();
  private readonly earlierForms = new Map<string, Compiled[]>();
  private runStart = Date.now();
  private isUpdating = false;

  /** Vitest may have a test file in its cache, or leave it to Node's loader, so an update notes them here. */
  startRun(isUpdating: boolean, testFiles: readonly string[]): void {
    this.runStart = Date.now();
    this.isUpdating = isUpdating;
    this.earlierForms.clear();
    for (const file of isUpdating ? testFiles : []) this.note(file);
  }

  /** Of several loads in one run, the first counts: positions from it must still hold. */
  note(file: string): void {
    const { runStart } = this;
    if (this.stamps.get(file)?.runStart === runStart) return;
    const stamp = stampOf(file);
    const text = this.isUpdating && stamp !== "missing" ? readFileSync(file, "utf8") : "";
    const kept = /Inline\w*Snapshot/.test(text) ? text.replace(/^\ufeff/, "") : undefined;
    this.stamps.set(file, { stamp, runStart, text: kept });
  }

  /** Known only for a file that Vitest may write inline snapshots into during this update. */
  textAsLoaded(file: string): string | undefined {
    const noted = this.stamps.get(file);
    return noted?.runStart === this.runStart ? noted.text : undefined;
  }

  /** A module from Vitest's cache is not loaded again, and has only its time to go by. */
  isAsLoaded(file: string): boolean {
    const noted = this.stamps.get(file);
    if (noted?.stamp === stampOf(file)) return true;
    const changedAt = statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
    return noted?.runStart !== this.runStart && changedAt <= this.runStart;
  }

  /** Has the next round load these files anew. Vite then forgets how it compiled their importers too, which may not run again. */
  reload(vitest: Vitest, changed: readonly string[]): void {
    const graphs = vitest.projects.flatMap(moduleGraphsOf);
    const files = graphs.flatMap((graph) => [...graph.fileToModulesMap.keys()]);
    for (const one of files) this.earlierForms.set(one, this.compiledForms(vitest.projects, one));
    for (const file of changed) vitest.invalidateFile(file);
  }

  /** The file as each environment of each project ran it. */
  compiledForms(projects: readonly TestProject[], file: string): Compiled[] {
    const results = projects
      .flatMap(moduleGraphsOf)
      .flatMap((moduleGraph) => [...(moduleGraph.getModulesByFile(file) ?? [])])
      .map(({ transformResult }) => transformResult);
    const forms = [...new Set(results)].flatMap((result) =>
      result ? [{ code: result.code, mappings: result.map?.mappings ?? "" }] : [],
    );
    return forms.length > 0 ? forms : (this.earlierForms.get(file) ?? []);
  }
}

/** A test file, and the project's own modules that it imports at any remove. */
export function sourcesOf({ moduleId, project }: TestModule): string[] {
  const own = moduleGraphsOf(project).flatMap((graph) => [
    ...(graph.getModulesByFile(moduleId) ?? []),
  ]);
  const nodes = reachedFrom(own, (node) => node.importedModules);
  const files = [moduleId, ...Array.from(nodes, ({ file }) => file ?? "")];
  return files.filter((file) => !isDependency(file) && existsSync(file));
}
