// The bundle of the editor's thread imports this file in place of ts-morph (see rolldown.config.js).
// The editor uses only the TypeScript compiler inside ts-morph, and loading the rest of the package
// would take as long again.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** Where ts-morph keeps its compiler. The path is private, so any later version may move it. */
const PRIVATE_PATH = "@ts-morph/common/dist/typescript.js";

function loadCompiler(): unknown {
  try {
    const compiler = createRequire(require.resolve("ts-morph"))(PRIVATE_PATH) as object;
    if ("createSourceFile" in compiler) return compiler;
  } catch {
    // The public entry below gives the same compiler, only more slowly.
  }
  return (require("ts-morph") as { ts: unknown }).ts;
}

export const ts = loadCompiler();
