import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { relativePath } from "../../platform/paths.js";
import type { Problem } from "../../protocol/record.js";
import { plural } from "../../core/base/text.js";
import { isInside, realPath } from "./disk.js";

/** A warning for each of these new goldens that Git would leave out of a commit. Without Git, none. */
export function warnOfIgnored(files: readonly string[], root: string): Problem[] {
  const paths = files.map(realPath).filter((file) => isInside(root, file));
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
