// Names for the constants and imports of generated code.
import { lazyPattern } from "../base/lazy-pattern.js";
import { freshName } from "../base/text.js";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof var
  void while with yield globalThis undefined`.split(/\s+/),
);

const IDENTIFIER = lazyPattern(String.raw`^[\p{ID_Start}$_][\p{ID_Continue}$]*$`, "u");

/** Whether a module can declare this name. */
export function isBindingName(name: string): boolean {
  return IDENTIFIER().test(name) && !RESERVED.has(name);
}

/** `base`, or `base2` and so on: the first that is not taken. It is taken afterwards. */
export function takeName(base: string, taken: Set<string>): string {
  const name = freshName(base, (one) => taken.has(one));
  taken.add(name);
  return name;
}
