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
      index: "src/index.ts",
      print: "src/print.ts",
      compare: "src/compare.ts",
      setup: "src/assert/setup.ts",
    },
    output: {
      dir: "dist",
      cleanDir: true,
      entryFileNames,
      chunkFileNames: "[name].js",
      comments: false,
      codeSplitting: {
        groups: [{ name: "core", test: /src[\\/](?:value|print|compare|generate)[\\/]/ }],
      },
    },
  },
  {
    ...shared,
    input: {
      plugin: "src/plugin.ts",
      cli: "src/cli/main.ts",
      reporter: "src/vitest/reporter.ts",
      "migrate-runner": "src/cli/migrate/runner.ts",
      "migrate-probe": "src/cli/migrate/probe.ts",
      "migrate-serializer": "src/cli/migrate/last-serializer.ts",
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
