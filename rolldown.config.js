import { defineConfig } from "rolldown";

// Each worker loads the package anew, and pays for every module, so the source is bundled.
// The files that are found by name at run time (setup, reporter, editor-thread…) sit side by side.
const shared = {
  platform: "node",
  external: (id) => !id.startsWith(".") && !id.startsWith("src/") && !/^(?:\/|[A-Za-z]:)/.test(id),
};

// Vitest evaluates a TypeScript setup file anew for each test file; Node would cache any other.
const entryFileNames = ({ name }) =>
  ["setup", "migrate-probe"].includes(name) ? "[name].mts" : "[name].js";

export default defineConfig([
  {
    ...shared,
    input: {
      index: "src/entries/index.ts",
      print: "src/entries/print.ts",
      compare: "src/entries/compare.ts",
      setup: "src/entries/setup.ts",
      // It must know the rules and stand-ins that the tests make, so it shares their code.
      "migrate-probe": "src/migrate/run/probe.ts",
    },
    output: {
      dir: "dist",
      cleanDir: true,
      entryFileNames,
      chunkFileNames: "[name].js",
      comments: false,
      codeSplitting: {
        groups: [
          { name: "core", test: /src[\\/](?:base|host|value|print|compare|generate)[\\/]/ },
          { name: "assert", test: /src[\\/](?:assert|record)[\\/]/ },
        ],
      },
    },
  },
  {
    ...shared,
    input: {
      plugin: "src/entries/plugin.ts",
      cli: "src/entries/cli.ts",
      reporter: "src/vitest/reporter.ts",
      "migrate-runner": "src/migrate/run/runner.ts",
      "migrate-serializer": "src/migrate/run/last-serializer.ts",
    },
    output: { dir: "dist", entryFileNames, chunkFileNames: "main-[name].js" },
  },
  {
    ...shared,
    input: "src/update/editor-thread.ts",
    // ts-morph is CommonJS. To import it, Node would first scan a megabyte for its exports.
    output: { file: "dist/editor-thread.cjs", format: "cjs" },
  },
]);
