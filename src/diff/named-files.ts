// Finds the files that tests name as their snapshots, with `toMatchFileSnapshot` or the setting `file`.
// Such a file may have any name, so only the text of the tests tells it from the rest.
import { posix } from "node:path";
import { readVersions, sourcesWith, type Sides } from "./git.js";

const NAMED_FILE = /(?:\btoMatchFileSnapshot\(|\bfile:)\s*(["'`])(.{1,300}?)\1/g;

const SUBSTITUTION = /\$\{.*?\}/;
/** With no folder of its own and no ending but that of code, a path would match the source beside its test. */
const VAGUE_PATH = /^(?:\.*\/)*[^/]*\$\{.*\}(?:[^/]*\.[cm]?[jt]sx?)?$/;
/** Each one multiplies the time that a match can take. */
const MAX_SUBSTITUTIONS = 3;

const isUsable = (path: string): boolean =>
  !VAGUE_PATH.test(path) && path.split(SUBSTITUTION).length <= MAX_SUBSTITUTIONS + 1;

/** A `${…}` in the path stands for any text. */
const patternOf = (path: string): string =>
  path
    .split(SUBSTITUTION)
    .map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"))
    .join(".*");

/** Gives a test for whether a path, from the top of the repository, is such a file. */
export function findNamedFiles(sides: Sides): (path: string) => boolean {
  const sources = sourcesWith(sides, ["toMatchFileSnapshot", "expectFile"]);
  const versions = readVersions(sides, sources);
  const patterns = sources.flatMap(({ path: source, after }) => {
    const text = String(after && versions.get(after));
    return Array.from(text.matchAll(NAMED_FILE))
      .filter(([whole]) => !whole.startsWith("file") || text.includes("expectFile"))
      .filter(([, , path]) => isUsable(path))
      .map(([, , path]) => patternOf(posix.join(posix.dirname(source), path)));
  });
  const named = new RegExp(`^(?:${[...new Set(patterns)].join("|")})$`);
  return (path) => named.test(path);
}
