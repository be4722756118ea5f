import { readFileSync } from "node:fs";
import { resolve, sep } from "node:path";
import { defineConfig } from "rolldown";

// Each worker loads the package anew, and pays for every module, so the source is bundled.
// The files that are found by name at run time (setup, reporter, editor-thread…) sit side by side.
const shared = {
  platform: "node",
  external: (id) => !id.startsWith(".") && !id.startsWith("src/") && !/^(?:\/|[A-Za-z]:)/.test(id),
};

// Vitest evaluates a TypeScript setup file anew for each test file; Node would cache any other.
const entryFileNames = ({ name }) =>
  ["setup", "migrate-probe", "fix-probe"].includes(name) ? "[name].mts" : "[name].js";

/** A page cannot load a package on demand, so its host carries these. Each has its licence's file. */
const IN_PAGES = { diff: "LICENSE", "@vitest/pretty-format": "LICENSE", tinyrainbow: "LICENCE" };

const LICENSES = Object.entries(IN_PAGES)
  .map(([name, file]) => [name, readFileSync(`node_modules/${name}/${file}`, "utf8")])
  .map(([name, license]) => `/*! Includes part of ${name}.\n\n${license}*/`)
  .join("\n");

/** A module, and all that it imports statically, at any remove. */
function importsOf(id, graph) {
  const ids = new Set([id]);
  for (const one of ids) graph.getModuleInfo(one)?.importedIds.forEach((next) => ids.add(next));
  return ids;
}

/** The parts that are loaded on demand: see src/platform/on-demand.ts. */
const PARTS = {
  walk: "src/core/compare/equal.ts",
  mismatch: "src/worker/mismatch.ts",
  codegen: "src/core/codegen/print.ts",
  diff: "src/core/compare/diff.ts",
  contents: "src/worker/contents/contents.ts",
};

/**
 * Every test file loads `core` and `worker`. Only `worker` imports Vitest or awaits at its top level,
 * so the parts and the entries /compare and /print, which need only `core`, can be required.
 */
function chunkOf(id, graph) {
  const isImportedBy = (entry) => importsOf(resolve(entry), graph).has(id);
  if (id.startsWith(resolve("src/entries").concat(sep))) return null;
  if (isImportedBy("src/entries/index.ts")) {
    const imports = importsOf(id, graph);
    return imports.has("vitest") || imports.has(resolve("src/worker/parts.ts")) ? "worker" : "core";
  }
  const [part, next] = Object.keys(PARTS).filter((name) => isImportedBy(PARTS[name]));
  // Filling a blank needs no walk, so the little that the two share is in neither.
  if (part === "walk" && next === "mismatch") return "align-code";
  return part && `${part}-code`;
}

/** For a bundle that uses only the compiler inside ts-morph. */
const compilerAlone = {
  ...shared,
  external: (id) => id !== "ts-morph" && shared.external(id),
  resolve: { alias: { "ts-morph": resolve("src/syntax/compiler-alone.ts") } },
};

export default defineConfig([
  {
    ...shared,
    preserveEntrySignatures: "allow-extension",
    // A page's entries only put its host before the usual ones.
    external: (id, importer = "") =>
      !(id in IN_PAGES) &&
      (shared.external(id) || (/entries[\\/]browser/.test(importer) && id.startsWith("./"))),
    makeAbsoluteExternalsRelative: false,
    input: {
      index: "src/entries/index.ts",
      print: "src/entries/print.ts",
      compare: "src/entries/compare.ts",
      browser: "src/entries/browser.ts",
      "browser-print": "src/entries/browser-print.ts",
      "browser-compare": "src/entries/browser-compare.ts",
      setup: "src/entries/setup.ts",
      ...PARTS,
      // It must know the rules and stand-ins that the tests make, so it shares their code.
      "migrate-probe": "src/migrate/run/probe.ts",
      "fix-probe": "src/fix/probe/probe.ts",
    },
    output: {
      dir: "dist",
      cleanDir: true,
      entryFileNames,
      chunkFileNames: "[name].js",
      comments: false,
      postBanner: ({ name }) => (name === "browser-host" ? LICENSES : ""),
      codeSplitting: {
        includeDependenciesRecursively: false,
        groups: [
          { name: "browser-host", test: /platform[\\/]browser\.ts|node_modules/ },
          { name: chunkOf, debugName: "by entry" },
        ],
      },
    },
  },
  {
    ...shared,
    input: {
      plugin: "src/entries/plugin.ts",
      cli: "src/entries/cli.ts",
      reporter: "src/main/plugin/reporter.ts",
      "migrate-runner": "src/migrate/run/runner.ts",
    },
    preserveEntrySignatures: "allow-extension",
    output: {
      dir: "dist",
      entryFileNames,
      chunkFileNames: "main-[name].js",
      comments: false,
      // What every run of Vitest's loads is one file.
      codeSplitting: { groups: [{ name: "session", test: /main[\\/]plugin[\\/]plugin\.ts/ }] },
    },
  },
  // It runs in tests, also in a page, so it must share no chunk with the main process.
  {
    ...shared,
    input: "src/migrate/run/last-serializer.ts",
    output: { file: "dist/migrate-serializer.js" },
  },
  {
    ...shared,
    input: "src/main/update/format/prettier-thread.ts",
    output: { file: "dist/prettier-thread.js" },
  },
  {
    ...compilerAlone,
    input: { "diff-cli": "src/entries/diff-cli.ts" },
    output: { dir: "dist", chunkFileNames: "diff-cli-[name].js", comments: false },
  },
  // The compiler is CommonJS. To import it, Node would first scan megabytes for its exports.
  ...Object.entries({
    "editor-thread": "main/update/editor/editor-thread",
    "editor-operations": "syntax/operations",
  }).map(([name, source]) => ({
    ...compilerAlone,
    input: `src/${source}.ts`,
    output: { file: `dist/${name}.cjs`, format: "cjs" },
  })),
]);
