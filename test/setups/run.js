// Runs the tests of set-ups whose packages are too heavy for `npm test`: Angular, Workers, PostgreSQL and so on.
// It installs those of package.json here, and our packed package, in a temporary folder. Only that step
// uses the network. Arguments go to Vitest. To keep the folder between runs, name it in TEST_SETUPS_IN.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";

const CHECKOUT = resolve(import.meta.dirname, "../..");
const kept = process.env.TEST_SETUPS_IN;
const home = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), "autogold-setups-"));
const run = (cwd, [command, ...args], env) =>
  execFileSync(command, args, { cwd, stdio: "inherit", env: { ...process.env, ...env } });

try {
  mkdirSync(home, { recursive: true });
  const packed = mkdtempSync(join(home, "packed-"));
  run(CHECKOUT, ["npm", "pack", "--silent", "--pack-destination", packed]);
  copyFileSync(join(import.meta.dirname, "package.json"), join(home, "package.json"));
  const tarball = join(packed, readdirSync(packed)[0]);
  run(home, ["npm", "install", "--no-audit", "--no-fund", "--no-package-lock", tarball]);
  rmSync(packed, { recursive: true });

  // Angular needs a newer Node than we do, so one is among the packages.
  const bin = join(home, "node_modules/node/bin");
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "vitest.setups.config.js"];
  run(CHECKOUT, [join(bin, "node"), ...vitest, ...process.argv.slice(2)], {
    TEST_VITEST_FROM: home,
    PATH: bin + delimiter + process.env.PATH,
  });
} finally {
  if (!kept) rmSync(home, { recursive: true });
}
