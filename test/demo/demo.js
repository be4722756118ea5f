// Gives the tour on a temporary copy of the example, with the built package.
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHECKOUT, EXAMPLE, tour } from "./tour.js";

const root = mkdtempSync(join(tmpdir(), "autogold-demo-"));
try {
  cpSync(EXAMPLE, root, { recursive: true });
  for (const name of ["dist", "package.json"]) {
    cpSync(join(CHECKOUT, name), join(root, "node_modules/vitest-autogold", name), {
      recursive: true,
    });
  }
  for (const name of ["vitest", "ts-morph", "diff", "picocolors"]) {
    symlinkSync(join(CHECKOUT, "node_modules", name), join(root, "node_modules", name), "junction");
  }
  tour(root);
} finally {
  rmSync(root, { recursive: true });
}
