import { defineConfig } from "vitest/config";

// These tests start Angular's builder, workerd and PostgreSQL. `npm run test:setups` installs them, and runs the tests.
export default defineConfig({
  test: {
    include: ["test/setups/*.test.ts"],
    maxWorkers: 2,
    maxConcurrency: 1,
    testTimeout: 300_000,
  },
});
