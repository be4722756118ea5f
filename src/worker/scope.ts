// The run as one assertion sees it, and what the assertion leaves for the main process.
import { expect, type RunnerTask, type RunnerTestFile } from "vitest";
import { visibleLine } from "../core/base/text.js";
import { resolvePath } from "../platform/paths.js";
import type { Position } from "../platform/stack.js";
import type { RunContext, UpdateMode, TestRef } from "../protocol/record.js";
import { hasEnded, hasOwnExpect } from "../vitest-adapter/runner.js";
import {
  currentAttempt,
  currentFile,
  whyUntrusted,
  isRunning,
  projectRoot,
  recordOf,
  runContext,
  WITHOUT_PLUGIN,
  type Attempt,
} from "./attempt.js";

/** Where and in what kind of run one assertion is made. */
export interface Scope {
  readonly file: RunnerTestFile | undefined;
  readonly attempt: Attempt | undefined;
  readonly context: RunContext;
  /** The run's mode, or "none" if this assertion's value must not be stored. */
  readonly update: UpdateMode;
}

/** Changes Vitest's count of assertions in place: `setState` would cost more than a passing assertion. */
export function countOnGlobal(change: number): void {
  expect.getState().assertionCalls += change;
}

/** Counts an assertion for `expect.assertions` and `requireAssertions`. */
function countAssertion(attempt: Attempt | undefined): void {
  // Each `expect(…)` was counted when it was made. In a table only those that are compared should count.
  if (attempt && attempt.undecided > 0) countOnGlobal(-attempt.undecided);
  if (attempt) attempt.undecided = 0;
  if (attempt && hasOwnExpect(attempt.test))
    attempt.test.context.expect.getState().assertionCalls++;
  else countOnGlobal(1);
}

const TOO_LATE =
  'It cannot be updated, because its test file had been reported by then, as in the teardown of a worker\'s fixture. Check it in a fixture with scope: "file", or write the value by hand.';

export function beginAssertion(): Scope {
  const attempt = currentAttempt();
  const file = attempt?.test.file ?? currentFile();
  if (!file) return { file, attempt, context: WITHOUT_PLUGIN, update: "none" };
  countAssertion(attempt);
  const context = runContext();
  const hint = hasEnded(file) ? TOO_LATE : whyUntrusted(file);
  if (hint) return { file, attempt, context: { ...context, hint }, update: "none" };
  // A test that is meant to fail, or that has timed out and runs on, must not record its values.
  const isUntrusted = attempt && (attempt.test.fails === true || attempt.wasAbandoned === true);
  return { file, attempt, context, update: isUntrusted ? "none" : context.update };
}

const roots = new Map<string, string>();

/** The project's root as this system spells it; outside Vitest, the current folder. */
export function rootOf(scope: Pick<Scope, "context" | "file">): string {
  const given = projectRoot(scope);
  const root = roots.get(given) ?? resolvePath(given, ".");
  if (given !== "") roots.set(given, root);
  return root;
}

/** A place as a person would name it, safe to show. */
export function placeText({ file, line, isUnmapped }: Position, scope: Scope): string {
  const root = `${projectRoot(scope)}/`;
  const path = visibleLine(file.startsWith(root) ? file.slice(root.length) : file);
  return isUnmapped ? path : `${path}:${line}`;
}

/** The names from a test's file down to it. */
export function namesOf(task: RunnerTask | undefined): string[] {
  if (!task || task === task.file) return task ? [task.name] : [];
  return [...namesOf(task.suite ?? task.file), task.name];
}

/** The name and the task id of the test that is making this assertion. */
export function testRefOf({ file, attempt }: Scope): TestRef {
  const name = namesOf(attempt?.test ?? file).join(" > ");
  const test = file?.projectName ? `[${file.projectName}] ${name}` : name;
  return { test, taskId: attempt && isRunning(attempt) ? attempt.test.id : (file?.id ?? "") };
}

export function recordUsedGolden(file: RunnerTestFile, path: string): void {
  recordOf(file).usedGoldens.push(path);
}

/** Leaves a warning for the run's summary; without the plugin, prints it. */
export function warn(
  scope: Scope,
  at: { file: string; line?: number } | undefined,
  message: string,
): void {
  const { file, context } = scope;
  if (!file || context.root === undefined) return console.warn(`autogold: ${message}`);
  (recordOf(file).warnings ??= []).push({
    file: at?.file ?? file.filepath,
    line: at?.line,
    message,
  });
}
