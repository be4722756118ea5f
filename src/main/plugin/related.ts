// Vitest's --changed and `related` follow imports, and no module imports a golden.
import { readFileSync, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Vitest } from "vitest/node";
import { GOLDEN_FILE, testFileOfFolder } from "../../protocol/golden-name.js";

/** The test files in whose folders a golden lies; `undefined` if it lies in none, so any may use it. */
function ownersOf(golden: string, roots: readonly string[]): string[] | undefined {
  const owners = roots.flatMap((root) => {
    const folders = relative(root, golden).split(/[\\/]/).slice(0, -1);
    const end = folders.findIndex((name) => /\.[cm]?[jt]sx?$/.test(name));
    // The folder for goldens, which comes first, may have any number of parts.
    return folders
      .slice(0, end + 1)
      .map((_, start) => resolve(root, testFileOfFolder(folders.slice(start, end + 1).join("/"))));
  });
  if (owners.length === 0) return undefined;
  return owners
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .map((file) => file.replaceAll("\\", "/"));
}

/** The test files that seem to name the `file` of a golden, which may be any that has changed. */
async function filesWithExactPaths(vitest: Vitest): Promise<string[]> {
  const files = (await vitest.globTestSpecifications()).map(({ moduleId }) => moduleId);
  return files.filter((file) =>
    /expectFile[^]*[{,]\s*file\s*[:,}]/.test(readFileSync(file, "utf8")),
  );
}

/** Adds the test files of changed goldens to the related files, whenever Vitest sets those. */
export async function relateGoldens(vitest: Vitest): Promise<void> {
  const { config } = vitest;
  if (!config.changed && !config.related) return;
  const exact = await filesWithExactPaths(vitest);
  function expand(files: string[] | undefined): string[] | undefined {
    const roots = [...new Set(vitest.projects.map((project) => project.config.root))];
    const owners = files
      ?.filter((file) => GOLDEN_FILE.test(file))
      .map((file) => ownersOf(file, roots));
    // With no list, Vitest runs every test.
    if (!files || !owners?.every((some) => some !== undefined)) return undefined;
    return [...new Set([...files, ...owners.flat(), ...(files.length > 0 ? exact : [])])];
  }
  let related = expand(config.related);
  Object.defineProperty(config, "related", {
    configurable: true,
    enumerable: true,
    get: () => related,
    set: (files: string[] | undefined) => void (related = expand(files)),
  });
}
