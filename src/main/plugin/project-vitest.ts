// Finds the Vitest that the user's project has installed, and checks its version.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as VitestNode from "vitest/node";
import { versionProblem } from "../../vitest-adapter/versions.js";
import { UsageError } from "../../protocol/flags.js";

/** The Vitest that is installed for the current folder. */
export interface ProjectVitest {
  /** The script of its own command. */
  readonly bin: string;
  load(): Promise<typeof VitestNode>;
}

export function checkVersion(version: string): void {
  const problem = versionProblem(version);
  if (problem) throw new UsageError(problem);
}

export function findVitest(): ProjectVitest {
  const require = createRequire(join(process.cwd(), "package.json"));
  let manifest: string;
  try {
    manifest = require.resolve("vitest/package.json");
  } catch {
    throw new UsageError(
      "Vitest is not installed in this project. Install it with: npm install --save-dev vitest",
    );
  }
  const { bin, version } = JSON.parse(readFileSync(manifest, "utf8")) as {
    bin: { vitest: string };
    version: string;
  };
  checkVersion(version);
  return {
    bin: join(dirname(manifest), bin.vitest),
    load: () =>
      import(pathToFileURL(require.resolve("vitest/node")).href) as Promise<typeof VitestNode>,
  };
}
