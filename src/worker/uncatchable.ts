// The one short cut of an update: a proof that an error, if it were thrown now, would fail its test.
// Such a mismatch is recorded and the test runs on. Any other is thrown, and costs a round. So the
// answer "no" is always safe, and it is given for whatever is not understood.
import type { RunnerTestCase, RunnerTestFile } from "vitest";
import { askMain } from "../platform/ask-main.js";
import { hasDisk } from "../platform/host.js";
import { readScriptSource } from "../platform/inspector.js";
import { RunningCode, type CallFacts } from "../platform/running-code.js";
import { framesOf, isDependency, noteCaller, type Frame } from "../platform/stack.js";
import { callThatDefined, runnerScript } from "../vitest-adapter/definitions.js";
import { compiledCodeOf } from "../vitest-adapter/worker-modules.js";

/** The language defines these to pass on an error from their callback. */
const PASSES_ERRORS_ON =
  /^(?:(?:Array|Map|Set)\.(?:forEach|map|flatMap|filter|every|some|find|reduce)|(?:Array|Function)\.from)$/;

/** Most assertions lie in a test's own body, and a longer stack costs more. */
const [FEW_FRAMES, MAX_FRAMES] = [2, 50];

/** Kept for one test file, since in watch mode a worker may go on to run other code under the same name. */
const scripts = new WeakMap<RunnerTestFile, Map<string, RunningCode | undefined>>();

function codeOf(script: string, file: RunnerTestFile): RunningCode | undefined {
  const known = scripts.get(file) ?? new Map<string, RunningCode | undefined>();
  scripts.set(file, known);
  if (!known.has(script)) {
    const code = compiledCodeOf(script) ?? readScriptSource(script);
    known.set(script, code === undefined ? undefined : new RunningCode(code));
  }
  return known.get(script);
}

/** A host with no disk cannot load a parser, so it asks the main process. A dependency's code is too large to be worth reading. */
function factsOf({ script, line, column }: Frame, file: RunnerTestFile): CallFacts | undefined {
  if (script === "" || script.startsWith("node:") || isDependency(script)) return undefined;
  if (!hasDisk) return askMain("callAt", { script, line, column }) ?? undefined;
  return codeOf(script, file)?.callAt(line, column);
}

/** Vitest's runner fails a test, a hook or a suite with whatever a function that it calls throws or rejects with. */
const isCallByRunner = (frame: Frame | undefined): boolean =>
  frame !== undefined && frame.script === runnerScript() && !frame.isAwaiting;

/**
 * Whether a call is in the function literal that was handed to Vitest to define this test. Such a
 * literal has no name, so only Vitest can call it, and only Vitest holds its promise.
 */
function isInBodyOf(test: RunnerTestCase | undefined, frame: Frame, facts: CallFacts): boolean {
  const definition = test && facts.ownerIsArgumentOf !== undefined && callThatDefined(test);
  if (!definition || definition.script !== frame.script) return false;
  return factsOf(definition, test.file)?.range === facts.ownerIsArgumentOf;
}

/** Node's frames below a resumed async function only ran the queue of microtasks. They are no callers. */
function withoutEventLoop(frames: readonly Frame[]): readonly Frame[] {
  const at = frames.findIndex(
    ({ script, name }) =>
      script === "node:internal/process/task_queues" || name === "runMicrotasks",
  );
  return at < 0 ? frames : frames.filter(({ isAwaiting }, i) => i < at || isAwaiting);
}

/**
 * Follows an error up the stack, one frame at a time, until it reaches Vitest. For example, in
 *
 *     const check = (got) => expectFile(got);
 *     test("t", async () => { await tick(); [1, 2].forEach(check); });
 *
 * the frames are `check`, `Array.forEach` and the test's body. The first has no `try` around its
 * call, the second passes errors on, and the third is the literal that was given to `test`.
 */
function reachesVitest(
  frames: readonly Frame[],
  file: RunnerTestFile,
  test: RunnerTestCase | undefined,
): boolean {
  /** The error has left an async function, so it now travels as a rejected promise. */
  let isRejection = false;
  for (const [i, frame] of frames.entries()) {
    if (i > 0 && isCallByRunner(frame)) return true;
    if (!isRejection && frame.builtIn !== undefined && PASSES_ERRORS_ON.test(frame.builtIn))
      continue;
    const facts = factsOf(frame, file);
    if (!facts || facts.mayBeCaught || facts.owner === "generator") return false;
    if (frame.isAwaiting && !(isRejection && facts.awaitsOwnPromise)) return false;
    if (!frame.isAwaiting && isRejection && facts.result === "other") return false;
    // A page's or a Worker's own methods, such as `click()`, have no frame, and keep their listeners' errors.
    if (!hasDisk && i > 0 && facts.isMethodCall && frames[i - 1].builtIn === undefined)
      return false;
    // Outside any test, it is Vitest that imports the test file.
    if (facts.owner === "module") return frame.script === file.filepath && !test;
    if (facts.owner === "async" && isInBodyOf(test, frame, facts)) return true;
    isRejection ||= facts.owner === "async";
  }
  return false;
}

/**
 * Whether an error thrown by `entry`, which is running now, would surely fail this test or this file.
 *
 * @param entry The function that the user's code called.
 */
export function isUncatchable(
  entry: (...args: never[]) => unknown,
  file: RunnerTestFile,
  test: RunnerTestCase | undefined,
): boolean {
  const [own, caller] = hasDisk ? framesOf(noteCaller(entry, FEW_FRAMES)) : [];
  // The usual case needs no parser: Vitest called this very function, in a script with no `try`.
  if (isCallByRunner(caller) && codeOf(own.script, file)?.hasTry === false) return true;
  return reachesVitest(withoutEventLoop(framesOf(noteCaller(entry, MAX_FRAMES))), file, test);
}
