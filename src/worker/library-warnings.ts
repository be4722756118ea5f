// The warnings of an update that concern other libraries: a mark that a framework has generated, which
// will change, and an instance that shows none of its state, which will pass whatever it holds.
import { visibleLine } from "../core/base/text.js";
import type { CaptureMode } from "../core/value/capture-mode.js";
import { GENERATED_MARKS, transformerFor } from "../core/value/libraries.js";
import { is, type Tree } from "../core/value/tree.js";
import { definingFile, isDependencyOf } from "../platform/defining-file.js";

/** Whether a value's text, in any written form, may need one of these warnings. */
export const mayNeedLibraryWarning = (text: string): boolean =>
  /expect\.(?:instance|opaque)/.test(text) ||
  GENERATED_MARKS.some(({ pattern }) => pattern.test(text));

/** The ends of sentences about a text, one for each framework whose mark it holds. */
export function markWarnings(text: string, isMarkup: boolean): string[] {
  return GENERATED_MARKS.filter(({ pattern }) => pattern.test(text)).map(
    ({ framework, forNodes, forText }) =>
      `holds a mark that ${framework} generates, which can change when the page does not. Add ${isMarkup ? forNodes : forText}.`,
  );
}

/** The end of a sentence about a part, if that is an instance of a dependency's class with no fields. */
export function emptyInstanceWarning(
  part: Tree,
  { emptyClasses, root }: CaptureMode,
): string | undefined {
  if (!is(part, "call") || !/^expect\.(?:instance|opaque)$/.test(part.callee)) return undefined;
  const [name] = part.args;
  const content = part.args.at(1);
  const isEmpty = content === undefined || (is(content, "fields") && content.keys.length === 0);
  if (typeof name !== "string" || !isEmpty) return undefined;
  const type = emptyClasses.get(name);
  if (!type || !isDependencyOf(root, definingFile(type, "class"))) return undefined;
  const shown = visibleLine(name);
  return `holds an instance of a dependency's class, ${shown}, that shows no data, so any other would pass. Add ${transformerFor(shown)} to store what it holds.`;
}
