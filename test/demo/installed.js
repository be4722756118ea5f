// Installs the package as a user would, outside the checkout, gives the tour there, migrates a
// file, and checks the example's types. Usage: installed.js <tarball or git URL> <Vitest's version>
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { EXAMPLE, tour } from "./tour.js";

const [from, vitest] = process.argv.slice(2);
const root = mkdtempSync(join(tmpdir(), "autogold-installed-"));
const run = (command, ...args) => execFileSync(command, args, { cwd: root, stdio: "inherit" });
try {
  cpSync(EXAMPLE, root, { recursive: true });
  run(
    "npm",
    "install",
    "--save-dev",
    from,
    `vitest@${vitest}`,
    "typescript@6",
    `@types/node@${parseInt(process.versions.node)}`,
  );
  tour(root);
  run("npx", "autogold", "run", "--fail-on-unused");
  const old = join(root, "old.test.ts");
  writeFileSync(
    old,
    'import { expect, test } from "vitest";\ntest("t", () => expect([1]).toMatchSnapshot());\n',
  );
  run("npx", "vitest", "run", "old.test.ts", "--update");
  run("npx", "autogold", "migrate");
  assert.match(readFileSync(old, "utf8"), /expectFile\(\[1\]\)/);
  const options = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2023",
  ];
  run("npx", "tsc", ...options, "cart.test.ts", "vitest.config.ts");
} finally {
  rmSync(root, { recursive: true });
}
