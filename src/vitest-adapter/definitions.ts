// Notes the call in the user's code that defined each test, as evidence of which function is that
// test's body. Vitest keeps only a wrapper of the body, but it lists each test in a collector's
// `tasks` while that call is still on the stack.
import type { RunnerTestCase } from "vitest";
import { sharedState } from "../platform/shared-state.js";
import { framesOf, noteCaller, type CallSite, type Frame } from "../platform/stack.js";

/** Enough for the runner's own frames under `test.each`, and for the user's call below them. */
const DEPTH = 16;

interface Collector {
  readonly tasks: object[];
}

/** The stacks are kept under a symbol, which survives a second evaluation of this package, and is not sent to reporters. */
const STACK = Symbol.for("vitest-autogold.definition");

const stackOf = (task: object): CallSite | undefined => Reflect.get(task, STACK) as CallSite;

function keepStack(task: object, stack: CallSite): void {
  if (!stackOf(task)) Object.defineProperty(task, STACK, { value: stack });
}

const firstDefinition = (): object => sharedState("runner", () => ({}));

/** Watches the collector of a file, and those of the suites that are defined in it from now on. */
export function watchDefinitions({ tasks }: Collector): void {
  // Without the list, no body of a test is known, and an update takes more rounds.
  if (!Array.isArray(tasks)) return;
  function push(...added: object[]): number {
    const stack = noteCaller(push, DEPTH);
    keepStack(firstDefinition(), stack);
    for (const task of added) {
      if ("tasks" in task) watchDefinitions(task as Collector);
      else keepStack(task, stack);
    }
    return Array.prototype.push.apply(tasks, added);
  }
  Object.defineProperty(tasks, "push", { value: push, configurable: true, writable: true });
}

/** The script of Vitest's runner, which both defines tests and calls them. */
export function runnerScript(): string | undefined {
  const stack = stackOf(firstDefinition());
  return stack && framesOf(stack).at(0)?.script;
}

/** The frame that called the runner to define this test. */
export function callThatDefined(test: RunnerTestCase): Frame | undefined {
  const stack = stackOf(test);
  const frames = stack ? framesOf(stack) : [];
  const at = frames.findIndex(({ script }) => script !== frames[0].script && script !== "");
  // With a built-in between them, as in `titles.forEach(test)`, that call's arguments are not the runner's.
  return at > 0 && frames[at - 1].script !== "" ? frames[at] : undefined;
}
