// Follows an error that has not been thrown yet up the stack, to see whether anything could catch it.
// Whatever is not understood counts as a catch.
import { isBuiltIn, isDependency, type Frame } from "../../platform/stack.js";
import { callAt, isOnlyCalledByTests, wordsOf, type CallInfo } from "./call-syntax.js";

/** Built-ins that let an error of their callback through. */
const LETS_THROUGH =
  /^(?:forEach|map|flatMap|filter|every|some|find|reduce|from|all|run|apply|call)$/;

/** Whether `outer` awaits the very promise of `inner`. V8 does not show a `.catch()` between them. */
function awaitsDirectly({ awaited }: CallInfo, { owner }: CallInfo): boolean {
  if (awaited === undefined) return false;
  return owner.name === "" ? awaited.mayBeCallback : awaited.names.includes(owner.name);
}

/** What ran a microtask is no caller: that may be Node's queue of ticks, called from between two timers. */
function withoutEventLoop(frames: readonly Frame[]): readonly Frame[] {
  const at = frames.findIndex(({ script }) => script === "node:internal/process/task_queues");
  const isMicrotask = at >= 0 && frames.slice(at).some(({ isAwaiting }) => isAwaiting);
  return isMicrotask ? frames.filter(({ isAwaiting }, i) => i < at || isAwaiting) : frames;
}

/** The usual case needs no parser: plain calls from the test's body, in files with nothing to catch with. */
export function isPlainlyUncaught(frames: readonly Frame[], runner: string | undefined): boolean {
  const end = frames.findIndex(({ script }) => script === runner);
  if (end < 1 || frames[end].isAwaiting) return false;
  return frames.slice(0, end).every((frame, i) => {
    if (isBuiltIn(frame)) return LETS_THROUGH.test(frame.name);
    if (isDependency(frame.script)) return false;
    const { hasTry, hasAsync } = wordsOf(frame.script);
    return !hasTry && (!hasAsync || i === end - 1);
  });
}

/**
 * Whether an error thrown now, from the first of these frames, would be sure to fail a test or a hook.
 *
 * @param runner The script that calls tests and hooks.
 */
export function wouldFailTest(
  stack: readonly Frame[],
  runner: string | undefined,
  testFile: string,
): boolean {
  const frames = withoutEventLoop(stack);
  if (isPlainlyUncaught(frames, runner)) return true;

  let inner: CallInfo | undefined;
  /** The error now travels as a rejected promise, which a caller could keep or drop. */
  let isRejection = false;
  for (const frame of frames) {
    if (isBuiltIn(frame) && LETS_THROUGH.test(frame.name)) {
      if (isRejection && !/^(?:map|all|run)$/.test(frame.name)) return false;
      continue;
    }
    if (frame.isAwaiting && inner?.owner.isTest) return true;
    if (frame.script === runner && inner)
      return !frame.isAwaiting || isOnlyCalledByTests(inner.owner.name, testFile);
    if (isBuiltIn(frame) || isDependency(frame.script)) break;
    const call = callAt(frame.position());
    if (!call || call.isGuarded) return false;
    if (
      frame.isAwaiting
        ? !inner || !awaitsDirectly(call, inner)
        : isRejection && call.use === "other"
    )
      return false;
    isRejection = call.owner.isAsync || (isRejection && call.use === "returned");
    inner = call;
  }
  return inner?.owner.isTest ?? false;
}
