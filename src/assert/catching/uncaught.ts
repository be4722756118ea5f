// Follows an error that has not been thrown yet up the stack, to see whether anything could catch it.
// Whatever is not understood counts as a catch.
import { framesOf, isBuiltIn, isDependency, noteCaller, type Frame } from "../../host/stack.js";
import { runnerScript } from "../attempt.js";
import { callAt, isOnlyCalledByTests, wordsOf, type CallInfo } from "./call-syntax.js";

/** Built-ins that let an error of their callback through. */
const LETS_THROUGH =
  /^(?:forEach|map|flatMap|filter|every|some|find|reduce|from|all|run|apply|call)$/;

const MAX_FRAMES = 50;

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

const isRunner = ({ script }: Frame): boolean => script === runnerScript();

/** The usual case needs no parser: plain calls from the test's body, in files with nothing to catch with. */
function isPlainlyUncaught(frames: readonly Frame[]): boolean {
  const end = frames.findIndex(isRunner);
  if (end < 1 || frames[end].isAwaiting) return false;
  return frames.slice(0, end).every((frame, i) => {
    if (isBuiltIn(frame)) return LETS_THROUGH.test(frame.name);
    if (isDependency(frame.script)) return false;
    const { hasTry, hasAsync } = wordsOf(frame.script);
    return !hasTry && (!hasAsync || i === end - 1);
  });
}

/** Whether an error thrown by `entry`, which is running now, would be sure to fail a test or a hook. */
export function wouldFailTest(entry: (...args: never[]) => unknown, testFile: string): boolean {
  const frames = withoutEventLoop(framesOf(noteCaller(entry, MAX_FRAMES)));
  if (isPlainlyUncaught(frames)) return true;

  let inner: CallInfo | undefined;
  /** The error now travels as a rejected promise, which a caller could keep or drop. */
  let isRejection = false;
  for (const frame of frames) {
    if (isBuiltIn(frame) && LETS_THROUGH.test(frame.name)) {
      if (isRejection && !/^(?:map|all|run)$/.test(frame.name)) return false;
      continue;
    }
    if (frame.isAwaiting && inner?.owner.isTest) return true;
    if (isRunner(frame) && inner)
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
