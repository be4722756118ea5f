import { defineConfig } from "vitest/config";

// These tests start Angular's builder and workerd. `npm run test:setups` installs both, and runs them.
export default defineConfig({
  test: {
    include: ["test/setups/*.test.ts"],
    maxWorkers: 2,
    maxConcurrency: 1,
    testTimeout: 300_000,
  },
});
