// A Git repository whose last commit changes many goldens, for the rows of `autogold-diff`.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { print } from "../../dist/print.js";
import { interleave, record } from "./records.js";

const COMMAND = fileURLToPath(new URL("../../dist/diff-cli.js", import.meta.url));
const RANGE = "HEAD~1..HEAD";

function makeRepository(goldens) {
  const root = mkdtempSync(join(tmpdir(), "autogold-bench-"));
  const run = (program, ...args) => execFileSync(program, args, { cwd: root, maxBuffer: Infinity });
  const folder = join(root, "testdata/a.test.js");
  mkdirSync(folder, { recursive: true });
  run("git", "init", "--quiet");
  for (const kind of ["btn", "button"]) {
    for (let id = 0; id < goldens; id++) {
      const price = kind === "button" && id === 7 ? 0 : 100 + id;
      writeFileSync(join(folder, `${id}.golden`), `${print({ ...record(id), kind, price })}\n`);
    }
    run("git", "add", "--all");
    const settings = ["user.name=bench", "user.email=bench@example.com", "gc.auto=0"];
    run("git", ...settings.flatMap((one) => ["-c", one]), "commit", "--quiet", "--message", kind);
  }
  // A clone has its objects in a pack.
  run("git", "gc", "--quiet");
  return { root, run };
}

const SIDES = {
  ours({ run }) {
    const report = String(run(process.execPath, COMMAND, RANGE));
    if (!report.includes("107 → 0"))
      throw new Error(`The report lacks the rare change:\n${report}`);
  },
  git({ run }) {
    run("git", "diff", RANGE);
    run(process.execPath, "--eval", "");
  },
};

/** Each side is a name in `SIDES` and a number of goldens. */
export const branchDiff = (sides, rounds) => async () => {
  const sizes = new Set(Object.values(sides).map(([, goldens]) => goldens));
  const repositories = new Map(Array.from(sizes, (size) => [size, makeRepository(size)]));
  const timed =
    ([name, goldens]) =>
    () => {
      const start = performance.now();
      SIDES[name](repositories.get(goldens));
      return performance.now() - start;
    };
  try {
    const contenders = { ours: timed(sides.ours), peer: timed(sides.peer) };
    return { ...(await interleave(contenders, rounds)), memory: {} };
  } finally {
    for (const { root } of repositories.values()) rmSync(root, { recursive: true });
  }
};
