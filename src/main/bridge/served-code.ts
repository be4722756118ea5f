// What Vite served to a page or a Worker, and the way from a place in that code back to its source.
import { existsSync, readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { resolve } from "node:path";
import type { TestProject } from "vitest/node";
import { forwardSlashes } from "../../platform/paths.js";
import type { Position } from "../../platform/position.js";
import type { ServedFrame } from "../../platform/questions.js";
import { RunningCode } from "../../platform/running-code.js";
import { isDependency } from "../../platform/stack.js";
import { isInside } from "../update/disk.js";

const maps = new WeakMap<object, SourceMap | undefined>();
const parsed = new WeakMap<object, RunningCode>();

type ModuleGraph = TestProject["vite"]["environments"][string]["moduleGraph"];

const servedModules = ({ browser, vite }: TestProject): ModuleGraph =>
  (browser ? browser.vite.environments.client : vite.environments.ssr).moduleGraph;

/** What Vite has made of a file. With queries, such as `?raw`, there may be several results. */
function resultsFor(project: TestProject, file: string): { code: string; map: unknown }[] {
  const modules = servedModules(project).getModulesByFile(file) ?? [];
  return [...modules].flatMap(({ transformResult }) => transformResult ?? []);
}

/** The code that ran for a file; `undefined` if it was served in several forms. */
export function runningCodeOf(project: TestProject, file: string): RunningCode | undefined {
  const [result, ...others] = resultsFor(project, file);
  if (!result || others.some(({ code }) => code !== result.code)) return undefined;
  if (!parsed.has(result)) parsed.set(result, new RunningCode(result.code));
  return parsed.get(result);
}

/** Whether Vite has bundled this file from others, ahead of the run. */
const isPrebundled = ({ browser }: TestProject, file: string): boolean =>
  browser !== undefined && isInside(browser.vite.config.cacheDir, file);

function mapOf(project: TestProject, file: string): SourceMap | undefined {
  const result = resultsFor(project, file).at(-1);
  if (!result) return undefined;
  if (!maps.has(result)) {
    const hasFile = isPrebundled(project, file) && existsSync(`${file}.map`);
    const payload = (
      hasFile ? JSON.parse(readFileSync(`${file}.map`, "utf8")) : result.map
    ) as SourceMapPayload | null;
    maps.set(result, payload?.mappings ? new SourceMap(payload) : undefined);
  }
  return maps.get(result);
}

export function sourcePosition(
  project: TestProject,
  { script, line, column }: ServedFrame,
): Position | undefined {
  if (script === "") return undefined;
  const map = mapOf(project, script);
  const entry: Partial<SourceMapping> = map?.findEntry(line - 1, column - 1) ?? {
    originalLine: line - 1,
    originalColumn: column - 1,
  };
  const { originalSource, originalLine, originalColumn = 0 } = entry;
  if (originalLine === undefined) return undefined;
  // One script may hold several files: Vite bundles dependencies, and Angular's builder bundles tests.
  const source = originalSource && forwardSlashes(resolve(script, "..", originalSource));
  const file = source && (isPrebundled(project, script) || existsSync(source)) ? source : script;
  return { file, line: originalLine + 1, column: originalColumn + 1 };
}

/** The source file that holds some served code; empty if none does. The project's own come first. */
export function fileWithCode(project: TestProject, code: string): string {
  const modules = [...servedModules(project).idToModuleMap.values()];
  const places = modules.flatMap(({ file, transformResult: result }) => {
    const at = result?.code.indexOf(code) ?? -1;
    if (!file || !result || at < 0) return [];
    const before = result.code.slice(0, at + 1).split("\n");
    return (
      sourcePosition(project, {
        script: file,
        line: before.length,
        column: before[before.length - 1].length,
      })?.file ?? file
    );
  });
  return places.find((file) => !isDependency(file)) ?? places.at(0) ?? "";
}
