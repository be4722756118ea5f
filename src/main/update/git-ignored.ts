// Warns of new goldens that Git ignores, since their tests would pass here and fail in CI.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { repositoryOf } from "../../platform/files.js";
import { relativePath } from "../../platform/paths.js";
import type { Problem } from "../../protocol/record.js";
import { plural } from "../../core/base/text.js";
import { isInside, realPathFinder } from "./disk.js";

/** A warning for each of these new goldens that Git would leave out of a commit. Without Git, none. */
export function warnOfIgnored(files: readonly string[], root: string): Problem[] {
  if (files.length === 0 || repositoryOf(root) === undefined) return [];
  const paths = files.map(realPathFinder()).filter((file) => isInside(root, file));
  if (paths.length === 0) return [];
  const { stdout } = spawnSync("git", ["check-ignore", "--stdin", "-z"], {
    cwd: root,
    input: paths.map((file) => relativePath(root, file)).join("\0"),
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const [first, ...others] = (stdout ?? "").split("\0").filter(Boolean);
  if (first === undefined) return [];
  const more = others.length > 0 ? ` and ${plural(others.length, "other")}` : "";
  const message = `Git ignores this golden${more}, so a checkout elsewhere would lack it. \`git check-ignore -v\` shows the pattern: narrow that (/build, not build), or rename the test or its suite.`;
  return [{ file: resolve(root, first), message }];
}
