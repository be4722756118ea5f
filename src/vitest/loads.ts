import { statSync } from "node:fs";
import type { TestProject } from "vitest/node";
import { stampOf } from "../update/disk.js";
import type { Compiled } from "../update/source/find-site.js";

/** Remembers what each source file was when a run loaded it. */
export class Loads {
  private readonly stamps = new Map<string, { stamp: string; runStart: number }>();
  private runStart = Date.now();

  startRun(): void {
    this.runStart = Date.now();
  }

  /** Of several loads in one run, the first counts: positions from it must still hold. */
  note(file: string): void {
    const { runStart } = this;
    if (this.stamps.get(file)?.runStart !== runStart)
      this.stamps.set(file, { stamp: stampOf(file), runStart });
  }

  /** A module from Vitest's cache is not loaded again, and has only its time to go by. */
  isAsLoaded(file: string): boolean {
    const noted = this.stamps.get(file);
    if (noted?.stamp === stampOf(file)) return true;
    const changedAt = statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
    return noted?.runStart !== this.runStart && changedAt <= this.runStart;
  }
}

/** The file as each environment of each project ran it. */
export function compiledForms(projects: readonly TestProject[], file: string): Compiled[] {
  const results = projects
    .flatMap((project) => Object.values(project.vite.environments))
    .flatMap(({ moduleGraph }) => [...(moduleGraph.getModulesByFile(file) ?? [])])
    .map(({ transformResult }) => transformResult);
  return [...new Set(results)].flatMap((result) =>
    result?.map?.mappings ? [{ code: result.code, mappings: result.map.mappings }] : [],
  );
}
