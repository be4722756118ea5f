// Gives the tour on a temporary copy of the example, with the built package.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { CHECKOUT, EXAMPLE, tour } from "./tour.js";

const root = mkdtempSync(join(tmpdir(), "autogold-demo-"));
try {
  cpSync(EXAMPLE, root, { recursive: true });
  for (const name of ["dist", "package.json"]) {
    cpSync(join(CHECKOUT, name), join(root, "node_modules/vitest-autogold", name), {
      recursive: true,
    });
  }
  const { dependencies } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
  for (const name of ["vitest", ...Object.keys(dependencies)]) {
    const link = join(root, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(CHECKOUT, "node_modules", name), link, "junction");
  }
  tour(root);
} finally {
  rmSync(root, { recursive: true });
}
