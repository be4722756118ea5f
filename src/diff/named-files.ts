// Finds the files that tests name as their snapshots, with `toMatchFileSnapshot` or the setting `file`.
// Such a file may have any name, so only the text of the tests tells it from the rest.
import { posix } from "node:path";
import { readVersions, sourcesWith, type Sides } from "./git.js";

const NAMED_FILE = /(?:\btoMatchFileSnapshot\(|\bfile:)\s*(["'`])(.+?)\1/g;

/** A `${…}` in the path stands for any part of a name. */
function patternOf(path: string): string {
  const pieces = path
    .split(/\$\{.*?\}/)
    .map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return pieces.join("[^/]*");
}

/** Gives a test for whether a path, from the top of the repository, is such a file. */
export function findNamedFiles(sides: Sides): (path: string) => boolean {
  const sources = sourcesWith(sides, ["toMatchFileSnapshot", "expectFile"]);
  const versions = readVersions(sides, sources);
  const patterns = sources.flatMap(({ path: source, after }) => {
    const text = String(after && versions.get(after));
    return Array.from(text.matchAll(NAMED_FILE))
      .filter(([whole]) => !whole.startsWith("file") || text.includes("expectFile"))
      .map(([, , path]) => patternOf(posix.join(posix.dirname(source), path)));
  });
  const named = new RegExp(`^(?:${[...new Set(patterns)].join("|")})$`);
  return (path) => named.test(path);
}
