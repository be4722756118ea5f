import { defineConfig } from "vitest/config";

// These tests start real Vitest, which starts the Chromium on the PATH, or the one in TEST_CHROMIUM.
export default defineConfig({
  test: {
    include: ["test/browser/*.test.ts"],
    maxWorkers: 1,
    maxConcurrency: 2,
    testTimeout: 180_000,
  },
});
