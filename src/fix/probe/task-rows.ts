// Tells which row of a table made a test, from its place among the tests that one call has defined.
import type { RunnerTask, RunnerTestFile } from "vitest";
import { groupBy } from "../../core/base/collect.js";
import type { RowOfTask } from "../../syntax/which-run.js";

const locationOf = ({ location }: RunnerTask): string => `${location?.line}:${location?.column}`;

const tasksIn = (task: RunnerTask): RunnerTask[] =>
  task.type === "suite" ? task.tasks.flatMap((inner) => [inner, ...tasksIn(inner)]) : [];

const byLocation = new WeakMap<RunnerTestFile, Map<string, RunnerTask[]>>();

/** Where a task, and each suite around it, stands among those of its call: in its suite, then in the whole file. */
export function rowsOf(task: RunnerTask | undefined): RowOfTask[] {
  if (!task) return [];
  const { location, suite, file } = task;
  const outer = rowsOf(suite);
  if (!location) return outer;
  if (!byLocation.has(file)) byLocation.set(file, groupBy(tasksIn(file), locationOf));
  const inFile = byLocation.get(file)!.get(locationOf(task)) ?? [task];
  const inSuite = inFile.filter((other) => other.suite === suite);
  const groups = inFile.length > inSuite.length ? [inSuite, inFile] : [inSuite];
  const position = { ...location, file: file.filepath };
  return [
    ...outer,
    ...groups.map((all) => ({ ...position, index: all.indexOf(task), count: all.length })),
  ];
}
