import { defineConfig } from "rolldown";

// Each worker loads the package anew, and pays for every module, so the source is bundled.
// The files that are found by name at run time (setup, reporter, editor-thread) sit side by side.
const shared = {
  platform: "node",
  external: (id) => !id.startsWith(".") && !id.startsWith("src/") && !/^(?:\/|[A-Za-z]:)/.test(id),
};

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
      // Vitest evaluates a TypeScript file anew for each test file; Node would cache any other.
      entryFileNames: ({ name }) => (name === "setup" ? "setup.mts" : "[name].js"),
      chunkFileNames: "worker-[name].js",
    },
  },
  {
    ...shared,
    input: {
      plugin: "src/plugin.ts",
      cli: "src/cli/main.ts",
      reporter: "src/vitest/reporter.ts",
      "editor-thread": "src/update/editor-thread.ts",
    },
    output: { dir: "dist", chunkFileNames: "main-[name].js" },
  },
]);
