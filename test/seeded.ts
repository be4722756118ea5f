// The seed and the number of cases of every property test. A plain run tries the same few cases each
// time. `npm run test:long` sets these variables to try other cases, and more of them.
const { TEST_SEED = "1", TEST_SCALE = "1", TEST_RUNS } = process.env;

export const SEED = Number(TEST_SEED);

/** The settings for `fc.sample`, where all cases go into one check: `count` times TEST_SCALE of them. */
export const batch = (count: number) => ({
  seed: SEED,
  numRuns: Math.ceil(count * Number(TEST_SCALE)),
});

/** The settings for `fc.assert`. They are those of `batch`, unless TEST_RUNS gives an exact count. */
export const runs = (count: number) =>
  TEST_RUNS ? { seed: SEED, numRuns: Number(TEST_RUNS) } : batch(count);
