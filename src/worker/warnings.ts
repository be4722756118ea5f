// Asks protocol/advice/ about a mismatch, with what this worker knows.
import { storedStyle } from "../core/format/layout.js";
import type { Tree } from "../core/value/tree.js";
import { adviceAbout } from "../protocol/advice/advice.js";
import type { Scope } from "./scope.js";
import type { Subject } from "./subject.js";

/** For a failure: the lines that say why an update would not help for long. */
export function hintsAbout(difference: Tree | undefined, { context }: Scope): string[] {
  if (difference === undefined || context.stabilizes) return [];
  return adviceAbout(difference, "failure", { startedAt: context.run?.startedAt });
}

/**
 * What to tell the user if this difference is stored.
 *
 * @param subject Left out for raw text, in which the root is not replaced.
 */
export function warningsAbout(
  difference: Tree,
  subject: Subject | undefined,
  { context }: Scope,
): string[] {
  return adviceAbout(difference, context.stabilizes ? "sample" : "update", {
    root: storedStyle(subject?.root).root,
    startedAt: context.run?.startedAt,
    captureMode: subject?.captureMode,
  });
}
