import { readFileSync } from "node:fs";
import { resolve } from "node:path";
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
          {
            name: "core",
            test: /src[\\/](?:core|platform|vitest-adapter)[\\/]|entries[\\/](?:print|compare)/,
          },
          { name: "worker", test: /src[\\/](?:worker|protocol)[\\/]/ },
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
      "migrate-serializer": "src/migrate/run/last-serializer.ts",
    },
    output: { dir: "dist", entryFileNames, chunkFileNames: "main-[name].js" },
  },
  // The compiler is CommonJS. To import it, Node would first scan megabytes for its exports.
  ...Object.entries({
    "editor-thread": "main/update/editor/editor-thread",
    "editor-operations": "syntax/operations",
  }).map(([name, source]) => ({
    ...shared,
    input: `src/${source}.ts`,
    external: (id) => id !== "ts-morph" && shared.external(id),
    resolve: { alias: { "ts-morph": resolve("src/syntax/compiler-alone.ts") } },
    output: { file: `dist/${name}.cjs`, format: "cjs" },
  })),
]);
