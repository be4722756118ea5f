// Takes a place in the code that a page was served back to its source.
import { existsSync, readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { posix } from "node:path";
import type { TestProject } from "vitest/node";
import type { ServedFrame } from "../../platform/browser-host.js";
import { isDependency, type Position } from "../../platform/stack.js";
import { isInside } from "../update/disk.js";

const maps = new WeakMap<object, SourceMap | undefined>();

/** What Vite has made of each of a project's files for its pages. */
function servedBy({
  browser,
}: TestProject): { file: string; result: { code: string; map: unknown } }[] {
  const modules = browser?.vite.environments.client.moduleGraph.idToModuleMap.values() ?? [];
  return [...modules].flatMap(({ file, transformResult: result }) =>
    file && result ? { file, result } : [],
  );
}

/** Whether Vite has bundled this file from others, ahead of the run. */
const isPrebundled = ({ browser }: TestProject, file: string): boolean =>
  browser !== undefined && isInside(browser.vite.config.cacheDir, file);

function mapOf(project: TestProject, file: string): SourceMap | undefined {
  const modules =
    project.browser?.vite.environments.client.moduleGraph.getModulesByFile(file) ?? [];
  const result = [...modules].findLast((module) => module.transformResult)?.transformResult;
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
  const file =
    originalSource && isPrebundled(project, script)
      ? posix.join(script, "..", originalSource)
      : script;
  return { file, line: originalLine + 1, column: originalColumn + 1 };
}

/** The source file that holds some served code; empty if none does. The project's own come first. */
export function fileWithCode(project: TestProject, code: string): string {
  const places = servedBy(project).flatMap(({ file, result }) => {
    const at = result.code.indexOf(code);
    if (at < 0) return [];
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
