// `npm run test:long`: runs the property tests again and again, each time with the next seed, until
// one fails or the time is up. The file that has had the least time goes next.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";

const USAGE = "Usage: npm run test:long -- [--minutes=10] [--seed=NUMBER] [part of a file's name…]";

/** A run that takes less is mostly Vitest's start, so the file's next run tries twice as many cases. */
const SHORT_RUN_MS = 4000;
const MAX_SCALE = 16;

function stop(message) {
  console.error(message);
  process.exit(1);
}

function readArguments() {
  const options = { minutes: { type: "string", default: "10" }, seed: { type: "string" } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [minutes, seed] = [Number(values.minutes), Number(values.seed ?? randomInt(2 ** 30))];
    if (!(minutes > 0)) throw new Error("--minutes must be a number above 0.");
    if (!Number.isInteger(seed)) throw new Error("--seed must be a whole number.");
    return { minutes, firstSeed: seed, filters: positionals };
  } catch (error) {
    stop(`${error.message}\n${USAGE}`);
  }
}

/** The test files that use fast-check. One with a seed of its own would only repeat itself. */
function propertyFiles() {
  const files = readdirSync("test", { recursive: true })
    .map((name) => `test/${name.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".test.ts") && !/^test\/(?:browser|frozen|setups)\//.test(file))
    .filter((file) => readFileSync(file, "utf8").includes('from "fast-check"'))
    .sort();
  for (const file of files) {
    const text = readFileSync(file, "utf8");
    if (!text.includes('/seeded.js"') || /\b(?:seed|numRuns): (?:\d|Number)/.test(text))
      stop(`${file} must take its seed and its count from runs() or batch() in test/seeded.ts.`);
  }
  return files;
}

const { minutes, firstSeed, filters } = readArguments();
const files = propertyFiles().filter(
  (file) => filters.length === 0 || filters.some((filter) => file.includes(filter)),
);
if (files.length === 0) stop(`No property test's name contains ${filters.join(" or ")}.`);

console.log(`Seed ${firstSeed}. To start from it again: npm run test:long -- --seed=${firstSeed}`);
const deadline = Date.now() + minutes * 60_000;
const shares = files.map((file) => ({ file, spent: 0, runs: 0, scale: 1 }));
while (Date.now() < deadline) {
  const share = shares.reduce((least, one) => (one.spent < least.spent ? one : least));
  const { file, scale } = share;
  const [seed, start] = [firstSeed + share.runs++, Date.now()];
  console.log(`seed ${seed}  ${file}`);
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", "--testTimeout=0", file],
    {
      env: { ...process.env, TEST_SEED: seed, TEST_SCALE: scale },
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  if (status !== 0) {
    const again = `TEST_SEED=${seed} TEST_SCALE=${scale} npx vitest run --testTimeout=0 ${file}`;
    stop(`${stdout}${stderr}\nTo repeat this failure: ${again}`);
  }
  share.spent += Date.now() - start;
  if (Date.now() - start < SHORT_RUN_MS) share.scale = Math.min(2 * scale, MAX_SCALE);
}
const count = shares.reduce((sum, { runs }) => sum + runs, 0);
const unreached = shares.filter(({ runs }) => runs === 0).map(({ file }) => file);
console.log(`No failure in ${count} runs of a file, from seed ${firstSeed}.`);
if (unreached.length > 0) console.log(`The time ran out before: ${unreached.join(", ")}`);
