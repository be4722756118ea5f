// Where a golden may be. A worker checks this itself; for a page, the main process does.
import { visibleLine } from "../core/base/text.js";
import { realPath, repositoryOf } from "../platform/files.js";
import { relativePath, resolvePath } from "../platform/paths.js";

/**
 * Why no golden may be at this path, as the end of a sentence.
 *
 * @param roots The project's, and the whole run's.
 */
export function boundsProblem(
  file: string,
  testFile: string,
  roots: { project: string; run: string },
): string | undefined {
  const repository = repositoryOf(roots.project);
  const bound = repository ?? roots.run;
  const way = relativePath(realPath(bound), realPath(file));
  if (/^(?:\.\.(?:\/|$)|[A-Za-z]:|\/|$)/.test(way))
    return `lies outside ${repository ? "the repository" : "Vitest's root"}, ${visibleLine(bound)}. Choose a path inside it, from the test file's folder`;
  if (way.split("/").includes(".git")) return "is Git's own. Choose another path";
  return realPath(file) === realPath(resolvePath(testFile, "."))
    ? "is the test file itself. Choose another path"
    : undefined;
}
