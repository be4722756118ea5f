// Reads a text that a merge has left with conflict markers.

/** One conflict: our lines, then perhaps the base's, as Git's style `diff3` adds them, then theirs. */
const CONFLICT =
  /^<{7,}(?: .*)?\r?\n([^]*?)(?:^\|{7,}(?: .*)?\r?\n[^]*?)?^={7,}\r?\n([^]*?)^>{7,}(?: .*)?(?:\r?\n|$)/gm;

/** The whole text as each side of the merge would have it; `undefined` if it has no conflict. */
export function sidesOfConflict(text: string): [ours: string, theirs: string] | undefined {
  if (!/^>{7}/m.test(text)) return undefined;
  const [ours, theirs] = ["$1", "$2"].map((side) => text.replace(CONFLICT, side));
  return ours === text ? undefined : [ours, theirs];
}
