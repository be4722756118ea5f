import type { TestProject } from "vitest/node";
import { RunningCode } from "../../platform/running-code.js";

const byResult = new WeakMap<object, RunningCode>();

/** The code that a project's pages were served for a file; `undefined` if they were served several forms. */
export function servedCode({ browser }: TestProject, file: string): RunningCode | undefined {
  const modules = browser?.vite.environments.client.moduleGraph.getModulesByFile(file) ?? [];
  const [result, ...others] = [...modules].flatMap(({ transformResult }) => transformResult ?? []);
  if (!result || others.some(({ code }) => code !== result.code)) return undefined;
  if (!byResult.has(result)) byResult.set(result, new RunningCode(result.code));
  return byResult.get(result);
}
