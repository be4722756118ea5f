import { defineConfig } from "vitest/config";
import { autogold } from "./dist/plugin.js";

export default defineConfig({
  plugins: [autogold()],
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/demo/example/**", "test/frozen/*/**", "test/browser/**", "test/setups/**"],
    // Most of the time goes into child processes, which a waiting worker does not compete with.
    maxWorkers: 2,
    maxConcurrency: 2,
    testTimeout: 120_000,
  },
});
