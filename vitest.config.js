import { defineConfig } from "vitest/config";
import { autogold } from "./dist/plugin.js";

const WHOLE_RUNS = ["test/e2e/*.test.ts", "test/frozen/*.test.ts"];

export default defineConfig({
  plugins: [autogold()],
  test: {
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: WHOLE_RUNS },
      },
      // These only start other processes, so one worker can load the source once for all of them.
      { extends: true, test: { name: "e2e", include: WHOLE_RUNS, isolate: false } },
    ],
    exclude: ["test/demo/example/**", "test/frozen/*/**", "test/browser/**", "test/setups/**"],
    // Most of the time goes into child processes, which a waiting worker does not compete with.
    maxWorkers: 2,
    maxConcurrency: 2,
    testTimeout: 120_000,
    // The largest values that we take. They can need minutes on a busy machine, so `npm test` leaves them out.
    tags: [
      { name: "limits", timeout: 600_000 },
      // These copy Vitest once for each private member that we use, which `npm test` leaves out too.
      { name: "members" },
      // Unit tests that take seconds each, which `npm run test:unit` leaves to `npm test`.
      { name: "slow" },
    ],
  },
});
